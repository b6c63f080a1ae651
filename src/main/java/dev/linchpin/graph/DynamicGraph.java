package dev.linchpin.graph;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A graph without loops that is edited in place. Without directions, {@link #out} and {@link #in}
 * are one object. Many threads may read it between edits.
 */
public final class DynamicGraph {
  /** A batch of more edits than this fraction of the edges is merged in one pass over the graph. */
  private static final double BULK_FRACTION = 1.0 / 32;

  /** So many edits may all be at one hub, and are put in an order that suits it. */
  private static final int MIN_ORDERED_EDITS = 4096;

  /** A subgraph with more than one node in this many looks its nodes up in an array. */
  private static final int NODES_PER_INDEXED_NODE = 64;

  private final boolean directed;
  private final boolean weighted;
  private DynamicAdjacency out;
  private DynamicAdjacency in;
  private int nodeBound;

  /** The graph as it is now, if a snapshot has been made since the last edit. */
  private @Nullable CsrGraph snapshot;

  public DynamicGraph(CsrGraph graph) {
    directed = graph.directed();
    weighted = graph.weighted();
    out = new DynamicAdjacency(graph.out());
    in = directed ? new DynamicAdjacency(graph.in()) : out;
    nodeBound = graph.nodeBound();
    snapshot = graph;
  }

  public boolean directed() {
    return directed;
  }

  public boolean weighted() {
    return weighted;
  }

  /** Whether arcs have neither lengths nor copies. */
  public boolean hasUnitArcs() {
    return out.hasUnitArcs();
  }

  /** Each node's arcs to its successors. */
  public DynamicAdjacency out() {
    return out;
  }

  /** Each node's arcs to its predecessors. */
  public DynamicAdjacency in() {
    return in;
  }

  /** A bound on node numbers. A free number is a node without arcs. */
  public int nodeBound() {
    return nodeBound;
  }

  public int edgeCount() {
    return directed ? out.arcCount() : out.arcCount() / 2;
  }

  /** An immutable copy. The first call after an edit costs O(n + m). */
  public CsrGraph snapshot() {
    if (snapshot == null) {
      Adjacency arcs = out.snapshot();
      snapshot = new CsrGraph(directed, arcs, directed ? in.snapshot() : arcs);
    }
    return snapshot;
  }

  /**
   * An immutable copy of the edges among some nodes, at the cost of those nodes' degrees.
   *
   * @param nodes ascending; each is numbered by its position here
   */
  public CsrGraph subgraph(int[] nodes) {
    if (nodes.length == nodeBound) {
      return snapshot();
    }
    IntUnaryOperator index = node -> Arrays.binarySearch(nodes, node);
    if (nodes.length > nodeBound / NODES_PER_INDEXED_NODE) {
      int[] positionsFromOne = new int[nodeBound];
      for (int i = 0; i < nodes.length; i++) {
        positionsFromOne[nodes[i]] = i + 1;
      }
      index = node -> positionsFromOne[node] - 1;
    }
    Adjacency arcs = out.among(nodes, index);
    return new CsrGraph(directed, arcs, directed ? in.among(nodes, index) : arcs);
  }

  void growTo(int newNodeBound) {
    if (newNodeBound > nodeBound) {
      nodeBound = newNodeBound;
      out.growTo(nodeBound);
      in.growTo(nodeBound);
      snapshot = null;
    }
  }

  /** Grows and edits the graph, and returns the action that makes it as it was. */
  Runnable applyTemporarily(int newNodeBound, EdgeEdits edits, EdgeEdits undo) {
    int oldNodeBound = nodeBound;
    CsrGraph oldSnapshot = snapshot;
    growTo(newNodeBound);
    apply(edits);
    return () -> {
      apply(undo);
      nodeBound = oldNodeBound;
      out.shrinkTo(nodeBound);
      in.shrinkTo(nodeBound);
      snapshot = oldSnapshot;
    };
  }

  /** Whether these edits are so many that they take a pass over the whole graph. */
  public boolean isBulk(EdgeEdits edits) {
    return edits.count() > 64 + BULK_FRACTION * edgeCount();
  }

  void apply(EdgeEdits edits) {
    if (isBulk(edits)) {
      snapshot = snapshot().withEdits(nodeBound, edits);
      out = new DynamicAdjacency(snapshot.out());
      in = directed ? new DynamicAdjacency(snapshot.in()) : out;
      return;
    }
    for (int i : orderOf(edits)) {
      out.set(edits.source(i), edits.target(i), edits.length(i), edits.copies(i));
      in.set(edits.target(i), edits.source(i), edits.length(i), edits.copies(i));
      snapshot = null;
    }
  }

  /**
   * An edit moves the arcs behind it, so a hub's arcs are deleted from the last, and inserted from
   * the first. At any node, the sum of an edge's ends rises with its other end.
   */
  private static int[] orderOf(EdgeEdits edits) {
    int[] order = new int[edits.count()];
    Arrays.setAll(order, i -> i);
    if (order.length >= MIN_ORDERED_EDITS) {
      long[] keys = new long[order.length];
      Arrays.setAll(
          keys, i -> (edits.length(i) == 0 ? -1 : 1) * ((long) edits.source(i) + edits.target(i)));
      LongArrays.radixSortIndirect(order, keys, false);
    }
    return order;
  }
}
