package dev.linchpin.keeper;

/** An endless column of weights, all 1 at first. It takes no memory while they all are. */
final class Weights {
  private final Longs digits = new Longs();
  private final Ints tags = new Ints();

  Weight get(int index) {
    return Weight.tagged(digits.get(index) + Weight.FIRST_DIGIT, tags.get(index));
  }

  void set(int index, Weight weight) {
    digits.set(index, weight.digits() - Weight.FIRST_DIGIT);
    tags.set(index, weight.tag());
  }
}
