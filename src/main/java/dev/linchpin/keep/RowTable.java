package dev.linchpin.keep;

import dev.linchpin.Options;
import dev.linchpin.WeightFrom;
import dev.linchpin.codec.PageReader;
import dev.linchpin.codec.PageWriter;
import dev.linchpin.collections.ExpiryHeap;
import dev.linchpin.collections.IntColumn;
import dev.linchpin.collections.IntLinkedLists;
import dev.linchpin.collections.NameIndex;
import dev.linchpin.keep.weights.DecimalWeight;
import dev.linchpin.keep.weights.WeightColumn;
import dev.linchpin.keep.weights.WeightSum;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The stored inserts. A row has an edge, a weight, an optional id, and under a window a time.
 *
 * <p>Rows with different ids may share an edge. Unless rows are counted or summed, an edge has at
 * most one row without an id. Such a row is put first in the edge's list, so that it is found in
 * constant time.
 */
final class RowTable extends PagedTable {
  /** An edge with more rows than this caches what a scan of them finds. */
  private static final int MAX_UNCACHED_ROWS = 16;

  private final Options options;
  private final IntColumn edgeOfRow = new IntColumn();
  private final IntLinkedLists rowsOfEdge = new IntLinkedLists();
  private final NameIndex ids = new NameIndex();
  private final WeightColumn weights = new WeightColumn();
  private final Int2ObjectOpenHashMap<EffectiveWeight> cachedWeights =
      new Int2ObjectOpenHashMap<>(0);
  private final @Nullable ExpiryHeap expiry;

  /** Whether an edge weighs the sum of its rows. A count is the sum of rows that weigh 1. */
  final boolean sumsWeights;

  /** If weights are summed, the sum of each edge that has several rows. */
  private final Int2ObjectOpenHashMap<WeightSum> sums = new Int2ObjectOpenHashMap<>(0);

  /** The rows, oldest first, of each edge of which a late delete has left many. */
  private final Int2ObjectOpenHashMap<IntSortedSet> rowsByTime = new Int2ObjectOpenHashMap<>(0);

  RowTable(Options options) {
    super(ROW_TABLE_ID);
    this.options = options;
    expiry = options.window() == null ? null : new ExpiryHeap();
    sumsWeights = options.weightFrom() != WeightFrom.FIELD;
  }

  /** The row with this id, or if the id is null the edge's first row if that has none. Else -1. */
  int find(@Nullable String id, int edge) {
    if (id != null) {
      return ids.find(id);
    }
    int first = edge < 0 ? -1 : first(edge);
    return first >= 0 && id(first) == null ? first : -1;
  }

  /** An edge's first row, or -1. */
  int first(int edge) {
    return rowsOfEdge.first(edge);
  }

  /** The next row of the same edge, or -1. */
  int next(int row) {
    return rowsOfEdge.next(row);
  }

  int edge(int row) {
    return edgeOfRow.get(row);
  }

  @Nullable String id(int row) {
    return ids.nameOf(row);
  }

  NameIndex ids() {
    return ids;
  }

  DecimalWeight weight(int row) {
    return weights.get(row);
  }

  /** The latest time at which the row was inserted, or 0 without a window. */
  long time(int row) {
    return expiry == null ? 0 : expiry.time(row);
  }

  /** The row that expires first, or -1. */
  int oldest() {
    return expiry == null ? -1 : expiry.oldest();
  }

  /** The rows that have expired once the window's horizon reaches this time. */
  void forEachRowUpTo(long time, IntConsumer action) {
    if (expiry != null) {
      expiry.forEachRowUpTo(time, action);
    }
  }

  /**
   * Gives each of an edge's rows that is not later than a time to an action, which must remove it.
   * Takes amortised O(log rows) for each such row, however many later ones stay.
   */
  void drainUpTo(int edge, long time, IntConsumer remove) {
    IntSortedSet sorted = rowsByTime.get(edge);
    if (sorted != null) {
      while (!sorted.isEmpty() && time(sorted.firstInt()) <= time) {
        remove.accept(sorted.firstInt());
      }
      return;
    }
    int staying = 0;
    for (int row = first(edge), next; row >= 0; row = next) {
      next = next(row);
      if (time(row) <= time) {
        remove.accept(row);
      } else {
        staying++;
      }
    }
    if (staying > MAX_UNCACHED_ROWS) {
      sorted = new IntRBTreeSet((IntComparator) this::compareByTime);
      for (int row = first(edge); row >= 0; row = next(row)) {
        sorted.add(row);
      }
      rowsByTime.put(edge, sorted);
    }
  }

  private int compareByTime(int one, int other) {
    int order = Long.compare(time(one), time(other));
    return order != 0 ? order : Integer.compare(one, other);
  }

