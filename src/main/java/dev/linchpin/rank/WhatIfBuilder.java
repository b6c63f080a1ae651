package dev.linchpin.rank;

import static java.util.Objects.requireNonNull;

import dev.linchpin.Ranking;
import dev.linchpin.WhatIf;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.ShardResult;
import dev.linchpin.graph.GraphChanges;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the record of one what-if, from its shards' results and the real scores. It edits the
 * replica and the real order meanwhile, and leaves both as they were, even if it is cancelled.
 */
final class WhatIfBuilder {

  private final ScoringContext context;
  private final Epoch epoch;
  private final ScoreTable real;
  private final StrandedNodes strandedNodes;

  /**
   * What is read while the replica has the changes.
   *
   * @param realItems the real item of each entry of the top, or -1
   * @param realScores the real score of each
   */
  private record ChangedRanking(
      List<Ranking.Entry> top,
      int[] realItems,
      double[] realScores,
      List<WhatIf.Gainer> gainers,
      boolean exact,
      boolean keepsComponents) {}

  WhatIfBuilder(
      Epoch epoch, ScoreTable real, StrandedNodes strandedNodes, Runnable checkCancelled) {
    this.epoch = epoch;
    this.real = real;
    this.strandedNodes = strandedNodes;
    context = real.totals().context.cancellableBy(checkCancelled);
  }

  /** Null if the changed totals have drifted. */
  @Nullable WhatIf build(List<ShardResult> shards, long realEpoch) {
    ChangedRanking changed;
    try {
      changed = epoch.whileAppliedTo(context.replica(), changes -> rank(shards, changes));
    } finally {
      context.followReplica();
    }
    if (changed == null) {
      return null;
    }
    return new WhatIf(
        epoch.graph(),
        realEpoch,
        context.options().metric(),
        changed.exact && real.samples() == 0,
        List.copyOf(requireNonNull(epoch.hypothesis()).changes()),
        withRealRanks(changed),
        changed.gainers,
        changed.keepsComponents
            ? StrandedNodes.NONE
            : strandedNodes.find(epoch, context.checkCancelled()));
  }

  private @Nullable ChangedRanking rank(List<ShardResult> shards, GraphChanges changes) {
    ScoreTotals totals =
        shards.get(0).plan().fromScratch()
            ? ScoreTotals.ofZeros(context, shards.get(0))
            : real.totals().temporaryCopy(context);
    try {
      if (!totals.add(shards)) {
        return null;
      }
      ScoreTable scores = totals.scores();
      ScoreComparison comparison = new ScoreComparison(real, scores, context.checkCancelled());
      int[] best = scores.top(context.options().top());
      List<Ranking.Entry> top = new ArrayList<>();
      for (int item : best) {
        context.checkCancelled().run();
        top.add(scores.entry(item, top.size() + 1, null));
      }
      return new ChangedRanking(
          top,
          IntStream.of(best).map(comparison::realItem).toArray(),
          IntStream.of(best).mapToDouble(comparison::realScore).toArray(),
          comparison.gainers(context.options().top()),
          scores.samples() == 0,
          strandedNodes.keepsReachability(changes, context.checkCancelled()));
    } finally {
      totals.order.returnTree();
    }
  }

  /** A tie is ordered by name, so the replica must be the real graph again. */
  private List<WhatIf.Entry> withRealRanks(ChangedRanking changed) {
    // An order of its own can be cancelled, and leaves real epochs no sorted list to keep up.
    ItemOrder realOrder = new ItemOrder(real.items()::compareByName, context.checkCancelled());
    realOrder.borrowTreeOf(real.totals().order);
    List<WhatIf.Entry> entries = new ArrayList<>();

    for (Ranking.Entry entry : changed.top) {
      int item = changed.realItems[entries.size()];
      int rank = item < 0 ? 0 : real.rankInTop(item);
      if (item >= 0 && rank == 0) {
        rank = realOrder.rankByCounting(item, real.ties());
      }
      entries.add(
          new WhatIf.Entry(
              entry.rank(),
              entry.node(),
              entry.target(),
              entry.score(),
              entry.normalized(),
              entry.error(),
              item < 0 ? null : rank,
              changed.realScores[entries.size()]));
    }
    return List.copyOf(entries);
  }
}
