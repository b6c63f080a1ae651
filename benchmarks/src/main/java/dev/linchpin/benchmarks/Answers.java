package dev.linchpin.benchmarks;

import dev.linchpin.Ranking;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The checks without which no figure is printed. Each holds every score to its own tolerance. */
final class Answers {
  private Answers() {}

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }

  /** False for NaN. */
  static boolean agree(double expected, double actual) {
    return Math.abs(expected - actual) <= Math.max(1e-6, 1e-9 * Math.abs(expected));
  }

  static void check(Object item, double expected, double actual) {
    if (!agree(expected, actual)) {
      throw new IllegalStateException(item + " scored " + actual + ", not " + expected);
    }
  }

  static void checkAll(Map<String, Double> expected, ToDoubleFunction<String> actual) {
    expected.forEach((node, score) -> check(node, score, actual.applyAsDouble(node)));
  }

  /** Holds a ranking to the published scores, node by node and rank by rank. */
  static void checkTop(Network network, Ranking ranking) {
    require(ranking.exact(), "the ranking is an estimate");
    require(ranking.edges() == network.edges().size(), "the graph has other edges");
    List<Double> best = List.copyOf(network.expected().values());
    require(ranking.top().size() >= Math.min(20, best.size()), "the ranking is too short");
    for (Ranking.Entry entry : ranking.top()) {
      check(entry.node(), network.expected().getOrDefault(entry.node(), Double.NaN), entry.score());
      check("rank " + entry.rank(), best.get(entry.rank() - 1), entry.score());
    }
  }

  static void checkSame(Ranking expected, Ranking actual) {
    require(
        expected.edges() == actual.edges() && expected.top().size() == actual.top().size(),
        "the graphs differ in size");
    for (int i = 0; i < expected.top().size(); i++) {
      Ranking.Entry wanted = expected.top().get(i);
      Ranking.Entry entry = actual.top().get(i);
      require(wanted.node().equals(entry.node()), entry + " stands in place of " + wanted);
      check(entry.node(), wanted.score(), entry.score());
    }
  }
}
