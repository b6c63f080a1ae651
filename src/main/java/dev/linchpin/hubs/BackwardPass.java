package dev.linchpin.hubs;

import dev.linchpin.Progress;
import dev.linchpin.graph.Arcs;
import dev.linchpin.graph.Graph;
import dev.linchpin.solver.Counts;
import dev.linchpin.solver.Search;
import dev.linchpin.solver.Tasks;
import java.util.function.IntConsumer;

/**
 * Kintali's Algorithm 2: each node v adds λ(s,v) λ(v,t) / λ(s,t) for every pair that it lies
 * between. O(n³) time. One task owns each score, so threads do not change a bit of it.
 */
final class BackwardPass {
  /** Nodes to a task. Their rows stay in the cache while those of all sources stream past. */
  private static final int GROUP = 8;

  private final Graph graph;
  private final Row[] rows;
  private final double[] scores;

  private BackwardPass(Graph graph, Row[] rows) {
    this.graph = graph;
    this.rows = rows;
    scores = new double[rows.length];
  }

  static double[] scores(Graph graph, Row[] rows, int threads, Progress progress) {
    BackwardPass pass = new BackwardPass(graph, rows);
    IntConsumer task = group -> pass.score(group * GROUP);
    Tasks.run(threads, (rows.length + GROUP - 1) / GROUP, progress, () -> task);
    return pass.scores;
  }

  private void score(int first) {
    int size = rows.length;
    for (int source = 0; source < size; source++) {
      int from = graph.directed() ? 0 : source + 1;
      for (int node = first; node < Math.min(size, first + GROUP); node++) {
        if (node != source && leadsOn(rows[source].distances(), node)) {
          scores[node] +=
              share(source, node, from, node) + share(source, node, Math.max(from, node + 1), size);
        }
      }
    }
  }

  /** A node that is on the way to none of its neighbours is on the way to nothing. */
  private boolean leadsOn(long[] distances, int node) {
    Arcs arcs = graph.out();
    if (distances[node] != Search.UNREACHED) {
      for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
        if (distances[node] + arcs.length(arc) == distances[arcs.head(arc)]) {
          return true;
        }
      }
    }
    return false;
  }

  /** A node's share of the paths from a source to the targets in a range. */
  private double share(int source, int node, int from, int to) {
    long[] whole = rows[source].distances();
    long[] onward = rows[node].distances();
    Counts all = rows[source].counts();
    Counts after = rows[node].counts();
    long distance = whole[node];
    double before = all.mantissa(node);
    int band = all.band(node);
    double sum = 0;
    for (int target = from; target < to; target++) {
      // A difference, since a sum with UNREACHED would overflow.
      if (whole[target] - onward[target] == distance) {
        sum +=
            Counts.scale(
                before * after.mantissa(target) / all.mantissa(target),
                band + after.band(target) - all.band(target));
      }
    }
    return sum;
  }
}
