package dev.linchpin.pairs;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/** The pairs that the current epoch must solve again, each once. */
final class DirtyPairs {
  private final BitSet members = new BitSet();
  private final IntArrayList list = new IntArrayList();

  void add(int pair) {
    if (!members.get(pair)) {
      members.set(pair);
      list.add(pair);
    }
  }

  boolean contains(int pair) {
    return members.get(pair);
  }

  int size() {
    return list.size();
  }

  int[] toArray() {
    return list.toIntArray();
  }

  /** Empties the set, and returns what it held. */
  int[] drain() {
    int[] pairs = toArray();
    list.clear();
    members.clear();
    return pairs;
  }
}
