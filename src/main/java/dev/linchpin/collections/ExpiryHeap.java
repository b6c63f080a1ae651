package dev.linchpin.collections;

import java.util.function.IntConsumer;

/**
 * A 4-ary min-heap of rows by their time, which finds the next row to leave a window. Any row can
 * be updated or removed in O(log rows). Takes 16 bytes a row.
 */
public final class ExpiryHeap {
  private static final int ARITY = 4;

  private final LongColumn timeAt = new LongColumn();
  private final IntColumn rowAt = new IntColumn();
  private final IntColumn positionOfRow = new IntColumn();
  private int size;

  public long time(int row) {
    return timeAt.get(positionOfRow.get(row));
  }

  /** The row with the earliest time, or -1. */
  public int oldest() {
    return size == 0 ? -1 : rowAt.get(0);
  }

  public void add(int row, long time) {
    sift(size++, row, time);
  }

  public void update(int row, long time) {
    sift(positionOfRow.get(row), row, time);
  }

  public void remove(int row) {
    int position = positionOfRow.get(row);
    size--;
    if (position < size) {
      sift(position, rowAt.get(size), timeAt.get(size));
    }
  }

  /** Visits the rows whose time is at most {@code time}, in O(rows visited). */
  public void forEachRowUpTo(long time, IntConsumer action) {
    visit(0, time, action);
  }

  private void visit(int position, long time, IntConsumer action) {
    if (position < size && timeAt.get(position) <= time) {
      action.accept(rowAt.get(position));
      for (int child = 1; child <= ARITY; child++) {
        visit(ARITY * position + child, time, action);
      }
    }
  }

  /** Moves a vacant position up or down until the row belongs there, and puts the row in. */
  private void sift(int hole, int row, long time) {
    while (hole > 0 && timeAt.get((hole - 1) / ARITY) > time) {
      hole = fillFrom((hole - 1) / ARITY, hole);
    }
    for (int child = oldestChild(hole);
        child >= 0 && timeAt.get(child) < time;
        child = oldestChild(hole)) {
      hole = fillFrom(child, hole);
    }
    put(hole, row, time);
  }

  private int oldestChild(int parent) {
    int oldest = -1;
    long earliest = Long.MAX_VALUE;
    for (int child = ARITY * parent + 1; child <= ARITY * parent + ARITY && child < size; child++) {
      long time = timeAt.get(child);
      if (time < earliest) {
        earliest = time;
        oldest = child;
      }
    }
    return oldest;
  }

  /** Moves an entry into the hole, and returns the position that is vacant now. */
  private int fillFrom(int position, int hole) {
    put(hole, rowAt.get(position), timeAt.get(position));
    return position;
  }

  private void put(int position, int row, long time) {
    timeAt.set(position, time);
    rowAt.set(position, row);
    positionOfRow.set(row, position);
  }
}
