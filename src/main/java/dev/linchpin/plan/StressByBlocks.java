package dev.linchpin.plan;

import dev.linchpin.graph.CsrGraph;
import dev.linchpin.memory.MemoryBudget;
import dev.linchpin.plan.blocks.BlockPartition;
import dev.linchpin.plan.blocks.PathCounter;
import dev.linchpin.plan.blocks.ReachCounts;
import dev.linchpin.sweep.ScoreAccumulator;
import dev.linchpin.sweep.Sweep;
import dev.linchpin.sweep.SweepMeasure;
import dev.linchpin.sweep.SweepRunner;
import dev.linchpin.sweep.SweepRunnerPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a graph into biconnected blocks for stress, as {@link ReachCounts} does for betweenness.
 *
 * <p>The numbers of shortest paths multiply from block to block. So a slot stands for the paths
 * that end in it from outside its block, instead of for the nodes that they come from. Counting
 * those takes a forward pass from each articulation point. Nearly every edit changes the counts, so
 * this serves only plans from scratch, and updates sweep whole components.
 */
final class StressByBlocks implements PathCounter {
  /** The forward passes run on one thread, so they may take only this part of the unsplit price. */
  private static final double MAX_COUNTING_FRACTION = 1.0 / 6;

  /** Counts below this are exact as doubles, even after a node's blocks have been added up. */
  private static final double MAX_PATHS = 0x1p44;

  private static final SweepMeasure PATH_COUNTS =
      new SweepMeasure(
          SweepMeasure.Quantity.PATH_COUNTS, false, false, false, SweepMeasure.NO_CUTOFF);

  private final SweepRunner runner;
  private final ScoreAccumulator sums;
  private final double[] targetWeights;
  private final Runnable checkCancelled;

  private StressByBlocks(int slotCount, SweepRunner runner, Runnable checkCancelled) {
    this.runner = runner;
    this.checkCancelled = checkCancelled;
    sums = new ScoreAccumulator(PATH_COUNTS, slotCount);
    targetWeights = new double[slotCount];
  }

  /**
   * The biconnected blocks of a region's components, weighted by paths. Null if they would not save
   * enough, or if the paths are too many to count exactly.
   */
  static @Nullable BlockDecomposition split(
      BlockDecomposition components, SweepMeasure measure, Runnable checkCancelled) {
    BlockPartition partition = BlockPartition.of(components.splitGraph(), true, checkCancelled);
    CsrGraph splitGraph = partition.split(components.splitGraph(), checkCancelled);
    double countingCost = 0;
    double sweepCost = 0;
    for (int block = 0; block < partition.count(); block++) {
      int from = partition.start(block);
      int to = partition.end(block);
      double sourceCost = CostModel.sourceCost(splitGraph, from, to, measure);
      countingCost +=
          sourceCost * IntStream.range(from, to).filter(partition::hasChildBlock).count();
      sweepCost += sourceCost * (to - from);
    }
    double price = components.fromScratchCost(measure);
    if (countingCost > MAX_COUNTING_FRACTION * price || countingCost + sweepCost >= price) {
      return null;
    }
    try {
      long memory = MemoryBudget.sweepBytesPerThread(Runtime.getRuntime().availableProcessors());
      SweepRunner runner = SweepRunnerPool.borrow(memory);
      StressByBlocks counter = new StressByBlocks(splitGraph.nodeBound(), runner, checkCancelled);
      ReachCounts paths = ReachCounts.ofPaths(partition, splitGraph, counter, checkCancelled);
      SweepRunnerPool.giveBack(runner, memory, 1);
      int[] nodeOfSlot =
          Arrays.stream(partition.nodeOfSlot()).map(v -> components.nodeOfSlot()[v]).toArray();
      return new BlockDecomposition(partition, nodeOfSlot, splitGraph, paths, components.counts());
    } catch (ArithmeticException tooManyPaths) {
      return null;
    }
  }

  @Override
  public void count(
      CsrGraph graph, int from, int to, IntArrayList sources, long[] weights, long[] results) {
    for (int slot = from; slot < to; slot++) {
      targetWeights[slot] = (double) weights[slot];
      sums.scores()[slot] = 0;
    }
    double[] ones = new double[sources.size()];
    Arrays.fill(ones, 1);
    Sweep sweep =
        new Sweep(
            graph,
            false,
            from,
            to,
            sources.toIntArray(),
            ones,
            new int[0],
            targetWeights,
            new int[0]);
    for (int first = 0; first < ones.length; first += SweepRunner.BATCH_SIZE) {
      runner.sweep(
          sweep,
          first,
          Math.min(ones.length, first + SweepRunner.BATCH_SIZE),
          sums,
          checkCancelled);
    }
    for (int source : sweep.sources()) {
      if (!(sums.scores()[source] < MAX_PATHS)) {
        throw new ArithmeticException("too many paths");
      }
      results[source] = (long) sums.scores()[source];
    }
  }
}
