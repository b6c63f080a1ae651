package dev.linchpin.pairs.search;

import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.graph.GraphChanges;
import dev.linchpin.graph.search.DistanceHeap;
import java.util.Arrays;

/**
 * Lower bounds on distances, from each node's distance to a few far-apart nodes and the triangle
 * inequality. This is the ALT method of Goldberg and Harrelson. A landmark takes 4 bytes a node, or
 * 8 if directed.
 *
 * <p>The bounds need only that no arc is shorter than the difference of its ends' values. Deletes
 * and longer weights keep that true, so only inserts and shorter weights need a {@link #repair}.
 */
public final class Landmarks {
  private static final int MAX_COUNT = 32;

  /** How many of them steer one pair's searches. More would cost more time than they save nodes. */
  private static final int ACTIVE = 12;

  /** The value of a node that is too far for an int, or cannot be reached. */
  private static final int FAR = (1 << 30) - 1;

  private final DynamicGraph graph;
  private final int count;

  /**
   * Values per node. The first {@link #count} columns hold the distances from the landmarks. In a
   * directed graph as many more hold the distances to them.
   */
  private final int columns;

  /**
   * Lengths lose this many low bits, so that distances fit an int. That only weakens the bounds.
   */
  private final int shift;

  private final DistanceHeap heap = new DistanceHeap();
  private int[] values = new int[0];

  /**
   * Chooses each landmark as far as possible from those before it.
   *
   * @param count what {@link #affordableCount} allows
   * @param seeds nodes of the components that deserve landmarks; at least one
   * @param typicalDistance about how long a long path is
   */
  public Landmarks(
      DynamicGraph graph, int count, int[] seeds, long typicalDistance, Runnable checkCancelled) {
    this.graph = graph;
    this.count = count;
    columns = graph.directed() ? 2 * count : count;
    shift = Math.max(0, Math.min(31, Long.SIZE - Long.numberOfLeadingZeros(typicalDistance) - 25));
    grow();
    for (int landmark = 0; landmark < count; landmark++) {
      checkCancelled.run();
      int seed = firstUnreached(seeds, landmark);
      if (seed >= 0) {
        // A seed lies anywhere, so it only shows the way to the rim of its component.
        place(landmark, seed);
      }
      place(landmark, seed >= 0 ? farthest(landmark, landmark + 1) : farthest(0, landmark));
    }
  }

  /** How many landmarks fit so many bytes, and one array with room to grow. 0 if too few do. */
  public static int affordableCount(DynamicGraph graph, long bytes) {
    long valuesPerLandmark = (graph.directed() ? 2L : 1L) * graph.nodeBound();
    long count = Math.min(bytes / Integer.BYTES, Integer.MAX_VALUE / 4 * 3) / valuesPerLandmark;
    return count < ACTIVE ? 0 : (int) Math.min(MAX_COUNT, count);
  }

  /**
   * Lower bounds on the distance between any node and the nearest of some others. Reusable, and not
   * thread-safe.
   */
  public final class Goal {
    /**
     * For each column, two bounds of which a node's distance is at least {@code plus + value} and
     * {@code minus − value}.
     */
    private final int[] plus = new int[columns];

    private final int[] minus = new int[columns];
    private final boolean towards;

    private Goal(boolean towards) {
      this.towards = towards;
    }

    /** Empties the goal. At least one node must be added next. */
    public void clear() {
      Arrays.fill(plus, FAR);
      Arrays.fill(minus, FAR);
    }

    /** Adds a way to the goal: through this node, and then so much farther. */
    public void add(int node, long beyond) {
      int rest = (int) Math.min(FAR, beyond >> shift);
      for (int i = 0; i < columns; i++) {
        int value = values[node * columns + i];
        // d(L,b) − d(L,a) and d(a,L) − d(b,L) bound d(a,b). Without directions a column is both.
        boolean goalIsMinuend = towards == i < count;
        plus[i] = Math.min(plus[i], graph.directed() && goalIsMinuend ? -FAR : rest - value);
        minus[i] = Math.min(minus[i], graph.directed() && !goalIsMinuend ? -FAR : rest + value);
      }
    }

    /** A length that no path between a node and the goal is below. */
    public long lowerBound(int node) {
      int[] all = values;
      int first = node * plus.length;
      int fromPlus = 0;
      int fromMinus = 0;
      for (int i = 0; i < plus.length; i++) {
        fromPlus = Math.max(fromPlus, plus[i] + all[first + i]);
        fromMinus = Math.max(fromMinus, minus[i] - all[first + i]);
      }
      return (long) Math.max(fromPlus, fromMinus) << shift;
    }
  }

  /** Steers the searches of one pair, by the few landmarks that bound its distance best. */
  final class Potential {
    private final int[] all = values;
    private final int[] activeColumns = new int[ACTIVE];

    /** With this sign, a column's value never rises by more than the length of an arc. */
    private final int[] signs = new int[ACTIVE];

    private final int[] atSource = new int[ACTIVE];
    private final int[] atTarget = new int[ACTIVE];

