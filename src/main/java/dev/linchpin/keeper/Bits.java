package dev.linchpin.keeper;

/** An endless column of flags. Unlike {@link java.util.BitSet}, it clears one in constant time. */
final class Bits {
  private final Ints words = new Ints();

  boolean get(int index) {
    return (words.get(index >>> 5) >>> index & 1) != 0;
  }

  void set(int index, boolean value) {
    int word = words.get(index >>> 5);
    words.set(index >>> 5, value ? word | 1 << index : word & ~(1 << index));
  }
}
