package dev.linchpin.kernel;

import dev.linchpin.graph.Graph;

/**
 * The pairs from some sources to all targets. A pair counts its two weights' product.
 *
 * @param graph the graph, already turned round if {@code reversed}
 * @param reversed whether the sources here are the targets of the real pairs
 * @param from the first node of a range that holds the sources, and that no arc leaves
 * @param to one past its last node
 * @param sources distinct nodes; those next to each other in this list should lie close together
 * @param weights the weight of each source, in the same order
 * @param delays empty, or by how many levels each source starts late, in the same order. That
 *     changes no result, but only a measure that {@link Measure#ignoresDistance} may have any
 * @param targets the weight of each target, by node
 * @param turns empty, or for each node of the range the group of sources that sweeps for it, else
 *     {@link #NO_TURN}. Without directions, a pair of two sources then counts only in the earlier
 *     group, twice, so later groups have ever fewer targets to search for
 */
public record Sweep(
    Graph graph,
    boolean reversed,
    int from,
    int to,
    int[] sources,
    double[] weights,
    int[] delays,
    double[] targets,
    int[] turns) {

  /** The turn of a node that is no source. */
  public static final int NO_TURN = -1;

  /** No source starts later than this. */
  public static final int LONGEST_DELAY = Kernel.GROUP - 1;

  int delay(int index) {
    return delays.length == 0 ? 0 : delays[index];
  }

  /** This sweep as one group of sources sees it, with its targets' weights put in {@code room}. */
  Sweep inTurn(int turn, double[] room) {
    for (int v = from; v < to; v++) {
      int own = turns[v - from];
      room[v] = own == NO_TURN ? targets[v] : targets[v] * (1 + Integer.signum(own - turn));
    }
    return new Sweep(graph, reversed, from, to, sources, weights, delays, room, new int[0]);
  }

  /** How many arcs the range has. */
  public int arcs() {
    return graph.out().start(to) - graph.out().start(from);
  }
}
