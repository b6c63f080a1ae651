package dev.linchpin.rank;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMaps;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps items ranked by their keys (see {@link ScoreScale}) and a {@link TieRule}, at the cost of
 * the keys that change. The top comes from a {@link TournamentTree}. The rank of any other item
 * comes from {@link SortedItems}, which are sorted when the first such rank is asked for.
 */
final class ItemOrder {
  /** Once more than one item in this many has changed, starting over is cheaper than updating. */
  private static final int ITEMS_PER_UPDATE = 16;

  /** A pass crosses one tie. Some scores, such as closeness on roads, form long chains of ties. */
  private static final int MAX_COUNTING_PASSES = 4;

  /** After so many ranks have been counted, one sort is cheaper than counting more. */
  private static final int MAX_COUNTED_RANKS = 64;

  private final IntComparator byName;
  private final Runnable checkCancelled;
  private TournamentTree tree = new TournamentTree(0);

  /** While the tree is another order's: that order's key for each item that this one has set. */
  private @Nullable Int2DoubleMap lendersKeys;

  private int bound;
  private int countedRanks;

  private final IntArrayList changed = new IntArrayList();
  private boolean allChanged = true;

  private @Nullable SortedItems sorted;

  /** The items that have changed since {@link #sorted} was last used. */
  private IntSet unsorted = new IntOpenHashSet();

  ItemOrder(IntComparator byName, Runnable checkCancelled) {
    this.checkCancelled = checkCancelled;
    this.byName =
        (a, b) -> {
          checkCancelled.run();
          return byName.compare(a, b);
        };
  }

  /**
   * Makes this new order start as another, which must be up to date. A few changes are made in the
   * lender's tree, and the lender is then not valid until {@link #returnTree}. Many get a new tree.
   */
  void borrowTreeOf(ItemOrder lender) {
    tree = lender.tree;
    bound = lender.bound;
    allChanged = false;
    lendersKeys = new Int2DoubleLinkedOpenHashMap();
  }

  /** The lender's key for each item that has changed; null if any item may have. */
  @Nullable Int2DoubleMap lendersKeys() {
    return lendersKeys;
  }

  /** Gives a borrowed tree its own keys again. This order is no longer valid afterwards. */
  void returnTree() {
    if (lendersKeys != null) {
      Int2DoubleMaps.fastForEach(
          lendersKeys, old -> tree.set(old.getIntKey(), old.getDoubleValue()));
    }
  }

  /** Notes that an item's key or name has changed, or that it came or went. */
  void markChanged(int item) {
    if (!allChanged) {
      changed.add(item);
      allChanged = changed.size() > bound / ITEMS_PER_UPDATE;
    }
  }

  void markAllChanged() {
    allChanged = true;
  }

  /**
   * Reads the keys of the marked items. A number that is no item has {@link TournamentTree#ABSENT}.
   */
  void update(int newBound, IntToDoubleFunction keyOf) {
    bound = newBound;
    if (bound > tree.capacity() || (allChanged && lendersKeys != null)) {
      tree = new TournamentTree(lendersKeys == null ? bound + bound / 8 : bound);
      lendersKeys = null;
      allChanged = true;
    }
    if (allChanged) {
      tree.setAll(bound, keyOf, checkCancelled);
    } else {
      changed.forEach(item -> setKey(item, keyOf.applyAsDouble(item)));
    }
    if (sorted != null && (allChanged || unsorted.size() > bound / 2)) {
      sorted = null;
      unsorted = new IntOpenHashSet();
    } else if (sorted != null) {
      unsorted.addAll(changed);
    }
    changed.clear();
    allChanged = false;
  }

  private void setKey(int item, double key) {
    if (lendersKeys != null) {
      checkCancelled.run();
      lendersKeys.putIfAbsent(item, tree.key(item));
    }
    tree.set(item, key);
  }

  TournamentTree tree() {
    return tree;
  }

  /** The best {@code count} items, or all if there are fewer, best first. */
  int[] top(int count, TieRule ties) {
    // One item more than is asked for shows whether the last tie goes on.
    int[] best =
        count < bound / ITEMS_PER_UPDATE ? highestKeys(count + 1) : sortAll(this::compareKeys);
    int size = Math.min(count, best.length);
    for (int first = 0, end = 0; first < size; first = end) {
      double leader = tree.key(best[first]);
      double floor = ties.floor(leader);
      while (end <= size && end < best.length && tree.key(best[end]) >= floor) {
        end++;
      }
      if (end <= size) {
        IntArrays.quickSort(best, first, end, byName);
      } else {
        IntIterator names = tree.byName(floor, byName);
        for (int filled = first; filled < size; ) {
          best[filled] = names.nextInt();
          // Keys above the leader's belong to earlier ties.
          filled += tree.key(best[filled]) <= leader ? 1 : 0;
        }
      }
    }
    return IntArrays.trim(best, size);
  }

