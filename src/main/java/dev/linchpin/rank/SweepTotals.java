package dev.linchpin.rank;

import dev.linchpin.Mode;
import dev.linchpin.Sampling;
import dev.linchpin.collections.CopyOnWriteArray;
import dev.linchpin.epoch.ShardResult;
import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.metric.MetricDefinition;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The totals of sweeps, from all sources or a sample, each with a bound on its rounding error.
 *
 * <p>Updates add and subtract doubles, so errors pile up over the epochs. When a bound nears the
 * promised tolerance, the reducer has the epoch computed again from scratch.
 */
final class SweepTotals extends ScoreTotals {
  /**
   * The relative error allowed for in a sweep's result: 128 roundings all the same way. Sweeps only
   * add positive numbers, whose errors mostly cancel.
   */
  private static final double SWEEP_ERROR = 0x1p-46;

  private static final double ADDITION_ERROR = 0x1p-52;

  /** The fraction of the promised tolerance that errors may use up. */
  private static final double ERROR_FRACTION_OF_TOLERANCE = 0.25;

  private ShardResult.PlanSummary plan;
  private final CopyOnWriteArray.OfDouble sums = new CopyOnWriteArray.OfDouble();
  private final CopyOnWriteArray.OfDouble errorBounds = new CopyOnWriteArray.OfDouble();

  // These two stay empty if the measure has no such sums.
  private final CopyOnWriteArray.OfDouble squaresOrPairCounts = new CopyOnWriteArray.OfDouble();
  private final CopyOnWriteArray.OfDouble maxDistances = new CopyOnWriteArray.OfDouble();

  /**
   * The replica's scale of lengths is the extent's times 2 to this power. As one double it could
   * overflow where the scores do not.
   */
  private final int scaleExponent;

  private MetricDefinition.GraphExtent extent;

  /** Totals of 0, for a plan that starts from scratch. */
  SweepTotals(ScoringContext context, ShardResult.PlanSummary plan) {
    this(context, new RankedItems(context), plan);
  }

  private SweepTotals(ScoringContext context, RankedItems items, ShardResult.PlanSummary plan) {
    super(context, items);
    this.plan = plan;
    BigDecimal scale = metric.isInverseLength() ? replica.scale() : BigDecimal.ONE;
    int decimalExponent = scale.precision() - scale.scale() - 1;
    scaleExponent = (int) (decimalExponent * Math.log(10) / Math.log(2));
    BigDecimal power = BigDecimal.valueOf(2).pow(-scaleExponent, MathContext.DECIMAL128);
    extent = new MetricDefinition.GraphExtent(scale.multiply(power).doubleValue(), 0, 1);
  }

  @Override
  SweepTotals copy(ScoringContext newContext, RankedItems newItems) {
    SweepTotals copy = new SweepTotals(newContext, newItems, plan);
    copy.extent = extent;
    copy.sums.copyFrom(sums);
    copy.errorBounds.copyFrom(errorBounds);
    copy.squaresOrPairCounts.copyFrom(squaresOrPairCounts);
    copy.maxDistances.copyFrom(maxDistances);
    return copy;
  }

  @Override
  boolean add(List<ShardResult> shards) {
    ShardResult.PlanSummary newPlan = shards.get(0).plan();
    List<ShardResult.ScoreDelta> deltas =
        shards.stream().map(shard -> (ShardResult.ScoreDelta) shard.sums()).toList();
    followReplica();
    if (!Arrays.equals(plan.sampledSources(), newPlan.sampledSources())) {
      // A node's key depends on whether it is a source.
      Arrays.stream(plan.sampledSources()).forEach(order::markChanged);
      Arrays.stream(newPlan.sampledSources()).forEach(order::markChanged);
    }
    plan = newPlan;
    deltas.forEach(this::add);
    if (!metric.isUpdatable()) {
      double diameter =
          IntStream.range(0, items.bound()).mapToDouble(maxDistances::get).max().orElse(0);
      extent = new MetricDefinition.GraphExtent(extent.scale(), diameter, shortestEdge());
    }
    return plan.fromScratch() || deltas.stream().allMatch(this::checkDrift);
  }

  private void add(ShardResult.ScoreDelta delta) {
    long[] keys = delta.items();
    for (int i = 0; i < keys.length; i++) {
      context.checkCancelled().run();
      int item = items.find(keys[i]);
      if (item >= 0) {
        double sum = sums.add(item, delta.changes()[i]);
        errorBounds.add(item, SWEEP_ERROR * delta.magnitudes()[i] + ADDITION_ERROR * Math.abs(sum));
        order.markChanged(item);
      }
    }
    // Only nodes have these.
    for (int i = 0; i < delta.squaresOrPairCounts().length; i++) {
      squaresOrPairCounts.add((int) keys[i], delta.squaresOrPairCounts()[i]);
    }
    for (int i = 0; i < delta.maxDistances().length; i++) {
      int node = (int) keys[i];
      maxDistances.set(node, Math.max(maxDistances.get(node), delta.maxDistances()[i]));
    }
  }

