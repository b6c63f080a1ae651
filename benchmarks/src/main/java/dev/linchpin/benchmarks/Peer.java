package dev.linchpin.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.linchpin.Event;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jgrapht.Graph;
import org.jgrapht.alg.scoring.BetweennessCentrality;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.builder.GraphTypeBuilder;

/** The other tools. Each is timed on one thread, on a graph that it has already loaded. */
enum Peer {
  IGRAPH("igraph", 1),
  GRAPH_TOOL("graph-tool", 1.5),
  JGRAPHT("JGraphT", 12);

  /** A time, and scores in the order of the network's nodes or edges. */
  record Result(double seconds, double[] scores) {}

  /** Debian installs igraph and graph-tool for this interpreter only. */
  private static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");

  /** A guess at its time over igraph's, which only decides where to skip it. */
  final double slowness;

  private final String title;

  Peer(String title, double slowness) {
    this.title = title;
    this.slowness = slowness;
  }

  double seconds(Network network) throws IOException, InterruptedException {
    Result result = this == JGRAPHT ? jgrapht(network) : python(title, network);
    List<Double> expected = List.copyOf(network.expected().values());
    // Sums of doubles miss ties, so on weights a peer may be a little off. A wrong graph is far
    // off.
    double total = 0;
    double wrong = 0;
    for (int v = 0; v < expected.size(); v++) {
      total += expected.get(v);
      wrong += Math.abs(expected.get(v) - result.scores[v]);
    }
    Answers.require(
        wrong <= total * (network.dataset().weighted() ? 1e-3 : 1e-9),
        title + " gave other scores on " + network.dataset());
    return result.seconds;
  }

  static Result python(String task, Network network) throws IOException, InterruptedException {
    Map<String, Integer> numbers = new HashMap<>();
    network.nodes().forEach(node -> numbers.put(node, numbers.size()));
    String edges =
        network.edges().stream()
            .map(e -> numbers.get(e.source()) + " " + numbers.get(e.target()) + " " + e.weight())
            .collect(Collectors.joining("\n"));
    String script;
    try (InputStream in = requireNonNull(Peer.class.getResourceAsStream("peer.py"))) {
      script = new String(in.readAllBytes(), UTF_8);
    }
    Dataset dataset = network.dataset();
    List<String> command =
        List.of(
            PYTHON,
            "-c",
            script,
            task,
            Integer.toString(numbers.size()),
            dataset.directed() ? "directed" : "undirected",
            dataset.weighted() ? "weighted" : "unweighted");
    List<String> lines =
        Processes.output(
            task + " (install python3-igraph and python3-graph-tool, or pass --no-peers)",
            command,
            edges);
    return new Result(
        Double.parseDouble(lines.get(0)),
        lines.stream().skip(1).mapToDouble(Double::parseDouble).toArray());
  }

  private static Result jgrapht(Network network) {
    Dataset dataset = network.dataset();
    Graph<String, DefaultWeightedEdge> graph =
        (dataset.directed()
                ? GraphTypeBuilder.<String, DefaultWeightedEdge>directed()
                : GraphTypeBuilder.<String, DefaultWeightedEdge>undirected())
            .weighted(dataset.weighted())
            .edgeClass(DefaultWeightedEdge.class)
            .buildGraph();
    network.nodes().forEach(graph::addVertex);
    for (Event edge : network.edges()) {
      DefaultWeightedEdge added = graph.addEdge(edge.source(), edge.target());
      if (dataset.weighted()) {
        graph.setEdgeWeight(added, requireNonNull(edge.weight()).doubleValue());
      }
    }
    long start = System.nanoTime();
    Map<String, Double> scores = new BetweennessCentrality<>(graph).getScores();
    double seconds = Timings.since(start);
    return new Result(
        seconds,
        network.nodes().stream().mapToDouble(v -> requireNonNull(scores.get(v))).toArray());
  }
}
