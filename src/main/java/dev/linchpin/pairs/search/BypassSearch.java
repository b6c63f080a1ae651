package dev.linchpin.pairs.search;

import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.EdgeKey;
import it.unimi.dsi.fastutil.longs.LongSet;

/**
 * Tells whether one node reaches another without any new edge. If the ends of a new edge do, the
 * edge connects nothing that was not connected, and the pairs without a path need no second look.
 */
public final class BypassSearch {
  private final DynamicGraph graph;
  private final SearchSpace forward = new SearchSpace();
  private final SearchSpace backward = new SearchSpace();

  public BypassSearch(DynamicGraph graph) {
    this.graph = graph;
  }

  /** Searches from both ends, avoiding the edges with these {@link EdgeKey}s. */
  public boolean exists(int from, int to, LongSet avoided, Runnable checkCancelled) {
    forward.reset(graph.nodeBound(), true);
    backward.reset(graph.nodeBound(), true);
    forward.add(from, 0, 0);
    backward.add(to, 0, 0);
    while (forward.settledCount() < forward.size() && backward.settledCount() < backward.size()) {
      checkCancelled.run();
      boolean isForward = forward.size() <= backward.size();
      SearchSpace side = isForward ? forward : backward;
      DynamicAdjacency arcs = isForward ? graph.out() : graph.in();
      int node = side.node(side.settleNext());
      for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
        int next = arcs.head(arc);
        long edge = EdgeKey.of(isForward ? node : next, isForward ? next : node, graph.directed());
        if (!side.contains(next) && !avoided.contains(edge)) {
          if ((isForward ? backward : forward).contains(next)) {
            return true;
          }
          side.add(next, 0, 0);
        }
      }
    }
    return false;
  }
}
