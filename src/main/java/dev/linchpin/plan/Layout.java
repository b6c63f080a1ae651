package dev.linchpin.plan;

import dev.linchpin.graph.Graph;
import dev.linchpin.kernel.Measure;

/**
 * A graph laid out for exact sweeps.
 *
 * @param graph the graph
 * @param blocks blocks that hold all its edges
 * @param split its split graph
 * @param weights what each slot stands for
 * @param age how many edits the blocks have outlived; deletes leave them coarser than they could be
 */
record Layout(Graph graph, Blocks blocks, Graph split, Weights weights, long age) implements Basis {

  static Layout of(Graph graph, Blocks blocks) {
    Graph split = blocks.split(graph);
    return new Layout(graph, blocks, split, Weights.of(blocks, split), 0);
  }

  /** Whether a block has anything to sweep: a single edge has no node inside a path. */
  boolean counts(int block, Measure measure) {
    return blocks.end(block) - blocks.first(block) > 2
        || measure.kind() == Measure.Kind.EDGES
        || measure.creditsEnds();
  }

  /** The cost of one source in a block. */
  double sourceCost(int block, Measure measure) {
    return Plan.sourceCost(split, blocks.first(block), blocks.end(block), measure);
  }

  /** About the cost of computing afresh. */
  double freshCost(Measure measure) {
    double cost = 0;
    for (int block = 0; block < blocks.count(); block++) {
      if (counts(block, measure)) {
        cost += sourceCost(block, measure) * starts(block, turned(block, measure));
      }
    }
    return cost;
  }

  /** Whether fewer sweeps are needed from the targets than from the sources. */
  boolean turned(int block, Measure measure) {
    return split.directed()
        && measure.kind() != Measure.Kind.DISTANCES
        && starts(block, true) < starts(block, false);
  }

  private int starts(int block, boolean turned) {
    if (!split.directed()) {
      return blocks.end(block) - blocks.first(block);
    }
    int[] starts = (turned ? split.in() : split.out()).starts();
    int count = 0;
    for (int slot = blocks.first(block); slot < blocks.end(block); slot++) {
      count += (starts[slot] - starts[slot + 1]) >>> 31;
    }
    return count;
  }
}
