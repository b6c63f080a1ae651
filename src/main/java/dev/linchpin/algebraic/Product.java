package dev.linchpin.algebraic;

import dev.linchpin.kernel.Kernels;

/**
 * The inner steps of the blocked product of a 0-1 matrix with a real one, by the method of the Four
 * Russians.
 *
 * <p>A block's rows are taken in groups of six. A table holds the sum of each subset of a group, so
 * six bits of a tile's row cost one addition of rows and no multiplication. All arrays are
 * row-major, and the table fits in a second-level cache.
 */
interface Product {
  /** The rows and columns of a tile, and the rows of a block. One row of a tile is a long. */
  int SIDE = 64;

  /** The columns of a block: a multiple of six vectors at every width up to 512 bits. */
  int WIDTH = 48;

  /** The entries of a block. */
  int BLOCK = SIDE * WIDTH;

  /** The rows in a group. */
  int GROUP = 6;

  /** The groups in a block. */
  int GROUPS = (SIDE + GROUP - 1) / GROUP;

  /** The subsets of a group. */
  int SUBSETS = 1 << GROUP;

  /**
   * Sets the table's row at {@code to} to its row at {@code from} plus the block's at {@code at}.
   */
  void extend(double[] table, int to, int from, double[] block, int at);

  /** Adds a row of a tile times the tabulated block to the row of sums at {@code at}. */
  void add(long bits, double[] table, double[] sums, int at);

  /** Which subset of a group these bits choose. */
  static int subset(long bits, int group) {
    return (int) (bits >>> (group * GROUP)) & (SUBSETS - 1);
  }

  /** Where the table holds the sum of a subset. */
  static int place(int group, int subset) {
    return (group * SUBSETS + subset) * WIDTH;
  }

  /** The vector product where the JVM can run it. */
  static Product fastest() {
    return Kernels.vector() && VectorProduct.supported()
        ? new VectorProduct()
        : new ScalarProduct();
  }
}
