package dev.linchpin.kernel;

import static dev.linchpin.kernel.Rows.COUNTS;
import static dev.linchpin.kernel.Rows.SPECIES;
import static dev.linchpin.kernel.Rows.STEP;
import static dev.linchpin.kernel.Rows.TINY;
import static dev.linchpin.kernel.Rows.WEIGHTS;
import static dev.linchpin.kernel.Rows.ones;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * The arithmetic of {@link Rows} for betweenness on the widest rows, with a row held in four
 * registers. This is where the time goes.
 *
 * <p>Each method loops over visits itself. That makes it too large for the compiler to inline, so
 * it is compiled once, early, and stays compiled whatever happens to its callers.
 */
final class WideRows {
  static final int WIDTH = 4 * STEP;

  private WideRows() {}

  /** Counts the paths of those visits that have rows. */
  static void forward(Rows rows, Levels levels, int first, int last) {
    double[] c = rows.cells;
    int[] parents = levels.parents;
    for (int visit = first; visit != last; visit++) {
      int row = levels.rows[visit];
      if (row == Levels.NO_ROW) {
        continue;
      }
      DoubleVector v0 = DoubleVector.zero(SPECIES);
      DoubleVector v1 = DoubleVector.zero(SPECIES);
      DoubleVector v2 = DoubleVector.zero(SPECIES);
      DoubleVector v3 = DoubleVector.zero(SPECIES);
      int i = levels.bounds[visit];
      int end = levels.bounds[visit + 1];
      do {
        int at = COUNTS + parents[i] * WIDTH;
        v0 = v0.add(fromArray(SPECIES, c, at));
        v1 = v1.add(fromArray(SPECIES, c, at + STEP));
        v2 = v2.add(fromArray(SPECIES, c, at + 2 * STEP));
        v3 = v3.add(fromArray(SPECIES, c, at + 3 * STEP));
      } while (++i != end);
      int mask = levels.masks[visit];
      int to = COUNTS + row * WIDTH;
      v0.mul(fromArray(SPECIES, c, ones(mask))).intoArray(c, to);
      v1.mul(fromArray(SPECIES, c, ones(mask >>> STEP))).intoArray(c, to + STEP);
      v2.mul(fromArray(SPECIES, c, ones(mask >>> 2 * STEP))).intoArray(c, to + 2 * STEP);
      v3.mul(fromArray(SPECIES, c, ones(mask >>> 3 * STEP))).intoArray(c, to + 3 * STEP);
    }
  }

