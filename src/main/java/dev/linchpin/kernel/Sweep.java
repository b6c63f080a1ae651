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
 * @param targets the weight of each target, by node
 */
public record Sweep(
    Graph graph,
    boolean reversed,
    int from,
    int to,
    int[] sources,
    double[] weights,
    double[] targets) {

  /** How many arcs the range has. */
  public int arcs() {
    return graph.out().start(to) - graph.out().start(from);
  }
}
