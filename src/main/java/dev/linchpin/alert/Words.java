package dev.linchpin.alert;

import dev.linchpin.keeper.Periods;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The reasons that alerts give. Each follows the name of a node. */
final class Words {
  static final String ABSENT = "is absent from the graph";
  static final String UNLINKED = "has no links";
  static final String REMOVED = "is no longer followed: the rule was removed";
  static final String RELABELLED = "is followed under new labels";

  private Words() {}

  /** Why an alert resolves. */
  static String lapsed(Condition condition) {
    if (condition instanceof Condition.RankAtMost most) {
      return "is no longer within the top " + most.rank();
    }
    if (condition instanceof Condition.RankWorseThan worse) {
      return "is no longer outside the top " + worse.rank();
    }
    if (condition instanceof Condition.NormalizedAbove above) {
      return "no longer has a normalised score above " + number(above.threshold());
    }
    if (condition instanceof Condition.CutsOffAtLeast least) {
      return "no longer cuts off " + nodes(least.nodes()) + " or more";
    }
    Condition.Move move = (Condition.Move) condition;
    return "has not %s by a factor of %s in the last %s"
        .formatted(
            move.rise() ? "risen" : "fallen", number(move.factor()), Periods.text(move.within()));
  }

  static String moved(Condition.Move move, double from, boolean bound, double to) {
    return "%s from a score of %s%s to %s within %s"
        .formatted(
            move.rise() ? "rose" : "fell",
            bound && from > 0 ? "at most " : "",
            number(from),
            number(to),
            Periods.text(move.within()));
  }

  static String nodes(int count) {
    return count + (count == 1 ? " node" : " nodes");
  }

  /** Four significant digits, or all those before the point. */
  static String number(double value) {
    BigDecimal exact = BigDecimal.valueOf(value);
    BigDecimal shown =
        value >= 1000 ? exact.setScale(0, RoundingMode.HALF_UP) : exact.round(new MathContext(4));
    return value >= 1e15 ? Double.toString(value) : shown.stripTrailingZeros().toPlainString();
  }
}
