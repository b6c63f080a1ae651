package dev.linchpin.rank;

import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntIterator;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;

/**
 * The items' keys, under a binary tree that holds each subtree's highest key and sum. Changing a
 * key and taking the next best item cost O(log n). Setting all keys is one pass, and reads no name.
 *
 * <p>The root is subtree 1, the children of subtree s are 2s and 2s + 1, and a leaf has 16 items.
 * Sums are added up again from the children's, so they never drift.
 */
final class TournamentTree {
  /** The key of a number that is no item. All other keys are 0 or more. */
  static final double ABSENT = -1;

  private static final int LEAF_SIZE = 16;
  private static final int ROOT = 1;
  private static final int NO_ENTRY = 0;

  private final double[] keys;
  private final int firstLeaf;
  private final double[] highest;
  private final double[] sums;

  // What firstByName last found in each subtree. It holds for any floor that lies above
  // highestBelowFloor and not above lowestFromFloor, since those floors select the same items.
  private final int[] firstNamed;
  private final double[] lowestFromFloor;
  private final double[] highestBelowFloor;

  /** A tree without items, for numbers below {@code capacity}. */
  TournamentTree(int capacity) {
    int leaves = capacity / LEAF_SIZE + 1;
    firstLeaf = Integer.highestOneBit(2 * leaves - 1);
    keys = new double[leaves * LEAF_SIZE];
    highest = new double[2 * firstLeaf];
    sums = new double[highest.length];
    firstNamed = new int[highest.length];
    lowestFromFloor = new double[highest.length];
    highestBelowFloor = new double[highest.length];
    Arrays.fill(keys, ABSENT);
    Arrays.fill(highest, ABSENT);
  }

  int capacity() {
    return keys.length;
  }

  double key(int item) {
    return keys[item];
  }

  double highestKey() {
    return Math.max(0, highest[ROOT]);
  }

  double sumOfKeys() {
    return sums[ROOT];
  }

  /** Sets one item's key. Call it after a change of name too. */
  void set(int item, double key) {
    keys[item] = key;
    int leaf = firstLeaf + item / LEAF_SIZE;
    summarizeLeaf(leaf);
    for (int subtree = leaf / 2; subtree >= ROOT; subtree /= 2) {
      summarizeChildren(subtree);
    }
  }

  /** Sets the keys of all numbers below a bound. */
  void setAll(int bound, IntToDoubleFunction keyOf, Runnable checkCancelled) {
    for (int first = 0; first < bound; first += LEAF_SIZE) {
      checkCancelled.run();
      for (int item = first, end = Math.min(bound, first + LEAF_SIZE); item < end; item++) {
        keys[item] = keyOf.applyAsDouble(item);
      }
      summarizeLeaf(firstLeaf + first / LEAF_SIZE);
    }
    for (int subtree = firstLeaf - 1; subtree >= ROOT; subtree--) {
      summarizeChildren(subtree);
    }
  }

  private void summarizeLeaf(int leaf) {
    double max = ABSENT;
    double sum = 0;
    for (int item = firstItem(leaf), end = item + LEAF_SIZE; item < end; item++) {
      max = Math.max(max, keys[item]);
      sum += Math.max(0, keys[item]);
    }
    highest[leaf] = max;
    sums[leaf] = sum;
    lowestFromFloor[leaf] = ABSENT;
  }

  private void summarizeChildren(int subtree) {
    highest[subtree] = Math.max(highest[2 * subtree], highest[2 * subtree + 1]);
    sums[subtree] = sums[2 * subtree] + sums[2 * subtree + 1];
    lowestFromFloor[subtree] = ABSENT;
  }

  /** Visits the items whose keys reach a floor, in the order of their numbers. */
  void forEachFrom(double floor, IntConsumer action) {
    forEachFrom(ROOT, floor, action);
  }

  private void forEachFrom(int subtree, double floor, IntConsumer action) {
    if (highest[subtree] < floor) {
      return;
    }
    if (subtree < firstLeaf) {
      forEachFrom(2 * subtree, floor, action);
      forEachFrom(2 * subtree + 1, floor, action);
      return;
    }
    for (int item = firstItem(subtree), end = item + LEAF_SIZE; item < end; item++) {
      if (keys[item] >= floor) {
        action.accept(item);
      }
    }
  }

