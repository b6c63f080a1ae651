package dev.linchpin.congest;

/**
 * The layout of messages in a network of N nodes, which is all that nodes know of it beforehand.
 *
 * <p>A message is a kind and a word, then perhaps an exponent and a mantissa, then perhaps a second
 * word. A network has fewer than 2^N shortest paths between two nodes, so a word and a sign hold
 * any exponent.
 *
 * @param word ⌈log₂ N⌉ bits, which hold an id or a distance
 * @param mantissa the paper's L
 */
record Format(int word, int mantissa) {
  /**
   * A score passes through fewer than N roundings of 2^(1−L) each. With these bits beyond a word,
   * they add up to less than 1.2e-10, well within what exact means.
   */
  private static final int GUARD = 34;

  private static final int KIND = 3;
  private static final Kind[] KINDS = Kind.values();

  /** The format that gives exact scores. */
  static Format exact(int nodes) {
    return new Format(word(nodes), word(nodes) + GUARD);
  }

  static int word(int nodes) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(nodes - 1);
  }

  /** The bits that an edge carries each way in a round, whatever the format: O(log N). */
  static int bandwidth(int nodes) {
    return 4 * word(nodes) + 40;
  }

  Message signal(Kind kind, int value) {
    return Message.EMPTY.append(kind.ordinal(), KIND).append(value, word);
  }

  Message share(int source, Floating share) {
    return append(signal(Kind.SHARE, source), share);
  }

  Message wave(int source, int distance, Floating paths) {
    return append(signal(Kind.WAVE, source), paths).append(distance, word);
  }

  Kind kind(Message message) {
    return KINDS[(int) message.field(0, KIND)];
  }

  /** The value of a signal, or the source of a wave or a share. */
  int value(Message message) {
    return (int) message.field(KIND, word);
  }

  /** The number in a wave or a share. */
  Floating number(Message message) {
    int exponent = (int) message.field(KIND + word, word + 1) - (1 << word);
    long digits = message.field(KIND + 2 * word + 1, mantissa);
    return new Floating(digits * Floating.power(1 - mantissa), exponent);
  }

  int distance(Message wave) {
    return (int) wave.field(KIND + 2 * word + 1 + mantissa, word);
  }

  private Message append(Message head, Floating number) {
    Floating rounded = number.ceiling(mantissa);
    return head.append(rounded.exponent() + (1L << word), word + 1)
        .append((long) (rounded.mantissa() * Floating.power(mantissa - 1)), mantissa);
  }
}
