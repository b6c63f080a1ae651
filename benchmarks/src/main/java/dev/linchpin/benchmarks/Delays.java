package dev.linchpin.benchmarks;

import static dev.linchpin.benchmarks.Table.time;
import static dev.linchpin.benchmarks.Table.times;

import dev.linchpin.Event;
import dev.linchpin.Ranking;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The time from a producer's send to a consumer's ranking, through a real broker and Flink. */
final class Delays {
  private static final String HEAP = "4g";

  private Delays() {}

  static void singleEvents(Bench bench) throws IOException, InterruptedException {
    int events = bench.size(300, 10);
    Table table =
        new Table(
            "%d events at 10 a second through `run` with its defaults. The ratio is igraph's recomputation over the median."
                .formatted(events),
            "Graph",
            "Reader",
            "p50",
            "p99",
            "Ratio");
    for (Dataset graph : bench.graphs(Dataset.PGP)) {
      Network network = bench.network(graph);
      double igraph = bench.peer(Peer.IGRAPH, graph);
      try (LiveJob job = new LiveJob(HEAP, graph.flags());
          Arrivals committed = job.committedArrivals()) {
        job.rank(network.events());
        for (Event event : network.flaps(bench.size(1500, 2), 3)) {
          job.rank(List.of(event));
        }
        long before = job.sent();
        long[] sent = job.pace(network.flaps(events, 1), 10);
        for (Arrivals reader : List.of(job.arrivals(), committed)) {
          Timings delays = reader.delays(before, sent);
          Answers.checkTop(network, reader.covering(job.sent()).ranking());
          table.row(
              graph.title(),
              reader == committed ? "`read_committed`" : "`read_uncommitted`",
              time(delays.median()),
              time(delays.quantile(0.99)),
              times(igraph / delays.median()));
        }
      }
    }
  }

  static void underMaxDelay(Bench bench) throws IOException, InterruptedException {
    int seconds = bench.size(30, 1);
    Table table =
        new Table(
            "1,000 events a second for %d s through `run --max-delay 2s`, once the graph is ranked."
                .formatted(seconds),
            "Graph",
            "p50",
            "p95",
            "Longest",
            "Rankings",
            "Estimates",
            "Mean samples",
            "Exact again after");
    for (Dataset graph : bench.graphs(Dataset.ENRON)) {
      Network network = bench.network(graph);
      List<Event> events = laggedFlaps(network, 500 * seconds);
      try (LiveJob job = new LiveJob(HEAP, graph.flags("--max-delay=2s"))) {
        job.rank(network.events());
        long before = job.sent();
        Answers.checkTop(network, job.arrivals().exactlyCovering(before).ranking());
        long[] sent = job.pace(events, 1000);
        Timings delays = job.arrivals().delays(before, sent);
        Arrivals.Arrival exact = job.arrivals().exactlyCovering(job.sent());
        Answers.checkTop(network, exact.ranking());
        List<Ranking> rankings =
            job.arrivals().rankings().stream().filter(r -> r.events() > before).toList();
        var samples =
            rankings.stream()
                .map(Ranking::samples)
                .filter(Objects::nonNull)
                .mapToInt(Integer::intValue)
                .summaryStatistics();
        table.row(
            graph.title(),
            time(delays.median()),
            time(delays.quantile(0.95)),
            time(delays.quantile(1)),
            rankings.size(),
            samples.getCount(),
            samples.getAverage(),
            time((exact.nanos() - sent[sent.length - 1]) / 1e9));
      }
    }
  }

  /** Edges come back 2,000 deletes after they left, so that an epoch's events do not cancel out. */
  private static List<Event> laggedFlaps(Network network, int count) {
    List<Event> edges = network.someEdges(count, 4);
    int lag = Math.min(2000, edges.size() / 2);
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < edges.size() + lag; i++) {
      if (i < edges.size()) {
        events.add(Network.deletion(edges.get(i)));
      }
      if (i >= lag) {
        events.add(edges.get(i - lag));
      }
    }
    return events;
  }
}
