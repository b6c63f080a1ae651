package dev.linchpin.pairs.search;

import dev.linchpin.graph.EdgeKey;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Joins the two halves of a bidirectional search into the DAG of one pair's shortest paths, and
 * finds each node's and edge's share of those paths. Reusable, and not thread-safe.
 */
final class ShortestPathDag {
  /** A path count is a mantissa times 2 to the power of an exponent, which rises in these steps. */
  private static final int EXPONENT_STEP = 256;

  private static final double MANTISSA_LIMIT = Math.scalb(1.0, EXPONENT_STEP);

  /** Whole numbers below this are added without rounding, and so alike in any order. */
  private static final double EXACT_COUNT_LIMIT = 0x1p53;

  /** Shares are added as multiples of its inverse, which also gives one sum in any order. */
  private static final double WHOLE_SHARE = 0x1p62;

  private final boolean directed;
  private final boolean ranksEdges;

  /** The DAG's nodes by their position in it, with the source at 0 and the target at 1. */
  private final IntArrayList nodes = new IntArrayList();

  private final Int2IntOpenHashMap positions = new Int2IntOpenHashMap();
  private final LongArrayList distancesFromSource = new LongArrayList();

  // The DAG's arcs, between positions.
  private final IntArrayList tails = new IntArrayList();
  private final IntArrayList heads = new IntArrayList();
  private final IntArrayList copies = new IntArrayList();

  private final IntArrayList stack = new IntArrayList();

  ShortestPathDag(boolean directed, boolean ranksEdges) {
    this.directed = directed;
    this.ranksEdges = ranksEdges;
    positions.defaultReturnValue(-1);
  }

  /**
   * The paths through the nodes where two searches met.
   *
   * @param meeting nodes that both searches reached, with at least one on every shortest path. The
   *     forward search's parents lead from them to the source, and the backward one's to the target
   */
  PairPaths paths(SearchSpace forward, SearchSpace backward, IntArrayList meeting, long distance) {
    nodes.forEach((int node) -> positions.remove(node));
    nodes.clear();
    distancesFromSource.clear();
    tails.clear();
    heads.clear();
    copies.clear();
    addNode(forward.node(0), 0);
    addNode(backward.node(0), distance);
    meeting.forEach((int node) -> addNode(node, forward.distance(forward.indexOf(node))));
    addAncestors(forward, meeting, true, distance);
    addAncestors(backward, meeting, false, distance);

    // Pairs are many, so they share their empty arrays.
    long[] edges = ranksEdges ? new long[tails.size()] : PairPaths.NONE.edges();
    Arrays.setAll(
        edges,
        arc ->
            EdgeKey.of(nodes.getInt(tails.getInt(arc)), nodes.getInt(heads.getInt(arc)), directed));
    boolean onePath = tails.size() == nodes.size() - 1;
    return new PairPaths(
        distance, nodes.toIntArray(), edges, onePath ? PairPaths.NONE.shares() : shares());
  }

  /** Adds a node unless the DAG has it, and tells whether it was new. */
  private boolean addNode(int node, long distanceFromSource) {
    if (positions.putIfAbsent(node, nodes.size()) >= 0) {
      return false;
    }
    nodes.add(node);
    distancesFromSource.add(distanceFromSource);
    return true;
  }

  /** Adds all that lies between the meeting nodes and the start of one search. */
  private void addAncestors(
      SearchSpace search, IntArrayList meeting, boolean isForward, long distance) {
    meeting.forEach((int node) -> stack.push(search.indexOf(node)));
    while (!stack.isEmpty()) {
      int index = stack.popInt();
      int position = positions.get(search.node(index));
      for (int link = search.firstParentLink(index);
          link >= 0;
          link = search.nextParentLink(link)) {
        int parent = search.parent(link);
        long fromStart = search.distance(parent);
        if (addNode(search.node(parent), isForward ? fromStart : distance - fromStart)) {
          stack.push(parent);
        }
        int parentPosition = positions.get(search.node(parent));
        tails.add(isForward ? parentPosition : position);
        heads.add(isForward ? position : parentPosition);
        copies.add(search.copies(link));
      }
    }
  }

  /**
   * Brandes' two passes, for one target. Forward, σ(head) = Σ σ(tail) × copies. Backward, the
   * target has share 1, and each node hands its share to its arcs in proportion to their paths. Not
   * even the last bit depends on the order in which the searches found the arcs.
   */
  private double[] shares() {
    int[] order = new int[tails.size()];
    Arrays.setAll(order, arc -> arc);
    IntArrays.quickSort(order, this::compareByDistance);

    // Path counts pass the range of a double on large grids, so each has an exponent of its own.
    double[] mantissas = new double[nodes.size()];
    int[] exponents = new int[nodes.size()];
    countPaths(order, mantissas, exponents);
    if (exponents[1] > 0 || mantissas[1] >= EXACT_COUNT_LIMIT) {
      IntArrays.quickSort(order, this::compareByDistanceAndTail);
      countPaths(order, mantissas, exponents);
    }

    long[] nodeShares = new long[nodes.size()];
    long[] arcShares = new long[order.length];
    nodeShares[1] = (long) WHOLE_SHARE;
    for (int i = order.length - 1; i >= 0; i--) {
      int arc = order[i];
      int tail = tails.getInt(arc);
      int head = heads.getInt(arc);
      double ratio = mantissas[tail] * copies.getInt(arc) / mantissas[head];
      arcShares[arc] =
          (long) ((double) nodeShares[head] * scale(ratio, exponents[tail] - exponents[head]));
      nodeShares[tail] += arcShares[arc];
    }
    long[] wanted = ranksEdges ? arcShares : nodeShares;
    double[] shares = new double[wanted.length];
    Arrays.setAll(shares, i -> (double) wanted[i] / WHOLE_SHARE);
    return shares;
  }

  private void countPaths(int[] order, double[] mantissas, int[] exponents) {
    Arrays.fill(mantissas, 0);
    Arrays.fill(exponents, 0);
    mantissas[0] = 1;
    for (int arc : order) {
      int tail = tails.getInt(arc);
      int head = heads.getInt(arc);
      int exponent = Math.max(exponents[head], exponents[tail]);
      double sum =
          scale(mantissas[head], exponents[head] - exponent)
              + scale(mantissas[tail] * copies.getInt(arc), exponents[tail] - exponent);
      boolean carry = sum > MANTISSA_LIMIT;
      mantissas[head] = carry ? sum / MANTISSA_LIMIT : sum;
      exponents[head] = carry ? exponent + EXPONENT_STEP : exponent;
    }
  }

  private int compareByDistance(int a, int b) {
    return Long.compare(
        distancesFromSource.getLong(tails.getInt(a)), distancesFromSource.getLong(tails.getInt(b)));
  }

  private int compareByDistanceAndTail(int a, int b) {
    int byDistance = compareByDistance(a, b);
    return byDistance != 0
        ? byDistance
        : Integer.compare(nodes.getInt(tails.getInt(a)), nodes.getInt(tails.getInt(b)));
  }

  private static double scale(double value, int exponent) {
    return exponent == 0 ? value : Math.scalb(value, exponent);
  }
}
