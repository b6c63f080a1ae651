package dev.linchpin.keeper;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Integer lengths per unit of true length: the decimal {@code rest * 2^twos * 5^fives}.
 *
 * @param rest the factor that neither 2 nor 5 divides
 * @param twos the power of 2, of either sign
 * @param fives the power of 5, of either sign
 */
record Scale(BigInteger rest, int twos, int fives) {
  static final Scale ONE = new Scale(BigInteger.ONE, 0, 0);

  private static final double LOG_TWO = Math.log10(2);
  private static final double LOG_FIVE = Math.log10(5);

  /** The least scale that both divide, under which whatever was an integer under either is one. */
  Scale lcm(Scale other) {
    return new Scale(
        rest.divide(rest.gcd(other.rest)).multiply(other.rest),
        Math.max(twos, other.twos),
        Math.max(fives, other.fives));
  }

  Scale timesTenTo(int power) {
    return new Scale(rest, twos + power, fives + power);
  }

  /** The logarithm to base ten, since the scale itself may lie beyond a double. */
  double log() {
    return Math.log10(rest.doubleValue()) + twos * LOG_TWO + fives * LOG_FIVE;
  }

  BigDecimal toDecimal() {
    int tens = Math.min(twos, fives);
    BigInteger digits =
        rest.shiftLeft(twos - tens).multiply(BigInteger.valueOf(5).pow(fives - tens));
    BigDecimal value = new BigDecimal(digits, -tens);
    return tens > 0 ? value.setScale(0) : value;
  }

  void write(PageWriter out) {
    out.text(rest.toString()).number(twos).number(fives);
  }

  static Scale read(PageReader in) {
    return new Scale(new BigInteger(in.text()), in.integer(), in.integer());
  }
}
