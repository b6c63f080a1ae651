package dev.linchpin.algebraic;

/**
 * The innermost step of the blocked matrix product: a tile of the adjacency matrix times a block of
 * a slab. Both are row-major, and sized so that the block stays in the first-level cache.
 */
interface Product {
  /** The rows and columns of a tile, and the rows of a block. One row of a tile fits a long. */
  int SIDE = 64;

  /** The columns of a block: a multiple of three vectors at every width up to 512 bits. */
  int WIDTH = 48;

  /** The entries of a block. */
  int BLOCK = SIDE * WIDTH;

  /** Adds {@code tile · block} to {@code sums}. */
  void add(double[] tile, double[] block, double[] sums);

  /** The vector product where the JVM has it, unless {@code -Dlinchpin.kernel=scalar} is set. */
  static Product fastest() {
    boolean vector =
        !"scalar".equals(System.getProperty("linchpin.kernel"))
            && ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
            && VectorProduct.supported();
    return vector ? new VectorProduct() : new ScalarProduct();
  }
}
