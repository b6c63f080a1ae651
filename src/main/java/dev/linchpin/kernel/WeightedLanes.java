package dev.linchpin.kernel;

import dev.linchpin.graph.Arcs;

/**
 * The lane kernel for graphs with lengths or copies, and measures that ignore distance.
 *
 * <p>It finds all lanes' {@link Distances}, orders their {@link Steps}, and then counts paths along
 * the steps and hands shares back along them. 24 bytes a node and lane. Not thread-safe.
 */
final class WeightedLanes {
  private static final double[] NO_ARCS = new double[0];

  private final Distances distances = new Distances();
  private final Steps steps = new Steps();
  private final Rows rows;
  private final long memory;

  WeightedLanes(long memory) {
    this.memory = memory;
    rows = new Rows(memory);
  }

  Attempt sweep(Sweep sweep, int first, int lanes, Tally tally) {
    int count = distances.order(sweep, first, lanes);
    long left = memory - 24L * count * (Rows.widthFor(lanes) + 1);
    if (left < 0) {
      return Attempt.TOO_LARGE;
    }
    if (!distances.search(sweep, first, lanes)) {
      return Attempt.SCATTERED;
    }
    if (!steps.list(distances, count, sweep.graph().in(), left)) {
      return Attempt.TOO_LARGE;
    }
    rows.reset(count, count, sweep.weights(), first, lanes);
    rows.clearCounts(0, count);
    for (int lane = 0; lane < lanes; lane++) {
      rows.start(distances.row(sweep.sources()[first + lane]), lane);
    }
    Arcs in = sweep.graph().in();
    int[] s = steps.steps;
    for (int i = 0; i < steps.end; i += Steps.INTS) {
      rows.carry(s[i], s[i + 1], s[i + 2], in.copies(s[i + 3]));
    }
    if (rows.overflowed(count)) {
      return Attempt.OVERFLOW;
    }
    backward(sweep, tally);
    // A source lies inside none of its own paths.
    for (int lane = 0; lane < lanes; lane++) {
      rows.clearSum(distances.row(sweep.sources()[first + lane]), lane);
    }
    for (int row = 0; row < count; row++) {
      rows.credit(row, distances.node(row), 1, tally);
    }
    return Attempt.DONE;
  }

  private void backward(Sweep sweep, Tally tally) {
    Arcs in = sweep.graph().in();
    boolean stress = tally.measure().kind() == Measure.Kind.STRESS;
    boolean edges = tally.measure().kind() == Measure.Kind.EDGES;
    double[] arcScores = edges ? tally.scoresOf(in, !sweep.reversed()) : NO_ARCS;
    int[] s = steps.steps;
    for (int i = steps.end - Steps.INTS; i >= 0; i -= Steps.INTS) {
      rows.share(s[i + 1], s[i + 2], sweep.targets()[distances.node(s[i + 1])], !stress);
      int copies = in.copies(s[i + 3]);
      rows.hand(s[i], copies);
      if (edges) {
        arcScores[s[i + 3]] += copies * rows.flow(s[i]);
      }
    }
  }
}
