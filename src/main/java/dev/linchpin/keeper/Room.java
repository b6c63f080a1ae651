package dev.linchpin.keeper;

import dev.linchpin.Options;

/**
 * The heap that the graphs of some keepers share. When it is full they refuse to grow, since
 * running out of memory would make a job restart for ever. Not thread-safe.
 *
 * <p>The figures are for the whole process: the keeper, its journal, a delta in transit, and the
 * replicas with their working arrays.
 */
public final class Room {
  /** The most rows, and the most nodes, that the arrays of one graph can number. */
  static final int MOST = 250_000_000;

  private static final int NODE = 300;
  private static final int ROW = 100;
  private static final int WEIGHT = 100;
  private static final int TIME = 30;
  private static final int ID = 100;
  private static final int CHAR = 4;

  private final long bytes;
  private long used;

  Room(long bytes) {
    this.bytes = bytes;
  }

  /** Three quarters of this process's heap. */
  public static Room ofHeap() {
    return new Room(Runtime.getRuntime().maxMemory() / 4 * 3);
  }

  /** The bytes that a graph needs. */
  static long estimate(Options options, long nodes, long rows, long ids, long chars) {
    int row = ROW + (options.weighted() ? WEIGHT : 0) + (options.window() == null ? 0 : TIME);
    return nodes * NODE + rows * row + ids * ID + chars * CHAR;
  }

  void claim(long more) {
    used += more;
  }

  boolean isFull() {
    return used >= bytes;
  }

  long megabytes() {
    return bytes >> 20;
  }
}