  void add(int edge, @Nullable String id, DecimalWeight weight, long time) {
    initialize(allocateSlot(), edge, id, weight, time);
  }

  /** Moves a row's time forward, never back. */
  void advanceTime(int row, long time) {
    if (expiry != null && time > expiry.time(row)) {
      unsort(row);
      expiry.update(row, time);
      sort(row);
      markDirty(row);
    }
  }

  void setEdgeAndWeight(int row, int edge, DecimalWeight weight) {
    unlink(row);
    link(row, edge, weight);
    markDirty(row);
  }

  void remove(int row) {
    unlink(row);
    ids.remove(row);
    if (expiry != null) {
      expiry.remove(row);
    }
    freeSlot(row);
  }

  /** Combines an edge's current rows. Returns null if it has none. */
  @Nullable EffectiveWeight effectiveWeight(int edge) {
    int first = first(edge);
    if (first < 0) {
      return null;
    }
    if (sumsWeights && next(first) >= 0) {
      return EffectiveWeight.of(sums.get(edge).toWeight(), 1);
    }
    if (next(first) < 0 || !(options.weighted() || options.countParallelEdges())) {
      return EffectiveWeight.of(weight(first), 1);
    }
    EffectiveWeight effective =
        cachedWeights.containsKey(edge) ? cachedWeights.get(edge) : scanRows(edge, first);
    return options.countParallelEdges() ? effective : EffectiveWeight.of(effective.weight(), 1);
  }

  /** The sum of the weights of an edge, which may be -1. Only if weights are summed. */
  WeightSum sum(int edge) {
    int first = edge < 0 ? -1 : first(edge);
    if (first < 0) {
      return WeightSum.ZERO;
    }
    return next(first) < 0 ? WeightSum.ZERO.plus(weight(first)) : sums.get(edge);
  }

  private EffectiveWeight scanRows(int edge, int first) {
    EffectiveWeight effective = EffectiveWeight.of(weight(first), 1);
    int scanned = 1;
    for (int row = next(first); row >= 0; row = next(row), scanned++) {
      effective = effective.withRow(weight(row), options.strength());
    }
    if (scanned > MAX_UNCACHED_ROWS) {
      cachedWeights.put(edge, effective);
    }
    return effective;
  }

  private void initialize(int row, int edge, @Nullable String id, DecimalWeight weight, long time) {
    if (id != null) {
      ids.put(row, id);
    }
    if (expiry != null) {
      expiry.add(row, time);
    }
    link(row, edge, weight);
  }

  private void link(int row, int edge, DecimalWeight weight) {
    if (sumsWeights && first(edge) >= 0) {
      sums.put(edge, sum(edge).plus(weight));
    }
    edgeOfRow.set(row, edge);
    weights.set(row, weight);
    rowsOfEdge.insert(edge, id(row) == null ? -1 : first(edge), row);
    sort(row);
    if (!cachedWeights.isEmpty() && cachedWeights.containsKey(edge)) {
      cachedWeights.put(edge, cachedWeights.get(edge).withRow(weight, options.strength()));
    }
  }

  private void unlink(int row) {
    int edge = edge(row);
    rowsOfEdge.remove(edge, row);
    unsort(row);
    if (sumsWeights && first(edge) >= 0) {
      WeightSum before = sums.remove(edge);
      if (next(first(edge)) >= 0) {
        sums.put(edge, before.minus(weight(row)));
      }
    }
    if (!cachedWeights.isEmpty() && cachedWeights.containsKey(edge)) {
      EffectiveWeight remaining = cachedWeights.get(edge).withoutRow(weight(row));
      if (remaining == null) {
        cachedWeights.remove(edge);
      } else {
        cachedWeights.put(edge, remaining);
      }
    }
  }

  private void sort(int row) {
    IntSortedSet sorted = rowsByTime.isEmpty() ? null : rowsByTime.get(edge(row));
    if (sorted != null) {
      sorted.add(row);
    }
  }

  private void unsort(int row) {
    IntSortedSet sorted = rowsByTime.isEmpty() ? null : rowsByTime.get(edge(row));
    if (sorted != null && sorted.remove(row) && sorted.isEmpty()) {
      rowsByTime.remove(edge(row));
    }
  }

  @Override
  void writeSlot(int row, PageWriter out) {
    // A row and its edge usually have close numbers, so the difference makes a shorter varint.
    out.writeLong(edge(row) - row).writeString(id(row));
    weight(row).write(out);
    out.writeLong(time(row));
  }

  @Override
  void readSlot(int row, PageReader in) {
    initialize(
        row, row + in.readInt(), in.readNullableString(), DecimalWeight.read(in), in.readLong());
  }
}
