package dev.linchpin.keeper;

import dev.linchpin.Options;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * Turns weights into integer lengths, under a scale chosen from the graph's own weights.
 *
 * <p>The scale makes every length exact whenever one exists under which the {@link Span}'s bound on
 * a simple path stays within {@link Delta#LONGEST_PATH}. Otherwise lengths are rounded, as finely
 * as that limit allows. A new scale costs a fresh computation, so one that still serves is kept.
 */
final class Lengths {
  /** The slack covers the error of the logarithms, and half a unit of rounding on every edge. */
  private static final double LIMIT = Math.log10(Delta.LONGEST_PATH) - 1e-6;

  private static final double LOG_TWO = Math.log10(2);

  /** 9 * 7 * 11 * 13: with its powers of ten, it keeps strengths up to 16 exact among others. */
  private static final Scale SMALL_STRENGTHS = new Scale(BigInteger.valueOf(9009), 0, 0);

  private final boolean weighted;
  private final boolean strength;
  private final Span span;
  private final Grain grain;
  private Scale scale = Scale.ONE;
  private BigDecimal factor = BigDecimal.ONE;

  Lengths(Options options) {
    weighted = options.weighted();
    strength = options.strength();
    span = new Span(strength);
    grain = new Grain(strength);
  }

  /** Counts a row's weight in (1) or out (-1). */
  void count(Weight weight, int change) {
    if (weighted) {
      span.count(weight, change);
      grain.count(weight, change);
    }
  }

  /** A quick test, true only if {@link #canHold} would be true with this weight added. */
  boolean easilyHolds(@Nullable Weight added, int nodes) {
    return span.isEmpty() || span.width(added) + Math.log10(nodes) < LIMIT - 1;
  }

  /** Whether, in a graph of this many nodes, some scale keeps every length above nothing. */
  boolean canHold(int nodes) {
    if (span.isEmpty()) {
      return true;
    }
    double room = LIMIT - span.longestPath(nodes);
    return keepsShortest(finest(room)) || grain.exact(room) != null;
  }

  /** The range of at least one weight, in words. */
  String describeSpan() {
    double least = strength ? -span.longest() : span.shortest();
    double most = strength ? -span.shortest() : span.longest();
    return "from about 1e%d to 1e%d".formatted(Math.round(least), Math.round(most));
  }

  /** Chooses the scale for the weights as they are now, and tells whether it changed. */
  boolean rescale(int nodes) {
    Scale chosen = span.isEmpty() ? scale : choose(LIMIT - span.longestPath(nodes));
    if (chosen.equals(scale)) {
      return false;
    }
    adopt(chosen);
    return true;
  }

  private Scale choose(double room) {
    Scale exact = grain.exact(room);
    if (exact != null) {
      // Keeping the old scale's factors spares a rescale when a weight that has left returns.
      Scale both = scale.lcm(exact);
      return both.log() <= room ? both : exact;
    }
    // A graph that hovers at a border between two scales stays with the coarser.
    Scale roomy = finest(room - LOG_TWO);
    return scale.equals(roomy) && keepsShortest(roomy) ? roomy : finest(room);
  }

  private Scale finest(double room) {
    Scale base = strength ? SMALL_STRENGTHS : Scale.ONE;
    return base.timesTenTo((int) Math.floor(room - base.log()));
  }

  private boolean keepsShortest(Scale candidate) {
    return span.shortest() + candidate.log() >= -LOG_TWO;
  }

  Scale scale() {
    return scale;
  }

  BigDecimal factor() {
    return factor;
  }

  void adopt(Scale next) {
    scale = next;
    factor = next.toDecimal();
  }

  /** The integer length of a weight that was present when the scale was chosen. */
  long of(Weight weight) {
    if (!weighted) {
      return 1;
    }
    BigDecimal length =
        strength
            ? factor.divide(weight.toDecimal(), 0, RoundingMode.HALF_UP)
            : factor.multiply(weight.toDecimal()).setScale(0, RoundingMode.HALF_UP);
    return Math.max(1, length.longValueExact());
  }

  /** Whether {@link #of} has to round this weight. */
  boolean rounds(Weight weight) {
    if (!weighted || weight.inexact()) {
      return weight.inexact();
    }
    return strength
        ? BigDecimal.valueOf(of(weight)).multiply(weight.toDecimal()).compareTo(factor) != 0
        : weight.exponent() + scale.twos() < 0;
  }
}
