package dev.linchpin.congest;

/**
 * A number {@code mantissa × 2^exponent} in a node's own memory, where bits are free.
 *
 * @param mantissa from 1 up to 2, or 0
 * @param exponent of any size
 */
record Floating(double mantissa, int exponent) {
  static final Floating ZERO = new Floating(0, Integer.MIN_VALUE / 2);
  static final Floating ONE = new Floating(1, 0);

  /** A positive value times a power of two. */
  static Floating of(double value, int exponent) {
    int shift = Math.getExponent(value);
    return new Floating(value * power(-shift), exponent + shift);
  }

  /** The sum with a positive number. */
  Floating plus(Floating other) {
    int top = Math.max(exponent, other.exponent);
    return of(mantissa * power(exponent - top) + other.mantissa * power(other.exponent - top), top);
  }

  Floating inverse() {
    return of(1 / mantissa, -exponent);
  }

  /** The product, which must be within the range of a double. */
  double times(Floating other) {
    return mantissa * other.mantissa * power(exponent + other.exponent);
  }

  /** The least number no smaller than this whose mantissa has so many bits: the paper's Lemma 1. */
  Floating ceiling(int bits) {
    return of(Math.ceil(mantissa * power(bits - 1)), exponent - bits + 1);
  }

  /** 2 to a power of at most 1023, or 0 below the normal doubles. */
  static double power(int exponent) {
    return Double.longBitsToDouble((long) Math.max(0, exponent + Double.MAX_EXPONENT) << 52);
  }
}
