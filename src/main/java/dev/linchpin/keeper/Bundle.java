package dev.linchpin.keeper;

import org.jspecify.annotations.Nullable;

/**
 * What an edge's rows amount to.
 *
 * @param weight the weight that gives the shortest length
 * @param copies how many rows have that weight, or 1 when parallel edges are not counted
 */
record Bundle(Weight weight, int copies) {
  private static final Bundle PLAIN = new Bundle(Weight.ONE, 1);

  static Bundle of(Weight weight, int copies) {
    return copies == 1 && weight.equals(Weight.ONE) ? PLAIN : new Bundle(weight, copies);
  }

  /** This bundle with one more row. A greater strength is a shorter length. */
  Bundle with(Weight added, boolean strength) {
    int order = added.compareTo(weight);
    if (order == 0) {
      return new Bundle(added, copies + 1);
    }
    return order > 0 == strength ? of(added, 1) : this;
  }

  /** This bundle less one row, or null if that was the last of its weight. */
  @Nullable Bundle without(Weight removed) {
    if (!removed.equals(weight)) {
      return this;
    }
    return copies == 1 ? null : of(weight, copies - 1);
  }
}
