package dev.linchpin.algebraic;

import static dev.linchpin.algebraic.Product.BLOCK;
import static dev.linchpin.algebraic.Product.SIDE;
import static dev.linchpin.algebraic.Product.WIDTH;

import dev.linchpin.algebraic.Adjacency.Placed;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** The blocks of a matrix product, as they accumulate. Not thread-safe. */
final class Sums {
  private final Product product;
  private final double[][] reals;
  private final int[][] integers;
  private final long[] columns = new long[WIDTH];
  private final BitSet touched = new BitSet();
  private final BitSet counted = new BitSet();
  private long tileProducts;

  Sums(int blocks, Product product) {
    this.product = product;
    reals = new double[blocks][BLOCK];
    integers = new int[blocks][BLOCK];
  }

  /** Adds a column of tiles times one block, in the wanted rows of tiles only. */
  void add(List<Placed> tiles, double[] block, BitSet wanted) {
    boolean binary = readBits(block);
    for (Placed placed : tiles) {
      int row = placed.row();
      if (wanted.get(row)) {
        if (binary) {
          placed.tile().addBitProduct(columns, integers[row]);
          counted.set(row);
        } else {
          product.add(placed.tile().entries(), block, reals[row]);
        }
        touched.set(row);
        tileProducts++;
      }
    }
  }

  /** Hands over each block that was added to, with its number, and starts again from zero. */
  void drain(ObjIntConsumer<double[]> reader) {
    for (int row = touched.nextSetBit(0); row >= 0; row = touched.nextSetBit(row + 1)) {
      if (counted.get(row)) {
        merge(integers[row], reals[row]);
      }
      reader.accept(reals[row], row);
      Arrays.fill(reals[row], 0);
    }
    touched.clear();
    counted.clear();
  }

  /** How many tiles were multiplied so far. */
  long tileProducts() {
    return tileProducts;
  }

  private static void merge(int[] from, double[] into) {
    for (int i = 0; i < BLOCK; i++) {
      into[i] += from[i];
    }
    Arrays.fill(from, 0);
  }

  /** Whether a block has only zeros and ones, as the first two levels do. */
  private boolean readBits(double[] block) {
    Arrays.fill(columns, 0);
    for (int row = 0; row < SIDE; row++) {
      for (int column = 0; column < WIDTH; column++) {
        double entry = block[row * WIDTH + column];
        if (entry * entry != entry) {
          return false;
        }
        columns[column] |= (long) entry << row;
      }
    }
    return true;
  }
}