    Potential(int source, int target) {
      // Each column's bound, above its number and a bit for a negative sign.
      long[] ranked = new long[columns];
      for (int column = 0; column < columns; column++) {
        int rise = all[target * columns + column] - all[source * columns + column];
        boolean negative = graph.directed() ? column >= count : rise < 0;
        ranked[column] = (long) (negative ? -rise : rise) << 32 | column << 1 | (negative ? 1 : 0);
      }
      Arrays.sort(ranked);
      for (int i = 0; i < ACTIVE; i++) {
        int choice = (int) ranked[columns - 1 - i];
        activeColumns[i] = choice >> 1;
        signs[i] = (choice & 1) == 0 ? 1 : -1;
        atSource[i] = signs[i] * all[source * columns + activeColumns[i]];
        atTarget[i] = signs[i] * all[target * columns + activeColumns[i]];
      }
    }

    /** A bound on a node's distance to the target, less one on its distance from the source. */
    long of(int node) {
      int first = node * columns;
      int toTarget = 0;
      int fromSource = 0;
      for (int i = 0; i < ACTIVE; i++) {
        int value = signs[i] * all[first + activeColumns[i]];
        toTarget = Math.max(toTarget, atTarget[i] - value);
        fromSource = Math.max(fromSource, value - atSource[i]);
      }
      return (long) (toTarget - fromSource) << shift;
    }
  }

  /** A goal that paths lead to, or else one that they come from. */
  public Goal goal(boolean towards) {
    return new Goal(towards);
  }

  /** Lowers the values that some changes have made too high. The graph already has the changes. */
  public void repair(GraphChanges changes, Runnable checkCancelled) {
    grow();
    // A reused number still has the values of the node that left, and they would spread.
    for (int node : changes.renamedNodes()) {
      Arrays.fill(values, node * columns, (node + 1) * columns, FAR);
    }
    EdgeEdits edits = changes.edits();
    for (int column = 0; column < columns; column++) {
      // Between columns, a repair for the opposite changes can still make all of them valid.
      checkCancelled.run();
      boolean alongArcs = column < count;
      DynamicAdjacency incoming = alongArcs ? graph.in() : graph.out();
      for (int node : changes.renamedNodes()) {
        for (int arc = incoming.start(node); arc < incoming.end(node); arc++) {
          relax(column, incoming.head(arc), node, incoming.length(arc));
        }
      }
      for (int i = 0; i < edits.count(); i++) {
        if (edits.length(i) > 0 && alongArcs) {
          relax(column, edits.source(i), edits.target(i), edits.length(i));
        }
        if (edits.length(i) > 0 && !(alongArcs && graph.directed())) {
          relax(column, edits.target(i), edits.source(i), edits.length(i));
        }
      }
      propagate(column);
    }
  }

  private void grow() {
    int known = values.length;
    if (known < graph.nodeBound() * columns) {
      values = Arrays.copyOf(values, (graph.nodeBound() + graph.nodeBound() / 16) * columns);
      Arrays.fill(values, known, values.length, FAR);
    }
  }

  /** Fills a landmark's columns with the distances from and to a node. */
  private void place(int landmark, int origin) {
    for (int column = landmark; column < columns; column += count) {
      for (int at = column; at < values.length; at += columns) {
        values[at] = FAR;
      }
      values[origin * columns + column] = 0;
      heap.add(0, origin);
      propagate(column);
    }
  }

  /** Dijkstra's algorithm, from the nodes in the heap. */
  private void propagate(int column) {
    DynamicAdjacency arcs = column < count ? graph.out() : graph.in();
    while (!heap.isEmpty()) {
      long distance = heap.minDistance();
      int node = heap.removeMin();
      if (distance == values[node * columns + column]) {
        for (int arc = arcs.start(node), end = arcs.end(node); arc < end; arc++) {
          relax(column, node, arcs.head(arc), arcs.length(arc));
        }
      }
    }
  }

  private void relax(int column, int from, int to, long length) {
    long distance = values[from * columns + column] + (length >> shift);
    if (distance < values[to * columns + column]) {
      values[to * columns + column] = (int) distance;
      heap.add(distance, to);
    }
  }

  /** A seed that none of the first landmarks reaches, or -1. Such seeds get at most half of all. */
  private int firstUnreached(int[] seeds, int landmarks) {
    for (int seed : seeds) {
      if (landmarks < count / 2 && nearest(seed, 0, landmarks) == FAR) {
        return seed;
      }
    }
    return -1;
  }

  /** The node that is farthest from a range of landmarks, among those that they reach. */
  private int farthest(int firstLandmark, int endLandmark) {
    int farthest = 0;
    int greatest = -1;
    for (int node = 0; node < graph.nodeBound(); node++) {
      int distance = nearest(node, firstLandmark, endLandmark);
      if (distance > greatest && distance < FAR) {
        greatest = distance;
        farthest = node;
      }
    }
    return farthest;
  }

  /**
   * A node's distance from a range of landmarks, in the longer of the two directions. So a dead end
   * of one-way streets, which would be a useless landmark, counts as not reached.
   */
  private int nearest(int node, int firstLandmark, int endLandmark) {
    int least = FAR;
    for (int at = node * columns + firstLandmark; at < node * columns + endLandmark; at++) {
      least = Math.min(least, Math.max(values[at], values[at + columns - count]));
    }
    return least;
  }
}
