package dev.linchpin.pairs;

import dev.linchpin.graph.Adjacency;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.graph.GraphChanges;
import dev.linchpin.graph.search.BypassSearch;
import dev.linchpin.pairs.search.EdgeSideSearch;
import dev.linchpin.pairs.search.SearchSpace;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Finds the pairs that an inserted or shortened edge affects, without looking at all of them.
 *
 * <p>An edge (u, v) of length w is on a new shortest path of (s, t) exactly when d(s,u) + w +
 * d(v,t) ≤ D, where D is the pair's stored distance. An {@link EdgeSideSearch} on each side gives
 * the two distances up to some radius. Then only these pairs can be affected:
 *
 * <ul>
 *   <li>those with an end within a radius, which are found from that end;
 *   <li>those with D of at least w plus both radii, which are few once the radii are large.
 * </ul>
 *
 * <p>Growing the sides costs more and more, and deciding the candidates less and less. So both get
 * the same budget, which doubles: first until the candidates can be listed, then until all of them
 * are decided.
 */
final class InsertionScreen {
  private static final long INFINITY = SearchSpace.INFINITY;
  private static final long FIRST_BUDGET = 128;

  // What some steps cost, in arcs that a side's search scans in the same time.
  private static final int ARCS_PER_CANDIDATE = 2;
  private static final int ARCS_PER_LISTED_END = 12;
  private static final int ARCS_PER_PROBE = 12;

  /** Many of the pairs that are left to the solver are affected, and must be solved in any case. */
  private static final double WASTED_SOLVE_FRACTION = 0.3;

  private final DynamicGraph graph;
  private final PairTable table;
  private final PathStore store;
  private final PairBatchSolver solver;
  private final DirtyPairs dirty;
  private final EdgeSideSearch sourceSide;
  private final EdgeSideSearch targetSide;
  private final BypassSearch bypass;

  /** For each pair that is not decided yet, the end that would lie on the source side. */
  private final IntArrayList candidates = new IntArrayList();

  private long length;

  /** Whether pairs that had no path can be affected. */
  private boolean connects;

  private double budgetLeft;

  InsertionScreen(
      DynamicGraph graph,
      PairTable table,
      PathStore store,
      PairBatchSolver solver,
      DirtyPairs dirty) {
    this.graph = graph;
    this.table = table;
    this.store = store;
    this.solver = solver;
    this.dirty = dirty;
    sourceSide = new EdgeSideSearch(graph, true);
    targetSide = new EdgeSideSearch(graph, false);
    bypass = new BypassSearch(graph);
  }

  /**
   * Marks as dirty every pair that is affected by an edge which the changes inserted, shortened or
   * gave other copies. The graph has all the changes, and the pairs that lost a path are marked.
   *
   * @return false if it gave up, because solving every pair is cheaper
   */
  boolean markAffected(GraphChanges changes, Runnable checkCancelled) {
    EdgeEdits edits = changes.edits();
    IntArrayList screened = new IntArrayList();
    // If a new edge has a bypass, the pairs without a path need no second look.
    bypass.allowAllEdges();
    for (int i = 0; i < edits.count(); i++) {
      long oldLength = changes.undo().length(i);
      if (edits.length(i) > 0 && (oldLength == 0 || edits.length(i) <= oldLength)) {
        screened.add(i);
      }
      if (oldLength == 0) {
        bypass.avoid(edits.source(i), edits.target(i));
      }
    }
    double work = 0;
    for (int done = 1; done <= screened.size(); done++) {
      checkCancelled.run();
      int i = screened.getInt(done - 1);
      int tail = edits.source(i);
      int head = edits.target(i);
      length = edits.length(i);
      // In a dense weighted graph most edges are longer than some other way between their ends.
      if (!graph.weighted() || solver.distance(tail, head) == length) {
        connects = store.hasUnreachablePairs() && !bypass.exists(tail, head, checkCancelled);
        work += screenEdge(tail, head, checkCancelled);
      }
      // The edges so far tell what the rest will cost, once they are more than a few.
      double workLeft = work / Math.max(done, 16) * (screened.size() - done);
      if (workLeft > Math.max(0, table.size() - dirty.size()) * solver.expectedArcs()) {
        return false;
      }
    }
    return true;
  }

  /** Marks the pairs that the current edge affects, and returns about how many arcs that took. */
  private double screenEdge(int tail, int head, Runnable checkCancelled) {
    sourceSide.start(tail, head, length, solver.landmarks());
    targetSide.start(head, tail, length, solver.landmarks());
    boolean listed = false;
    long budget = FIRST_BUDGET / 2;
    do {
      checkCancelled.run();
      budget *= 2;
      sourceSide.growTo(budget);
      targetSide.growTo(budget);
      listed = listed || listCandidates(budget);
    } while (!listed || !decideCandidates(budget));
    // Solving decides the rest.
    candidates.forEach((int end) -> dirty.add(end / 2));
    return (double) sourceSide.arcsScanned() + targetSide.arcsScanned() + budget;
  }

