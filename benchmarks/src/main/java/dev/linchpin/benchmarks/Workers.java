package dev.linchpin.benchmarks;

import static dev.linchpin.benchmarks.Table.time;
import static dev.linchpin.benchmarks.Table.times;

import dev.linchpin.Event;
import dev.linchpin.Ranking;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What a second Flink worker gains, from a producer's send to a consumer's ranking. */
final class Workers {
  private static final int HUBS = 6;

  private Workers() {}

  static void run(Bench bench) throws IOException, InterruptedException {
    Table table =
        new Table(
            "The median time to rank the deletion of a top node, which changes most paths. Jobs of 1, 2, 2 and 1 workers each delete %d, after as many and some small events to warm up."
                .formatted(HUBS),
            "Graph",
            "1 worker",
            "2 workers",
            "Speed-up");
    for (Dataset graph : bench.graphs(Dataset.ENRON)) {
      Network network = bench.network(graph);
      List<Event> deletes =
          network.nodes().stream().limit(2L * HUBS).map(Event::deleteNode).toList();
      List<Event> all = new ArrayList<>(network.events());
      all.addAll(deletes);
      Ranking expected = Stopwatch.fresh(graph.options().build(), all);
      List<Event> flaps = network.flaps(bench.size(400, 2), 3);
      Timings one = new Timings();
      Timings two = new Timings();
      // In this order a steady drift in the machine's speed favours neither.
      for (int workers : bench.smoke() ? List.of(1, 2) : List.of(1, 2, 2, 1)) {
        try (LiveJob job = new LiveJob("4g", graph.flags("--parallelism=" + workers))) {
          Answers.checkTop(network, job.rank(network.events()).ranking());
          each(job, flaps, new Timings());
          each(job, deletes.subList(0, HUBS), new Timings());
          each(job, deletes.subList(HUBS, 2 * HUBS), workers == 1 ? one : two);
          Answers.checkSame(expected, job.arrivals().covering(job.sent()).ranking());
        }
      }
      table.row(
          graph.title(),
          time(one.median()),
          time(two.median()),
          times(one.median() / two.median()));
    }
  }

  private static void each(LiveJob job, List<Event> events, Timings timings)
      throws InterruptedException {
    for (Event event : events) {
      long start = System.nanoTime();
      timings.add((job.rank(List.of(event)).nanos() - start) / 1e9);
    }
  }
}
