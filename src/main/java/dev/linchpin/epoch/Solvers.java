package dev.linchpin.epoch;

import dev.linchpin.Algorithm;
import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.algebraic.Algebraic;
import dev.linchpin.brandes.Brandes;
import dev.linchpin.congest.Congest;
import dev.linchpin.graph.Graph;
import dev.linchpin.graph.Replica;
import dev.linchpin.graph.Solution;
import dev.linchpin.hubs.Hubs;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs the algorithms that take a whole graph at once, in place of a plan. */
final class Solvers {
  private Solvers() {}

  /** The whole epoch as one share. */
  static Partial solve(
      Algorithm algorithm, Epoch epoch, Replica replica, Options options, Progress progress) {
    Graph graph = replica.graph();
    Solution solution =
        switch (algorithm) {
          case AUTO, ALGEBRAIC -> Algebraic.solve(graph, options, progress);
          case BRANDES -> Brandes.solve(graph, options, progress);
          case HUBS -> Hubs.solve(graph, options, progress);
          case CONGEST -> Congest.solve(graph, options, progress);
        };
    Map<String, Long> counts = new LinkedHashMap<>(solution.counts());
    Long sources = counts.remove("sources");
    String strategy = algorithm.name().toLowerCase(Locale.ROOT);
    double[] scores = solution.scores();
    int[] items = IntStream.range(0, scores.length).toArray();
    return new Partial(
        epoch.graph(),
        epoch.serial(),
        0,
        new Partial.Method(strategy, true, true, 0, new int[0], false),
        new Partial.Sums(items, scores, scores, new double[0], new double[0]),
        sources == null ? replica.nodes() : sources,
        counts);
  }
}