  /**
   * Hands the shares of some visits of one level up to their parents, and scores their nodes.
   *
   * @param stretch divides the targets' weights, and multiplies the scores
   */
  static void backward(
      Rows rows,
      Levels levels,
      int first,
      int last,
      double[] targets,
      double stretch,
      Tally tally) {
    double[] c = rows.cells;
    int sums = rows.sums;
    int ring = rows.ring;
    int[] parents = levels.parents;
    double[] scores = tally.scores();
    double[] squares = tally.seconds();
    double shrink = 1 / stretch;
    DoubleVector tiny = DoubleVector.broadcast(SPECIES, TINY);
    DoubleVector w0 = fromArray(SPECIES, c, WEIGHTS);
    DoubleVector w1 = fromArray(SPECIES, c, WEIGHTS + STEP);
    DoubleVector w2 = fromArray(SPECIES, c, WEIGHTS + 2 * STEP);
    DoubleVector w3 = fromArray(SPECIES, c, WEIGHTS + 3 * STEP);
    for (int visit = first; visit != last; visit++) {
      int node = levels.nodes[visit];
      int row = levels.rows[visit];
      if (row == Levels.NO_ROW && targets[node] == 0) {
        continue;
      }
      int begin = levels.bounds[visit];
      int end = levels.bounds[visit + 1];
      DoubleVector target = DoubleVector.broadcast(SPECIES, targets[node] * shrink);
      DoubleVector v0 = tiny;
      DoubleVector v1 = tiny;
      DoubleVector v2 = tiny;
      DoubleVector v3 = tiny;
      if (row == Levels.NO_ROW) {
        int i = begin;
        do {
          int at = COUNTS + parents[i] * WIDTH;
          v0 = v0.add(fromArray(SPECIES, c, at));
          v1 = v1.add(fromArray(SPECIES, c, at + STEP));
          v2 = v2.add(fromArray(SPECIES, c, at + 2 * STEP));
          v3 = v3.add(fromArray(SPECIES, c, at + 3 * STEP));
        } while (++i != end);
        v0 = w0.mul(target).div(v0);
        v1 = w1.mul(target).div(v1);
        v2 = w2.mul(target).div(v2);
        v3 = w3.mul(target).div(v3);
      } else {
        int at = COUNTS + row * WIDTH;
        int own = sums + (row & ring) * WIDTH;
        DoubleVector d0 = fromArray(SPECIES, c, at);
        DoubleVector d1 = fromArray(SPECIES, c, at + STEP);
        DoubleVector d2 = fromArray(SPECIES, c, at + 2 * STEP);
        DoubleVector d3 = fromArray(SPECIES, c, at + 3 * STEP);
        DoubleVector s0 = fromArray(SPECIES, c, own);
        DoubleVector s1 = fromArray(SPECIES, c, own + STEP);
        DoubleVector s2 = fromArray(SPECIES, c, own + 2 * STEP);
        DoubleVector s3 = fromArray(SPECIES, c, own + 3 * STEP);
        v0 = w0.mul(target).div(d0.add(tiny)).add(s0);
        v1 = w1.mul(target).div(d1.add(tiny)).add(s1);
        v2 = w2.mul(target).div(d2.add(tiny)).add(s2);
        v3 = w3.mul(target).div(d3.add(tiny)).add(s3);
        d0 = d0.mul(s0);
        d1 = d1.mul(s1);
        d2 = d2.mul(s2);
        d3 = d3.mul(s3);
        d0.add(d1).add(d2.add(d3)).intoArray(c, own);
        scores[node] += stretch * total(c, own);
        if (squares.length > 0) {
          d0.mul(d0).add(d1.mul(d1)).add(d2.mul(d2)).add(d3.mul(d3)).intoArray(c, own);
          squares[node] += stretch * stretch * total(c, own);
        }
        DoubleVector zero = DoubleVector.zero(SPECIES);
        zero.intoArray(c, own);
        zero.intoArray(c, own + STEP);
        zero.intoArray(c, own + 2 * STEP);
        zero.intoArray(c, own + 3 * STEP);
      }
      int mask = levels.masks[visit];
      v0 = v0.mul(fromArray(SPECIES, c, ones(mask)));
      v1 = v1.mul(fromArray(SPECIES, c, ones(mask >>> STEP)));
      v2 = v2.mul(fromArray(SPECIES, c, ones(mask >>> 2 * STEP)));
      v3 = v3.mul(fromArray(SPECIES, c, ones(mask >>> 3 * STEP)));
      int i = begin;
      do {
        int at = sums + (parents[i] & ring) * WIDTH;
        v0.add(fromArray(SPECIES, c, at)).intoArray(c, at);
        v1.add(fromArray(SPECIES, c, at + STEP)).intoArray(c, at + STEP);
        v2.add(fromArray(SPECIES, c, at + 2 * STEP)).intoArray(c, at + 2 * STEP);
        v3.add(fromArray(SPECIES, c, at + 3 * STEP)).intoArray(c, at + 3 * STEP);
      } while (++i != end);
    }
  }

  /** Adds up a stored vector in pairs, which is faster than the Vector API's ordered sum. */
  private static double total(double[] c, int at) {
    double total = c[at] + c[at + 1];
    if (STEP > 2) {
      total += c[at + 2] + c[at + 3];
    }
    if (STEP > 4) {
      total += (c[at + 4] + c[at + 5]) + (c[at + 6] + c[at + 7]);
    }
    return total;
  }
}