  private int[] highestKeys(int count) {
    IntArrayList items = new IntArrayList(count);
    for (IntIterator all = tree.byKey(); items.size() < count && all.hasNext(); ) {
      checkCancelled.run();
      items.add(all.nextInt());
    }
    return items.toIntArray();
  }

  private int[] sortAll(IntComparator order) {
    int[] items = IntStream.range(0, bound).filter(item -> tree.key(item) >= 0).toArray();
    IntArrays.quickSort(items, order);
    return items;
  }

  private int compareKeys(int a, int b) {
    checkCancelled.run();
    return Double.compare(tree.key(b), tree.key(a));
  }

  private int compareKeysAndNames(int a, int b) {
    int byKey = compareKeys(a, b);
    return byKey != 0 ? byKey : byName.compare(a, b);
  }

  /** Whether {@link #rank} is cheap. If not, it starts with a sort. */
  boolean isSorted() {
    return sorted != null;
  }

  /** An item's rank, from 1. It costs O(log n) for each distinct key that nearly ties with it. */
  int rank(int item, TieRule ties) {
    SortedItems all = sortedItems();
    double leader = leaderOf(tree.key(item), all, ties);
    double floor = ties.floor(leader);
    int rank = 1 + all.count(other -> tree.key(other) > leader);
    // Rounding gives the members of a tie several keys. Within each key they are sorted by name.
    int next = all.firstAfter(other -> tree.key(other) > leader);
    while (next >= 0 && tree.key(next) >= floor) {
      double key = tree.key(next);
      rank +=
          all.count(
              other ->
                  tree.key(other) > key
                      || (tree.key(other) == key && byName.compare(other, item) < 0));
      rank -= all.count(other -> tree.key(other) > key);
      next = all.firstAfter(other -> tree.key(other) >= key);
    }
    return rank;
  }

  /** Climbs to a key that no higher one ties with. That one leads, and fixes the ties below it. */
  private double leaderOf(double key, SortedItems all, TieRule ties) {
    DoubleArrayList climbed = DoubleArrayList.of(key);
    while (true) {
      double reached = climbed.topDouble();
      int higher = all.lastOf(other -> tree.key(other) > reached);
      if (higher < 0 || ties.floor(tree.key(higher)) > reached) {
        break;
      }
      climbed.push(tree.key(higher));
    }
    double leader = climbed.popDouble();
    while (!climbed.isEmpty()) {
      double lower = climbed.popDouble();
      leader = lower < ties.floor(leader) ? lower : leader;
    }
    return leader;
  }

  /**
   * The same as {@link #rank}, for an order of which only a few ranks are asked. It sorts only if
   * they become many, or if a few passes over the items that rank as high do not settle the item's
   * tie.
   */
  int rankByCounting(int item, TieRule ties) {
    double key = tree.key(item);
    int passesLeft = isSorted() || ++countedRanks > MAX_COUNTED_RANKS ? 0 : MAX_COUNTING_PASSES;
    // As in leaderOf, climb to a key that no higher one ties with, and then descend tie by tie.
    double leader = key;
    for (double reached = TournamentTree.ABSENT; leader > reached && passesLeft-- > 0; ) {
      double lowest = leader;
      reached = leader;
      leader = highestKeyFrom(lowest, higher -> ties.floor(higher) <= lowest);
    }
    while (ties.floor(leader) > key && passesLeft-- > 0) {
      double floor = ties.floor(leader);
      leader = highestKeyFrom(key, lower -> lower < floor);
    }
    if (passesLeft < 0) {
      return rank(item, ties);
    }
    double highestInTie = leader;
    int[] rank = {1};
    tree.forEachFrom(
        ties.floor(leader),
        other ->
            rank[0] += tree.key(other) > highestInTie || byName.compare(other, item) < 0 ? 1 : 0);
    return rank[0];
  }

  /** The highest key that passes a test, or {@code lowest} if none above it does. */
  private double highestKeyFrom(double lowest, DoublePredicate test) {
    double[] highest = {lowest};
    tree.forEachFrom(
        Math.nextUp(lowest),
        item -> {
          checkCancelled.run();
          if (tree.key(item) > highest[0] && test.test(tree.key(item))) {
            highest[0] = tree.key(item);
          }
        });
    return highest[0];
  }

  private SortedItems sortedItems() {
    if (sorted == null) {
      sorted =
          new SortedItems(
              sortAll(this::compareKeysAndNames), tree.capacity(), this::compareKeysAndNames);
    }
    SortedItems all = sorted;
    // Inserts compare, so all that is out of order must leave first.
    unsorted.forEach(all::remove);
    unsorted.intStream().filter(item -> tree.key(item) >= 0).forEach(all::insert);
    unsorted = new IntOpenHashSet();
    return all;
  }
}
