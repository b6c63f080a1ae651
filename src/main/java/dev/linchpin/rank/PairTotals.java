package dev.linchpin.rank;

import dev.linchpin.collections.CopyOnWriteArray;
import dev.linchpin.epoch.ShardResult;
import dev.linchpin.pairs.PairSums;
import java.util.List;

/**
 * The totals of sampled pairs: each item's shares of their shortest paths, and the squares of those
 * shares. They are fixed-point numbers (see {@link PairSums}), so they never drift.
 */
final class PairTotals extends ScoreTotals {
  private final int samples;
  private final double unit;
  private final CopyOnWriteArray.OfLong shares = new CopyOnWriteArray.OfLong();
  private final CopyOnWriteArray.OfLong squares = new CopyOnWriteArray.OfLong();

  PairTotals(ScoringContext context, int samples) {
    this(context, new RankedItems(context), samples);
  }

  private PairTotals(ScoringContext context, RankedItems items, int samples) {
    super(context, items);
    this.samples = samples;
    unit = (double) PairSums.unit(samples);
  }

  @Override
  PairTotals copy(ScoringContext newContext, RankedItems newItems) {
    PairTotals copy = new PairTotals(newContext, newItems, samples);
    copy.shares.copyFrom(shares);
    copy.squares.copyFrom(squares);
    return copy;
  }

  @Override
  boolean add(List<ShardResult> shards) {
    followReplica();
    shards.forEach(shard -> add(((ShardResult.PairDelta) shard.sums()).sums()));
    return true;
  }

  private void add(PairSums sums) {
    for (int i = 0; i < sums.items().length; i++) {
      context.checkCancelled().run();
      int item = items.find(sums.items()[i]);
      if (item >= 0) {
        shares.add(item, sums.shares()[i]);
        squares.add(item, sums.squares()[i]);
        order.markChanged(item);
      }
    }
  }

  @Override
  int samples() {
    return samples;
  }

  @Override
  double key(int item) {
    return shares.get(item) / unit;
  }

  /** A score is the mean share of a sampled pair, times what all pairs count together. */
  @Override
  ScoreScale scale() {
    double nodes = replica.nodeCount();
    double pairs =
        presentPairs != null
            ? presentPairs.total()
            : nodes * (nodes - 1) / (options.directed() ? 1 : 2);
    return new ScoreScale(pairs, samples, 0, normalizer());
  }

  /** As in Wilson's interval, z² / 4 keeps the error above 0 for an item that few pairs cross. */
  @Override
  Double error(int item) {
    double z = NORMAL_97_5_PERCENT;
    double squaredDeviations = squares.get(item) / unit - key(item) * key(item) / samples;
    return scale().score(z * Math.sqrt(squaredDeviations + z * z / 4));
  }

  @Override
  void growTo(int itemBound) {
    shares.growTo(itemBound);
    squares.growTo(itemBound);
  }

  @Override
  void clear(int item) {
    shares.set(item, 0);
    squares.set(item, 0);
  }
}
