package dev.linchpin.algebraic;

import dev.linchpin.graph.Arcs;

/**
 * A graph's lengths as multiples of their greatest common divisor.
 *
 * @param unit that divisor
 * @param longest the greatest length, in units
 */
record Lengths(long unit, long longest) {
  /** Each distinct length costs a matrix, and each distinct distance a product with all of them. */
  static final int LIMIT = 100;

  static Lengths of(Arcs arcs) {
    long[] lengths = arcs.lengths();
    if (lengths == null || lengths.length == 0) {
      return new Lengths(1, 1);
    }
    long unit = 0;
    long longest = 0;
    for (long length : lengths) {
      unit = unit == 1 ? 1 : gcd(length, unit);
      longest = Math.max(longest, length);
    }
    return new Lengths(unit, longest / unit);
  }

  boolean small() {
    return longest <= LIMIT;
  }

  /** The length of an arc, in units, if they are small. */
  int of(Arcs arcs, int arc) {
    return longest == 1 ? 1 : (int) (arcs.length(arc) / unit);
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
