package dev.linchpin.graph.search;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * The nodes that a breadth-first search has reached, without their distances. It takes one bit for
 * each node of the graph, which stays in the cache, and is reset at the cost of what it holds.
 */
public final class BfsQueue {
  private long[] reached = new long[0];
  private final IntArrayList nodes = new IntArrayList();
  private int taken;

  /** Forgets the last search. */
  public BfsQueue reset(int nodeBound) {
    if (reached.length <= nodeBound / Long.SIZE) {
      reached = new long[(nodeBound + nodeBound / 8) / Long.SIZE + 1];
    } else {
      for (int i = 0; i < nodes.size(); i++) {
        reached[nodes.getInt(i) >>> 6] = 0;
      }
    }
    nodes.clear();
    taken = 0;
    return this;
  }

  public boolean contains(int node) {
    return (reached[node >>> 6] >>> node & 1) != 0;
  }

  /** Queues a node that has not been reached before. */
  public void add(int node) {
    reached[node >>> 6] |= 1L << node;
    nodes.add(node);
  }

  /** How many nodes have been reached, whether taken or not. */
  public int size() {
    return nodes.size();
  }

  /** All nodes that have been reached. */
  public IntStream stream() {
    return nodes.intStream();
  }

  /** Whether every node has been taken. */
  public boolean isExhausted() {
    return taken == nodes.size();
  }

  /** The node that {@link #take} will return. */
  public int peek() {
    return nodes.getInt(taken);
  }

  public int take() {
    return nodes.getInt(taken++);
  }
}