  /** All items, from the highest key down, and by number where keys are equal. */
  IntIterator byKey() {
    return new BestFirst(
        0,
        (a, b) -> {
          int order = Double.compare(highestOf(b), highestOf(a));
          return order != 0 ? order : Integer.compare(firstItem(a), firstItem(b));
        });
  }

  /**
   * The items whose keys reach a floor, by name. The first call reads all their names. Later ones
   * read only what has changed, so a tie of a million zeros costs no more than a small one.
   *
   * @param byName must order the items that were not {@link #set} as it did in earlier calls
   */
  IntIterator byName(double floor, IntComparator byName) {
    return new BestFirst(
        floor,
        (a, b) -> byName.compare(firstByName(a, floor, byName), firstByName(b, floor, byName)));
  }

  // An entry, here and below, is a subtree (positive) or the complement ~item of one item.
  private double highestOf(int entry) {
    return entry < 0 ? keys[~entry] : highest[entry];
  }

  private int firstItem(int entry) {
    if (entry < 0) {
      return ~entry;
    }
    int height = Integer.numberOfLeadingZeros(entry) - Integer.numberOfLeadingZeros(firstLeaf);
    return ((entry << height) - firstLeaf) * LEAF_SIZE;
  }

  /** Of an entry's items whose keys reach the floor, the first by name. There must be one. */
  private int firstByName(int entry, double floor, IntComparator byName) {
    if (entry < 0) {
      return ~entry;
    }
    if (highestBelowFloor[entry] < floor && floor <= lowestFromFloor[entry]) {
      return firstNamed[entry];
    }
    boolean leaf = entry >= firstLeaf;
    int first = -1;
    double lowestFrom = Double.POSITIVE_INFINITY;
    double highestBelow = ABSENT;
    for (int i = 0; i < (leaf ? LEAF_SIZE : 2); i++) {
      int child = leaf ? ~(firstItem(entry) + i) : 2 * entry + i;
      if (highestOf(child) < floor) {
        highestBelow = Math.max(highestBelow, highestOf(child));
      } else {
        int item = firstByName(child, floor, byName);
        first = first < 0 || byName.compare(item, first) < 0 ? item : first;
        lowestFrom = Math.min(lowestFrom, leaf ? keys[item] : lowestFromFloor[child]);
        highestBelow = Math.max(highestBelow, leaf ? ABSENT : highestBelowFloor[child]);
      }
    }
    firstNamed[entry] = first;
    lowestFromFloor[entry] = lowestFrom;
    highestBelowFloor[entry] = highestBelow;
    return first;
  }

  /** Walks down from the best waiting entry to its best item, and queues the entries it passes. */
  private final class BestFirst implements IntIterator {
    private final double floor;
    private final IntComparator order;
    private final IntHeapPriorityQueue waiting;

    BestFirst(double floor, IntComparator order) {
      this.floor = floor;
      this.order = order;
      waiting = new IntHeapPriorityQueue(order);
      if (highest[ROOT] >= floor) {
        waiting.enqueue(ROOT);
      }
    }

    @Override
    public boolean hasNext() {
      return !waiting.isEmpty();
    }

    @Override
    public int nextInt() {
      int entry = waiting.dequeueInt();
      while (entry >= ROOT) {
        boolean leaf = entry >= firstLeaf;
        int best = NO_ENTRY;
        for (int i = 0; i < (leaf ? LEAF_SIZE : 2); i++) {
          int child = leaf ? ~(firstItem(entry) + i) : 2 * entry + i;
          if (highestOf(child) >= floor) {
            best = best == NO_ENTRY ? child : keepBetter(best, child);
          }
        }
        entry = best;
      }
      return ~entry;
    }

    private int keepBetter(int a, int b) {
      boolean first = order.compare(a, b) < 0;
      waiting.enqueue(first ? b : a);
      return first ? a : b;
    }
  }
}
