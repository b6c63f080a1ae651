package dev.linchpin.plan;

import dev.linchpin.graph.Arcs;
import dev.linchpin.graph.Graph;
import dev.linchpin.kernel.Kernel;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Orders sources so that each group is a ball around its first. Sources that lie close together
 * reach a node at few different levels, and the lane kernel pays per level.
 */
final class Clusters {
  private final Graph graph;
  private final int from;
  private final boolean[] waiting;
  private final int[] stamps;
  private final int[] queue;
  private final int[] ordered;
  private int count;
  private int queued;
  private int stamp;

  /** How many more arcs the search for the current group may look at. */
  private long allowance;

  private Clusters(Graph graph, int from, int to, int sources) {
    this.graph = graph;
    this.from = from;
    waiting = new boolean[to - from];
    stamps = new int[to - from];
    queue = new int[to - from];
    ordered = new int[sources];
  }

  static int[] order(Graph graph, int from, int to, IntArrayList sources) {
    Clusters clusters = new Clusters(graph, from, to, sources.size());
    sources.forEach((int v) -> clusters.waiting[v - from] = true);
    int arcs = graph.out().start(to) - graph.out().start(from);
    for (int i = 0; i < sources.size(); i++) {
      if (clusters.waiting[sources.getInt(i) - from]) {
        if (clusters.count % Kernel.GROUP == 0) {
          clusters.allowance = 512 + arcs / 8;
        }
        clusters.growBall(sources.getInt(i));
      }
    }
    return clusters.ordered;
  }

  private void growBall(int centre) {
    int full = (count / Kernel.GROUP + 1) * Kernel.GROUP;
    stamp++;
    queued = 0;
    reach(centre);
    for (int i = 0; i < queued && count < full && allowance > 0; i++) {
      spread(graph.out(), queue[i], full);
      if (graph.directed()) {
        spread(graph.in(), queue[i], full);
      }
    }
  }

  private void spread(Arcs arcs, int v, int full) {
    allowance -= arcs.degree(v);
    for (int arc = arcs.start(v), end = arcs.end(v); arc < end && count < full; arc++) {
      if (stamps[arcs.head(arc) - from] != stamp) {
        reach(arcs.head(arc));
      }
    }
  }

  private void reach(int v) {
    stamps[v - from] = stamp;
    queue[queued++] = v;
    if (waiting[v - from]) {
      waiting[v - from] = false;
      ordered[count++] = v;
    }
  }
}
