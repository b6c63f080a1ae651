package dev.linchpin.rank;

import dev.linchpin.Options;
import dev.linchpin.demand.PairCounts;
import dev.linchpin.demand.PresentPairs;
import dev.linchpin.graph.GraphReplica;
import org.jspecify.annotations.Nullable;

/**
 * What {@link ScoreTotals} need besides their sums.
 *
 * @param options how the graph is ranked
 * @param replica the graph
 * @param presentPairs the graph's counted pairs; null if every pair counts once
 * @param checkCancelled runs often, and may throw to stop the work on a what-if's totals
 */
record ScoringContext(
    Options options,
    GraphReplica replica,
    @Nullable PresentPairs presentPairs,
    Runnable checkCancelled) {

  /** The context of real scores, whose work is never cancelled. */
  static ScoringContext of(Options options, GraphReplica replica) {
    PairCounts counts = PairCounts.of(options);
    PresentPairs present = counts.countsEveryPair() ? null : new PresentPairs(counts, replica);
    return new ScoringContext(options, replica, present, () -> {});
  }

  ScoringContext cancellableBy(Runnable check) {
    return new ScoringContext(options, replica, presentPairs, check);
  }

  /** Brings the counted pairs up to date with the replica. */
  void followReplica() {
    if (presentPairs != null) {
      presentPairs.follow();
    }
  }
}
