package dev.linchpin.algebraic;

import static dev.linchpin.algebraic.Product.SIDE;
import static dev.linchpin.algebraic.Product.WIDTH;

/**
 * A square of a 0-1 matrix, held both ways.
 *
 * @param entries row-major
 * @param rows one bit per column
 */
record Tile(double[] entries, long[] rows) {
  /** The memory that one takes. */
  static final int BYTES = SIDE * SIDE * Double.BYTES + SIDE * Long.BYTES;

  /** The tile with these rows of bits. */
  static Tile of(long[] rows) {
    double[] entries = new double[SIDE * SIDE];
    for (int row = 0; row < SIDE; row++) {
      for (long bits = rows[row]; bits != 0; bits &= bits - 1) {
        entries[row * SIDE + Long.numberOfTrailingZeros(bits)] = 1;
      }
    }
    return new Tile(entries, rows);
  }

  /** Adds this tile times a 0-1 block, given by columns, at 64 terms to the instruction. */
  void addBitProduct(long[] columns, int[] sums) {
    for (int row = 0; row < SIDE; row++) {
      long bits = rows[row];
      if (bits != 0) {
        for (int column = 0; column < WIDTH; column++) {
          sums[row * WIDTH + column] += Long.bitCount(bits & columns[column]);
        }
      }
    }
  }
}
