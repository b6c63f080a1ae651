package dev.linchpin.graph.search;

import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.EdgeKey;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;

/**
 * Tells whether one node reaches another without some edges. If the ends of an edge do, then its
 * coming or going changes no node's reach.
 */
public final class BypassSearch {
  private final DynamicGraph graph;
  private final BfsQueue forward = new BfsQueue();
  private final BfsQueue backward = new BfsQueue();
  private LongSet avoidedEdges = new LongOpenHashSet();

  /** The ends of those edges. At any other node, no edge need be looked up. */
  private IntSet avoidedEnds = new IntOpenHashSet();

  public BypassSearch(DynamicGraph graph) {
    this.graph = graph;
  }

  /** Makes later searches avoid no edge. */
  public void allowAllEdges() {
    avoidedEdges = new LongOpenHashSet();
    avoidedEnds = new IntOpenHashSet();
  }

  /** Makes later searches avoid this edge too. */
  public void avoid(int source, int target) {
    avoidedEdges.add(EdgeKey.of(source, target, graph.directed()));
    avoidedEnds.add(source);
    avoidedEnds.add(target);
  }

  /** Searches from both ends. */
  public boolean exists(int from, int to, Runnable checkCancelled) {
    forward.reset(graph.nodeBound());
    backward.reset(graph.nodeBound());
    forward.add(from);
    backward.add(to);
    while (!forward.isExhausted() && !backward.isExhausted()) {
      checkCancelled.run();
      boolean isForward = forward.size() <= backward.size();
      BfsQueue side = isForward ? forward : backward;
      DynamicAdjacency arcs = isForward ? graph.out() : graph.in();
      int node = side.take();
      boolean hasAvoidedEdge = avoidedEnds.contains(node);
      for (int arc = arcs.start(node), end = arcs.end(node); arc < end; arc++) {
        int next = arcs.head(arc);
        long edge = EdgeKey.of(isForward ? node : next, isForward ? next : node, graph.directed());
        if (!side.contains(next) && !(hasAvoidedEdge && avoidedEdges.contains(edge))) {
          if ((isForward ? backward : forward).contains(next)) {
            return true;
          }
          side.add(next);
        }
      }
    }
    return false;
  }
}