  /** False if there are too many for the budget. */
  private boolean listCandidates(long budget) {
    candidates.clear();
    // Every affected pair has an end on each side, so a complete side shows them all.
    boolean sourcesSuffice =
        sourceSide.isComplete()
            && !(targetSide.isComplete() && targetSide.knownCount() < sourceSide.knownCount());
    if (sourcesSuffice || targetSide.isComplete()) {
      listPairsWithin(sourcesSuffice ? sourceSide : targetSide, INFINITY);
      return true;
    }
    // A side's outermost nodes are too many to list. They count as beyond its radius here.
    double endsPerNode = 2.0 * table.size() / graph.nodeBound();
    int nodes = (int) Math.min(Integer.MAX_VALUE, budget / (1 + endsPerNode) / ARCS_PER_LISTED_END);
    long sourceRadius = sourceSide.radiusAfter(nodes);
    long targetRadius = targetSide.radiusAfter(nodes);
    long least = sourceRadius + length + targetRadius;
    long greatest = connects ? INFINITY : INFINITY - 1;
    for (int pair = store.nextWithDistance(0, least, greatest);
        pair >= 0;
        pair = store.nextWithDistance(pair + 1, least, greatest)) {
      candidates.add(2 * pair);
      if (!graph.directed()) {
        candidates.add(2 * pair + 1);
      }
      if (candidates.size() > budget / ARCS_PER_CANDIDATE) {
        return false;
      }
    }
    listPairsWithin(sourceSide, sourceRadius);
    listPairsWithin(targetSide, targetRadius);
    return true;
  }

  private void listPairsWithin(EdgeSideSearch side, long radius) {
    for (int i = 0; i < side.knownCount() && side.radiusAfter(i) < radius; i++) {
      for (int end = table.firstEnd(side.knownNode(i)); end >= 0; end = table.nextEnd(end)) {
        int start = side == sourceSide ? end : end ^ 1;
        if (!graph.directed() || start % 2 == 0) {
          candidates.add(start);
        }
      }
    }
  }

  /** Drops the candidates that it decides. True if the budget suffices to solve the rest. */
  private boolean decideCandidates(long budget) {
    boolean complete = sourceSide.isComplete() && targetSide.isComplete();
    budgetLeft = complete ? Double.MAX_VALUE : budget;
    int kept = 0;
    for (int i = 0; i < candidates.size(); i++) {
      int end = candidates.getInt(i);
      if (budgetLeft < 0 || !decide(end / 2, table.nodeOfEnd(end), table.nodeOfEnd(end ^ 1))) {
        candidates.set(kept++, end);
      }
    }
    candidates.size(kept);
    return budgetLeft >= 0;
  }

  /**
   * Marks a pair as dirty if a shortest path now runs from one end over the edge to the other.
   *
   * @return false if that is still open
   */
  private boolean decide(int pair, int from, int to) {
    if (dirty.contains(pair)) {
      return true;
    }
    long toTail = sourceSide.knownDistance(from);
    long fromHead = targetSide.knownDistance(to);
    long distance = store.distance(pair);
    if (toTail == INFINITY || fromHead == INFINITY) {
      return true;
    }
    if (distance == INFINITY && (!connects || solver.rulesOut(from, to))) {
      return true;
    }

    // The two distances may add up to this.
    long slack = Math.min(distance, Adjacency.LONGEST_PATH) - length;
    long leastToTail = toTail >= 0 ? toTail : sourceSide.lowerBound(from);
    long leastFromHead = fromHead >= 0 ? fromHead : targetSide.lowerBound(to);
    if (leastToTail + leastFromHead > slack) {
      return true;
    }
    if (solver.landmarks() != null && distance != INFINITY && (toTail < 0 || fromHead < 0)) {
      // On roads a probe would cover a large area, and solving the pair is cheaper.
      budgetLeft -= WASTED_SOLVE_FRACTION * solver.expectedArcs();
      return false;
    }
    toTail = toTail >= 0 ? toTail : probe(sourceSide, from, slack - leastFromHead);
    if (toTail != INFINITY
        && (fromHead >= 0 || probe(targetSide, to, slack - toTail) != INFINITY)) {
      dirty.add(pair);
    }
    return budgetLeft >= 0;
  }

  /** A node's distance, or infinity if it is above the limit or the budget runs out. */
  private long probe(EdgeSideSearch side, int node, long limit) {
    long distance = side.probe(node, limit, (long) budgetLeft);
    budgetLeft -= ARCS_PER_PROBE + side.probeArcsScanned();
    return distance < 0 ? INFINITY : distance;
  }
}
