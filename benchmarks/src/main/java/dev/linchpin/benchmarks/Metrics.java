package dev.linchpin.benchmarks;

import static dev.linchpin.benchmarks.Table.time;
import static dev.linchpin.benchmarks.Table.times;

import dev.linchpin.Engine;
import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** What each measure costs, and edge betweenness beside igraph's. */
final class Metrics {
  private static final int FLAPS = 40;

  private Metrics() {}

  static void run(Bench bench) throws IOException, InterruptedException {
    for (Dataset graph : bench.graphs(Dataset.PGP)) {
      Map<String, Options.Builder> measures = new LinkedHashMap<>();
      for (Metric metric : Metric.values()) {
        String name = metric.name().toLowerCase(Locale.ROOT).replace('_', '-');
        measures.put(name, graph.options().metric(metric));
      }
      measures.put("--endpoints", graph.options().endpoints(true));
      measures.put("--cutoff 4", graph.options().cutoff(new BigDecimal(4)));
      Table table =
          new Table(
              "%s on one thread. An update is the mean of %d events."
                  .formatted(graph.title(), FLAPS),
              "Measure",
              "Full",
              "Update",
              "igraph",
              "Full, ratio");
      for (Map.Entry<String, Options.Builder> measure : measures.entrySet()) {
        Stopwatch stopwatch = bench.stopwatch(graph, measure.getValue());
        double full = stopwatch.full();
        Engine engine = stopwatch.warmEngine();
        double update = stopwatch.flaps(engine, FLAPS).timings().mean();
        stopwatch.shortcuts(engine, 2);
        double igraph =
            switch (measure.getKey()) {
              case "betweenness" -> bench.peer(Peer.IGRAPH, graph);
              case "edge-betweenness" ->
                  bench.hasPeers() ? igraphEdges(bench.network(graph)) : Double.NaN;
              default -> Double.NaN;
            };
        table.row(
            "`" + measure.getKey() + "`",
            time(full),
            time(update),
            time(igraph),
            times(igraph / full));
      }
    }
  }

  /** igraph's time, once every edge's score has been found to agree with ours. */
  private static double igraphEdges(Network network) throws IOException, InterruptedException {
    Dataset graph = network.dataset();
    Options options = graph.options().metric(Metric.EDGE_BETWEENNESS).top(Options.ALL).build();
    Map<List<String>, Double> ours = new HashMap<>();
    for (Ranking.Entry entry : Stopwatch.fresh(options, network.events()).top()) {
      ours.put(
          Network.pair(graph, entry.node(), Objects.requireNonNull(entry.target())), entry.score());
    }
    Peer.Result igraph = Peer.python("igraph-edges", network);
    for (int i = 0; i < network.edges().size(); i++) {
      Event edge = network.edges().get(i);
      List<String> pair = Network.pair(graph, Network.source(edge), Network.target(edge));
      Answers.check(pair, igraph.scores()[i], ours.getOrDefault(pair, Double.NaN));
    }
    return igraph.seconds();
  }
}
