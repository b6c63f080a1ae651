package dev.linchpin.benchmarks;

import static dev.linchpin.benchmarks.Table.time;
import static dev.linchpin.benchmarks.Table.times;

import dev.linchpin.Mode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The engine with one thing taken away. Every variant is held to the published scores. */
final class Variants {
  private static final String SCALAR = "-Dlinchpin.kernel=scalar";
  private static final String AVX2 = "-XX:UseAVX=2";

  private Variants() {}

  static void kernels(Bench bench) throws IOException, InterruptedException {
    Answers.require(
        System.getProperty("os.arch").matches("amd64|x86_64"), "AVX2 needs an x86 machine");
    Table table =
        new Table(
            "A full computation on one thread. The last two kernels run under `" + AVX2 + "`.",
            "Graph",
            "Widest vectors",
            "AVX2 vectors",
            "Scalar",
            "igraph",
            "AVX2 over scalar",
            "Scalar over igraph");
    for (Dataset graph : bench.graphs(Dataset.PGP, Dataset.FACEBOOK, Dataset.WIKI_VOTE)) {
      double widest = full(bench, graph, "vector kernel");
      double avx2 = full(bench, graph, "vector kernel, 256", AVX2);
      double scalar = full(bench, graph, "scalar kernel", AVX2, SCALAR);
      double igraph = bench.peer(Peer.IGRAPH, graph);
      table.row(
          graph.title(),
          time(widest),
          time(avx2),
          time(scalar),
          time(igraph),
          times(scalar / avx2),
          times(igraph / scalar));
    }
  }

  private static double full(Bench bench, Dataset graph, String kernel, String... options)
      throws IOException, InterruptedException {
    Probe.Result result = Probe.run(bench, Probe.Task.FULL, graph, Mode.BLOCKS, options);
    Answers.require(result.kernel().startsWith(kernel), "the JVM ran the " + result.kernel());
    return result.figures()[0];
  }

  static void techniques(Bench bench) throws IOException, InterruptedException {
    List<Dataset> graphs = bench.graphs(Dataset.PGP, Dataset.FACEBOOK, Dataset.POWER);
    List<String> headings = new ArrayList<>(List.of("Without"));
    graphs.forEach(graph -> headings.addAll(List.of(graph + ", full", "update")));
    Table table =
        new Table(
            "How many times longer the work takes without one technique, each in a JVM of its own.",
            headings.toArray(String[]::new));
    List<Double> baseline = measure(bench, graphs, Mode.BLOCKS);
    List<Object> first = new ArrayList<>(List.of("(with all)"));
    baseline.forEach(seconds -> first.add(time(seconds)));
    table.row(first.toArray());
    compare(table, "blocks", baseline, measure(bench, graphs, Mode.FULL));
    compare(table, "vectors", baseline, measure(bench, graphs, Mode.BLOCKS, SCALAR));
    for (String name : List.of("twins", "clusters", "turns", "rings", "chains")) {
      compare(
          table, name, baseline, measure(bench, graphs, Mode.BLOCKS, "-Dlinchpin.without=" + name));
    }
  }

  private static List<Double> measure(
      Bench bench, List<Dataset> graphs, Mode mode, String... options)
      throws IOException, InterruptedException {
    List<Double> seconds = new ArrayList<>();
    for (Dataset graph : graphs) {
      for (double figure :
          Probe.run(bench, Probe.Task.FULL_AND_UPDATE, graph, mode, options).figures()) {
        seconds.add(figure);
      }
    }
    return seconds;
  }

  private static void compare(
      Table table, String name, List<Double> baseline, List<Double> seconds) {
    List<Object> row = new ArrayList<>(List.of(name));
    for (int i = 0; i < seconds.size(); i++) {
      row.add(times(seconds.get(i) / baseline.get(i)));
    }
    table.row(row.toArray());
  }
}
