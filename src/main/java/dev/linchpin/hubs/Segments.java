package dev.linchpin.hubs;

import dev.linchpin.graph.Arcs;
import dev.linchpin.solver.Counts;
import dev.linchpin.solver.Search;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * What one limited search found: the shortest paths from a hub that pass no other hub.
 *
 * <p>Cutting a path at every hub on it gives such segments in exactly one way, so joining them
 * counts each path once.
 *
 * @param ends the nodes reached, ascending, without the hub itself
 * @param lengths the length of the shortest segments to each
 * @param counts how many of that length there are
 * @param cutOff the positions in {@code ends} at which only the limit stopped the search
 */
record Segments(int[] ends, long[] lengths, Counts counts, int[] cutOff) {
  /** The most memory for one end. */
  static final int BYTES = 2 * Integer.BYTES + Long.BYTES + Counts.BYTES;

  /** Searches from a hub for at most {@code limit} hops. */
  static Segments from(int hub, boolean[] hubs, int limit, Search search) {
    boolean[] stopped = new boolean[hubs.length];
    search.run(
        hub,
        (node, hops) -> {
          stopped[node] = !hubs[node] && hops >= limit;
          return node == hub || !(hubs[node] || stopped[node]);
        });
    int[] ends = new int[search.reached() - 1];
    long[] lengths = new long[ends.length];
    Counts counts = new Counts(ends.length);
    IntArrayList cutOff = new IntArrayList();
    int position = 0;
    for (int node = 0; node < hubs.length; node++) {
      if (node != hub && search.distance(node) != Search.UNREACHED) {
        if (stopped[node]) {
          cutOff.add(position);
        }
        ends[position] = node;
        lengths[position] = search.distance(node);
        counts.set(position++, search.counts().mantissa(node), search.counts().band(node));
      }
    }
    return new Segments(ends, lengths, counts, cutOff.toIntArray());
  }

  /**
   * Whether the limit may have hidden a shortest path.
   *
   * <p>The first arc that the search did not follow on such a path leads from a node that was cut
   * off, and is no detour by the hub's distances, even where those are still too long.
   */
  boolean missesPaths(Arcs arcs, long[] distances) {
    for (int position : cutOff) {
      int node = ends[position];
      for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
        if (lengths[position] + arcs.length(arc) <= distances[arcs.head(arc)]) {
          return true;
        }
      }
    }
    return false;
  }
}