  /**
   * Whether every changed sum is still within the promised tolerance. A node that has lost its
   * edges is left with a sum near 0 and a large error bound. Such a sum is set to exactly 0, which
   * saves computing the epoch again.
   */
  private boolean checkDrift(ShardResult.ScoreDelta delta) {
    double absoluteTolerance = metric.countsPaths() ? TieRule.ABSOLUTE_TOLERANCE : 0;
    for (long key : delta.items()) {
      context.checkCancelled().run();
      int item = items.find(key);
      if (item < 0) {
        continue;
      }
      double allowed =
          ERROR_FRACTION_OF_TOLERANCE
              * Math.max(absoluteTolerance, TieRule.RELATIVE_TOLERANCE * sums.get(item));
      if (!(errorBounds.get(item) <= allowed && errorBounds.get(item) < Double.MAX_VALUE)) {
        if (metric.ranksEdges() || !isZeroByDegree(item)) {
          return false;
        }
        clear(item);
      }
    }
    return true;
  }

  /** Whether a node has too few arcs to score anything. */
  private boolean isZeroByDegree(int node) {
    DynamicGraph graph = replica.graph();
    int in = graph.in().degree(node);
    int out = graph.out().degree(node);
    if (!metric.countsPaths()) {
      return in == 0;
    }
    if (options.endpoints()) {
      return in + out == 0;
    }
    return graph.directed() ? in == 0 || out == 0 : out < 2;
  }

  private double shortestEdge() {
    DynamicAdjacency arcs = replica.graph().out();
    long shortest = Long.MAX_VALUE;
    for (int node = 0; node < replica.nodeBound(); node++) {
      context.checkCancelled().run();
      for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
        shortest = Math.min(shortest, arcs.length(arc));
      }
    }
    return (double) shortest;
  }

  @Override
  int samples() {
    return plan.sampledSources().length;
  }

  @Override
  double key(int item) {
    // A sum within its error bound is what rounding has left of 0, unless both have overflowed.
    double sum = sums.get(item);
    if (sum <= errorBounds.get(item)) {
      sum = sum > Double.MAX_VALUE ? Double.MAX_VALUE : 0;
    }
    if (!metric.countsPaths()) {
      return metric.unscaledScore(
          sum, squaresOrPairCounts.get(item), maxDistances.get(item), extent);
    }
    return isUniformSample() && sum > 0 ? sum * ((double) samples() / samplesFor(item)) : sum;
  }

  @Override
  ScoreScale scale() {
    double others = Math.max(1, replica.nodeCount() - 1);
    return isUniformSample()
        ? new ScoreScale(others, samples(), 0, normalizer())
        : new ScoreScale(1, metric.isMeanOverNodes() ? others : 1, scaleExponent, Double.MAX_VALUE);
  }

  @Override
  @Nullable Double error(int node) {
    if (!isUniformSample()) {
      return null;
    }
    double count = samplesFor(node);
    if (count < 2) {
      return normalizer();
    }
    // The two sweeps of a sample are squared apart, and (a + b)² is at most 2a² + 2b².
    double squares = squaresOrPairCounts.get(node) * (plan.sweptBothWays() ? 2 : 1);
    double variance = Math.max(0, squares - sums.get(node) * sums.get(node) / count) / (count - 1);
    // Sources are drawn without replacement, so the error vanishes as the sample nears all nodes.
    double others = replica.nodeCount() - 1;
    double undrawn = Math.max(0, 1 - count / others);
    return Math.min(
        normalizer(), studentQuantile(count - 1) * others * Math.sqrt(variance / count * undrawn));
  }

  /** The 97.5% point of Student's distribution, by the first terms of its expansion. */
  private static double studentQuantile(double freedom) {
    return NORMAL_97_5_PERCENT + 2.373 / freedom + 2.823 / (freedom * freedom);
  }

  /** The estimates of {@code maxDelay} are uniform whatever the sampling. */
  private boolean isUniformSample() {
    return samples() > 0
        && (options.mode() != Mode.SAMPLED || options.sampling() == Sampling.UNIFORM);
  }

  /** How many samples bear on a node. A source adds nothing to its own score, so is left out. */
  private int samplesFor(int node) {
    return samples() - (Arrays.binarySearch(plan.sampledSources(), node) >= 0 ? 1 : 0);
  }

  @Override
  void growTo(int itemBound) {
    boolean distances = !metric.countsPaths();
    sums.growTo(itemBound);
    errorBounds.growTo(itemBound);
    squaresOrPairCounts.growTo(distances || samples() > 0 ? itemBound : 0);
    maxDistances.growTo(distances ? itemBound : 0);
  }

  @Override
  void clear(int item) {
    sums.set(item, 0);
    errorBounds.set(item, 0);
  }
}
