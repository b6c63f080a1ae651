package dev.linchpin.plan;

import dev.linchpin.plan.batching.SweepListBuilder;
import dev.linchpin.plan.blocks.BlockRanges;
import dev.linchpin.sweep.PathsViaEdge;
import dev.linchpin.sweep.SideDag;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;

/**
 * Lists the sweeps of the blocks whose only change is one edge; see {@link Sweep#viaEdge}. They run
 * in the graph that lacks the edge: the old one for an insert, and the new one for a delete.
 */
final class SoleEditSweeps {
  private final BlockRanges blocks;
  private final PairCover cover;
  private final boolean oldGraph;
  private final SweepListBuilder sweeps;

  /**
   * The target weights by slot, of the forward and the backward sweep for each direction of an
   * edge. Blocks share these arrays, which are made on first use.
   */
  private final double[][] targetWeights = new double[4][0];

  /** Adds to the sweeps of the old graph, or of the new. */
  SoleEditSweeps(BlockRanges blocks, PairCover cover, boolean oldGraph, SweepListBuilder sweeps) {
    this.blocks = blocks;
    this.cover = cover;
    this.oldGraph = oldGraph;
    this.sweeps = sweeps;
  }

  /** Adds all that a block with a {@link PairCover#soleEdit} needs in this graph. */
  void add(int block, IntToDoubleFunction sources, IntToDoubleFunction targets) {
    PairCover.SoleEdit edit = Objects.requireNonNull(cover.soleEdit(block));
    if (edit.inserted() != oldGraph) {
      return;
    }
    for (int way = 0; way < (edit.bothWays() ? 2 : 1); way++) {
      PathsViaEdge paths = way == 0 ? edit.paths() : edit.paths().swapped();
      // Only pairs from the near side to the far side can change. Those with a covered source
      // belong to the forward sweep.
      sweeps.addViaEdge(
          paths,
          false,
          blocks.start(block),
          blocks.end(block),
          slot -> cover.forward[slot] ? sources.applyAsDouble(slot) : 0,
          weights(2 * way, paths.far(), targets));
      sweeps.addViaEdge(
          paths.swapped(),
          true,
          blocks.start(block),
          blocks.end(block),
          slot -> cover.backward[slot] ? targets.applyAsDouble(slot) : 0,
          weights(
              2 * way + 1,
              paths.near(),
              slot -> cover.forward[slot] ? 0 : sources.applyAsDouble(slot)));
    }
  }

  private double[] weights(int index, SideDag side, IntToDoubleFunction weight) {
    if (targetWeights[index].length == 0) {
      targetWeights[index] = new double[cover.forward.length];
    }
    for (int slot : side.nodes()) {
      targetWeights[index][slot] = weight.applyAsDouble(slot);
    }
    return targetWeights[index];
  }
}
