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
  private static final List<String> TECHNIQUES =
      List.of("blocks", "vectors", "twins", "clusters", "delays", "turns", "rings", "chains");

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
    List<String> headings = new ArrayList<>(List.of("Graph", "Work", "With all"));
    headings.addAll(TECHNIQUES);
    headings.add("With all, again");
    Table table =
        new Table(
            "How many times longer the work takes without one technique, each in a JVM of its own. The last column shows the noise.",
            headings.toArray(String[]::new));
    for (Dataset graph :
        bench.graphs(
            Dataset.PGP,
            Dataset.FACEBOOK,
            Dataset.POWER,
            Dataset.CAL,
            Dataset.POWER_WEIGHTS,
            Dataset.PGP_WEIGHTS)) {
      double[] baseline = without(bench, graph, "");
      List<double[]> variants = new ArrayList<>();
      for (String technique : TECHNIQUES) {
        boolean applies = applies(technique, graph);
        variants.add(
            applies ? without(bench, graph, technique) : new double[] {Double.NaN, Double.NaN});
      }
      variants.add(without(bench, graph, ""));
      for (int work = 0; work < baseline.length; work++) {
        List<Object> row =
            new ArrayList<>(
                List.of(graph.title(), work == 0 ? "full" : "update", time(baseline[work])));
        for (double[] seconds : variants) {
          row.add(times(seconds[work] / baseline[work]));
        }
        table.row(row.toArray());
      }
    }
  }

  private static boolean applies(String technique, Dataset graph) {
    return switch (technique) {
      case "blocks" -> true;
      case "chains" -> graph == Dataset.CAL;
      case "vectors", "clusters" -> graph != Dataset.CAL;
      default -> !graph.weighted();
    };
  }

  /** The seconds of a full computation and, unless weights make that too long, of an update. */
  private static double[] without(Bench bench, Dataset graph, String technique)
      throws IOException, InterruptedException {
    return Probe.run(
            bench,
            graph.weighted() ? Probe.Task.FULL : Probe.Task.FULL_AND_UPDATE,
            graph,
            technique.equals("blocks") ? Mode.FULL : Mode.BLOCKS,
            technique.equals("vectors") ? SCALAR : "-Dlinchpin.without=" + technique)
        .figures();
  }
}
