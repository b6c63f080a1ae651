package dev.linchpin.kernel;

import dev.linchpin.graph.Arcs;

/**
 * The scalar twin of the lane kernel: Brandes' two passes, one source at a time.
 *
 * <p>It serves every measure and graph. A source whose path counts near the range of a double is
 * counted again as a mantissa and an exponent, after Hua et al. O(m) time a source, or O(m log n)
 * with lengths; 32 bytes a node. Not thread-safe.
 */
final class Scalar {
  /** Above this a path count is unsafe to divide by. */
  static final double LARGEST_COUNT = 0x1p900;

  private static final double[] NO_ARCS = new double[0];

  private final Search search = new Search();
  private double[] shares = new double[0];
  private int[] exponents = new int[0];

  void sweep(Sweep sweep, int index, Tally tally) {
    Measure measure = tally.measure();
    int source = sweep.sources()[index];
    double weight = sweep.weights()[index];
    search.run(sweep.graph().out(), source, measure.cutoff());
    if (shares.length < search.order.length) {
      shares = new double[search.order.length];
      exponents = new int[search.order.length];
    }
    if (measure.creditsEnds()) {
      for (int i = 1; i < search.reached; i++) {
        int v = search.order[i];
        tally.addEnds(sweep, source, v, weight * sweep.targets()[v], (double) search.distance(v));
      }
    }
    if (measure.kind() != Measure.Kind.DISTANCES) {
      boolean wide = measure.kind() != Measure.Kind.STRESS && overflowed();
      if (wide) {
        countWide(sweep.graph().in());
      }
      backward(sweep, weight, tally, wide);
    }
  }

  private boolean overflowed() {
    for (int i = 0; i < search.reached; i++) {
      if (search.counts[search.order[i]] > LARGEST_COUNT) {
        return true;
      }
    }
    return false;
  }

  /** Leaves each count as a mantissa from 1 to 2, times two to its exponent. */
  private void countWide(Arcs in) {
    long[] distances = search.distances;
    double[] counts = search.counts;
    exponents[search.order[0]] = 0;
    for (int i = 1; i < search.reached; i++) {
      int w = search.order[i];
      double sum = 0;
      int exponent = 0;
      for (int arc = in.start(w); arc < in.end(w); arc++) {
        int v = in.head(arc);
        if (distances[v] == distances[w] - in.length(arc)) {
          int common = Math.max(exponent, exponents[v]);
          sum =
              Math.scalb(sum, exponent - common)
                  + Math.scalb(counts[v] * in.copies(arc), exponents[v] - common);
          exponent = common;
        }
      }
      int excess = Math.getExponent(sum);
      counts[w] = Math.scalb(sum, -excess);
      exponents[w] = exponent + excess;
    }
  }

  /** A node's share is its own weight as a target plus its dependency, per path that reaches it. */
  private void backward(Sweep sweep, double weight, Tally tally, boolean wide) {
    Measure measure = tally.measure();
    Arcs out = sweep.graph().out();
    boolean edges = measure.kind() == Measure.Kind.EDGES;
    boolean stress = measure.kind() == Measure.Kind.STRESS;
    double[] arcScores = edges ? tally.scoresOf(out, sweep.reversed()) : NO_ARCS;
    long[] distances = search.distances;
    for (int i = search.reached - 1; i >= (edges ? 0 : 1); i--) {
      int v = search.order[i];
      long distance = distances[v];
      double count = search.counts[v];
      double sum = 0;
      for (int arc = out.start(v), end = out.end(v); arc < end; arc++) {
        int w = out.head(arc);
        if (distances[w] == distance + out.length(arc)) {
          double share = shares[w] * out.copies(arc);
          if (wide) {
            share = Math.scalb(share, exponents[v] - exponents[w]);
          }
          sum += share;
          if (edges) {
            arcScores[arc] += count * share;
          }
        }
      }
      double stretch = measure.scaled() ? (double) distance : 1;
      double own = weight * sweep.targets()[v];
      shares[v] = sum + (stress ? own : own / (count * stretch));
      if (sum > 0) {
        double dependency = count * sum * stretch;
        tally.scores()[v] += dependency;
        if (measure.squares()) {
          tally.seconds()[v] += dependency * dependency;
        }
      }
    }
  }
}
