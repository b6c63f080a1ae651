package dev.linchpin.rank;

import dev.linchpin.Options;
import dev.linchpin.demand.PresentPairs;
import dev.linchpin.epoch.ShardResult;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.metric.MetricDefinition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One graph's running sums, by item, and the items' order. An epoch edits both in place. */
abstract sealed class ScoreTotals permits SweepTotals, PairTotals {
  /** A 95% interval reaches this many standard deviations to each side. */
  static final double NORMAL_97_5_PERCENT = 1.96;

  final Options options;
  final MetricDefinition metric;
  final GraphReplica replica;
  final RankedItems items;
  final ItemOrder order;

  /** Null if every pair counts once. */
  final @Nullable PresentPairs presentPairs;

  final ScoringContext context;

  ScoreTotals(ScoringContext context, RankedItems items) {
    this.context = context;
    this.items = items;
    options = context.options();
    replica = context.replica();
    presentPairs = context.presentPairs();
    metric = MetricDefinition.of(options);
    order = new ItemOrder(items::compareByName, context.checkCancelled());
  }

  /** Totals of 0, for an epoch that starts from scratch, as one of its shards describes it. */
  static ScoreTotals ofZeros(ScoringContext context, ShardResult shard) {
    return shard.sums() instanceof ShardResult.PairDelta pairs
        ? new PairTotals(context, pairs.sums().samples())
        : new SweepTotals(context, shard.plan());
  }

  /**
   * Totals that can be edited in place of these, or be dropped. Their first scores cost O(items).
   */
  final ScoreTotals lastingCopy() {
    return copy(context, items.lastingCopy(context));
  }

  /**
   * Totals for a what-if, which cost only what it changes. They {@linkplain ItemOrder#borrowTreeOf
   * borrow} the order of these, whose {@link #scores} must be up to date.
   */
  final ScoreTotals temporaryCopy(ScoringContext cancellable) {
    ScoreTotals copy = copy(cancellable, items.temporaryCopy(cancellable));
    copy.order.borrowTreeOf(order);
    return copy;
  }

  /** A cheap copy whose {@link #scores} another thread may take, while these totals change. */
  final ScoreTotals detachedCopy() {
    ScoringContext detached = ScoringContext.of(options, replica.copyWithoutEdges());
    return copy(detached, items.numberedCopy(detached));
  }

  /** Makes room for the replica's new items, and drops the sums of its deleted edges. */
  final void followReplica() {
    if (!items.followReplica(order::markChanged, this::clear)) {
      order.markAllChanged();
    }
    growTo(items.bound());
  }

  /** The scores, valid until the replica or the sums change. */
  final ScoreTable scores() {
    context.followReplica();
    order.update(items.bound(), item -> items.exists(item) ? key(item) : TournamentTree.ABSENT);
    return new ScoreTable(this);
  }

  /** The score that is normalised to 1, or if only some pairs count, what they count together. */
  final double normalizer() {
    return presentPairs != null
        ? presentPairs.total()
        : metric.normalizer(options, replica.nodeCount());
  }

  /**
   * Adds the results of all shards of an epoch, in their order. The replica has its changes.
   *
   * @return false if a sum may have left the promised tolerance, which spoils these totals
   */
  abstract boolean add(List<ShardResult> shards);

  /** How many sources or pairs were drawn; 0 for exact scores. */
  abstract int samples();

  /** What an item is ordered by. It may depend only on what marks the item as changed. */
  abstract double key(int item);

  abstract ScoreScale scale();

  /** The half-width of a 95% interval on a score, or null if the score has none. */
  abstract @Nullable Double error(int item);

  /** Totals with the same sums, which they share with these until either is edited. */
  abstract ScoreTotals copy(ScoringContext newContext, RankedItems newItems);

  abstract void growTo(int itemBound);

  abstract void clear(int item);
}
