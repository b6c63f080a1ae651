package dev.linchpin.plan;

import dev.linchpin.graph.CsrGraph;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.GraphChanges;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.plan.blocks.BlockPartition;
import dev.linchpin.plan.blocks.ReachCounts;
import dev.linchpin.sweep.SweepMeasure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds the plans for exact scores: from scratch, or as an update from a {@link PairCover}.
 *
 * <p>A node's score is what the sweeps inside its blocks give it, plus 1 for each pair whose paths
 * pass from one of its blocks to another. {@link ReachCounts} has the sweeps' weights and that
 * constant.
 */
final class ExactPlanner {
  /** Added to the limit below, so that it leaves small graphs alone. */
  private static final int EDIT_ALLOWANCE = 64;

  /** No cover is tried for a delta that edits more than one edge in this many. */
  private static final int EDGES_PER_COVERED_EDIT = 4;

  private final SweepMeasure measure;
  private final NamedWeights weights;
  private final boolean biconnected;
  private final boolean splitsStress;
  private final ComponentSearch search;
  private final Runnable checkCancelled;

  /**
   * The blocks are biconnected components, or without {@code biconnected} connected ones.
   *
   * @param splitsStress whether plans from scratch may use {@link StressByBlocks}
   */
  ExactPlanner(
      SweepMeasure measure,
      NamedWeights weights,
      boolean biconnected,
      boolean splitsStress,
      ComponentSearch search,
      Runnable checkCancelled) {
    this.measure = measure;
    this.weights = weights;
    this.biconnected = biconnected;
    this.splitsStress = splitsStress;
    this.search = search;
    this.checkCancelled = checkCancelled;
  }

  SweepMeasure measure() {
    return measure;
  }

  NamedWeights weights() {
    return weights;
  }

  /** The blocks of the subgraph of some nodes. */
  BlockDecomposition decompose(DynamicGraph graph, NodeSubset nodes) {
    return regionOf(graph, nodes).allBlocks();
  }

  /** Plans a sweep from every source. */
  Plan fromScratch(GraphReplica replica) {
    DynamicGraph graph = replica.graph();
    search.reserve(graph);
    Region region = regionOf(graph, NodeSubset.all(graph.nodeBound()));
    BlockDecomposition byPaths =
        splitsStress ? StressByBlocks.split(region.allBlocks(), measure, checkCancelled) : null;
    BlockDecomposition decomposition = byPaths != null ? byPaths : region.allBlocks();
    return new Plan(
        biconnected || byPaths != null ? "blocks" : "full",
        true,
        measure,
        new CountedSweeps(decomposition, measure, checkCancelled).ofAllPairs(),
        List.of(),
        decomposition.splitGraph(),
        decomposition.nodeOfSlot(),
        decomposition.crossingChanges(
            (BlockPartition) decomposition.blocks(), new double[0], measure),
        new int[0],
        ExactState.of(replica.version(), region));
  }

  /**
   * Plans the change of scores since an earlier state. Returns null if that would exceed the budget
   * or the cost of starting from scratch.
   */
  @Nullable Plan update(ExactState previous, GraphReplica replica, double budget) {
    DynamicGraph graph = replica.graph();
    GraphChanges changes = replica.changesSince(previous.version());
    if (changes == null
        || changes.edits().count() > EDIT_ALLOWANCE + graph.edgeCount() / EDGES_PER_COVERED_EDIT) {
      return null;
    }

    // Phase 1: get the touched blocks, as they were and as they are.
    TouchedBlocks.Result touched =
        new TouchedBlocks(previous, graph, changes, weights, measure, biconnected, checkCancelled)
            .find(search, replica.version());
    BlockDecomposition before = touched.update().before();
    BlockDecomposition after = touched.update().after();

    // Phase 2: choose the sources.
    double fromScratchCost =
        touched.nextState().price() + CostModel.decompositionCost(graph, after.splitGraph());
    PairCover cover =
        CountedPairCover.find(
            touched.update(), measure, Math.min(budget, fromScratchCost), checkCancelled);
    if (cover == null) {
      return null;
    }

    // Phase 3: add the covered pairs as they are now, and subtract them as they were.
    return new Plan(
        "cover",
        false,
        measure,
        new CountedSweeps(after, measure, checkCancelled).ofCoveredPairs(cover, false),
        new CountedSweeps(before, measure, checkCancelled).ofCoveredPairs(cover, true),
        after.splitGraph(),
        after.nodeOfSlot(),
        touched.crossingChanges(),
        new int[0],
        touched.nextState());
  }

  private Region regionOf(DynamicGraph graph, NodeSubset nodes) {
    CsrGraph subgraph = graph.subgraph(nodes.nodes());
    BlockPartition partition = BlockPartition.of(subgraph, biconnected, checkCancelled);
    BlockDecomposition blocks =
        BlockDecomposition.of(subgraph, nodes, partition, weights, checkCancelled);
    return new Region(nodes, partition, blocks, blocks.fromScratchCost(measure));
  }
}
