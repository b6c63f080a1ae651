package dev.linchpin.pairs;

import dev.linchpin.collections.IntColumn;
import dev.linchpin.pairs.search.PairPaths;
import dev.linchpin.pairs.search.SearchSpace;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import java.util.function.IntConsumer;

/**
 * The shortest paths of each of one worker's pairs, with an index from a node to the pairs whose
 * paths touch it.
 *
 * <p>The index is a linked list for each node, which is only ever added to. Entries that a pair's
 * later paths have outdated are skipped when read, and the index is rebuilt once they are many.
 */
final class PathStore {
  private static final long INFINITY = SearchSpace.INFINITY;

  /** The distance of a number that has no pair, or whose pair is not solved yet. */
  static final long UNSOLVED = -1;

  /** A pair's objects here, and its place in the {@link PairTable}. */
  static final int BYTES_PER_PAIR = 120;

  /** A node of a path, and one and a half entries of the index. */
  private static final int BYTES_PER_NODE = 16;

  private final ObjectArrayList<PairPaths> paths = new ObjectArrayList<>();

  /** The same as in {@link #paths}, side by side so that a scan of all pairs is quick. */
  private final LongArrayList distances = new LongArrayList();

  // Entry numbers are stored plus one, so that 0 ends a list.
  private IntColumn firstEntry = new IntColumn();
  private IntColumn entryCounts = new IntColumn();
  private IntColumn nextEntry = new IntColumn();
  private IntColumn pairOfEntry = new IntColumn();
  private int entries;

  private long liveEntries;
  private long bytes;
  private int unreachablePairs;

  long distance(int pair) {
    return pair < distances.size() ? distances.getLong(pair) : UNSOLVED;
  }

  /** The first pair from this one on whose distance lies in a range, or -1. */
  int nextWithDistance(int first, long least, long greatest) {
    long[] all = distances.elements();
    for (int pair = first, end = distances.size(); pair < end; pair++) {
      if (all[pair] >= least && all[pair] <= greatest) {
        return pair;
      }
    }
    return -1;
  }

  boolean hasUnreachablePairs() {
    return unreachablePairs > 0;
  }

  /** About how much memory all the paths take. */
  long bytes() {
    return bytes;
  }

  PairPaths paths(int pair) {
    return pair < paths.size() ? paths.get(pair) : PairPaths.NONE;
  }

  /** Removes a pair's paths, and returns them. */
  PairPaths remove(int pair) {
    if (distance(pair) == UNSOLVED) {
      return PairPaths.NONE;
    }
    PairPaths old = paths.set(pair, PairPaths.NONE);
    distances.set(pair, UNSOLVED);
    count(old, -1);
    return old;
  }

  /** Stores the paths of a pair that has none. */
  void put(int pair, PairPaths solved) {
    while (paths.size() <= pair) {
      paths.add(PairPaths.NONE);
      distances.add(UNSOLVED);
    }
    if (entries > liveEntries + liveEntries / 2 + paths.size()) {
      rebuildIndex();
    }
    paths.set(pair, solved);
    distances.set(pair, solved.distance());
    count(solved, 1);
    index(pair);
  }

  /**
   * Reports every pair with a shortest path over an edge, perhaps twice. It also reports the few
   * that touch both of its ends on different paths.
   */
  void forEachPairTouching(int u, int v, IntConsumer action) {
    int rarer = entryCounts.get(u) <= entryCounts.get(v) ? u : v;
    for (int entry = firstEntry.get(rarer); entry > 0; entry = nextEntry.get(entry)) {
      int pair = pairOfEntry.get(entry);
      if (paths.get(pair).touches(u + v - rarer) && paths.get(pair).touches(rarer)) {
        action.accept(pair);
      }
    }
  }

  private void count(PairPaths counted, int sign) {
    liveEntries += (long) sign * counted.nodes().length;
    unreachablePairs += counted.distance() == INFINITY ? sign : 0;
    bytes +=
        sign
            * (BYTES_PER_PAIR
                + (long) BYTES_PER_NODE * counted.nodes().length
                + (long) Long.BYTES * (counted.edges().length + counted.shares().length));
  }

  private void index(int pair) {
    for (int node : paths.get(pair).nodes()) {
      entries = Math.incrementExact(entries);
      pairOfEntry.set(entries, pair);
      nextEntry.set(entries, firstEntry.get(node));
      firstEntry.set(node, entries);
      entryCounts.set(node, entryCounts.get(node) + 1);
    }
  }

  private void rebuildIndex() {
    firstEntry = new IntColumn();
    entryCounts = new IntColumn();
    nextEntry = new IntColumn();
    pairOfEntry = new IntColumn();
    entries = 0;
    for (int pair = 0; pair < paths.size(); pair++) {
      index(pair);
    }
  }
}
