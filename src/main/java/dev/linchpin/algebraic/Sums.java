package dev.linchpin.algebraic;

import static dev.linchpin.algebraic.Product.BLOCK;
import static dev.linchpin.algebraic.Product.SIDE;
import static dev.linchpin.algebraic.Product.WIDTH;

import dev.linchpin.algebraic.Column.Tile;
import dev.linchpin.solver.Tasks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ObjIntConsumer;

/** The blocks of a product of an adjacency matrix and a slab, as they add up. Not thread-safe. */
final class Sums {
  /** The right-hand side of a product. */
  @FunctionalInterface
  interface Operand {
    /** Writes one block's entries, and says whether any may be above zero. */
    boolean fill(int block, double[] entries);
  }

  private final Product product;
  private final double[][] blocks;
  private final double[] entries = new double[BLOCK];
  private final double[] table = new double[Product.place(Product.GROUPS, 0)];
  private final long[] bits = new long[WIDTH];
  private final BitSet touched = new BitSet();
  private long tileProducts;

  Sums(int blockCount, Product product) {
    this.product = product;
    blocks = new double[blockCount][BLOCK];
  }

  /** Adds the wanted blocks of a product, whose operand is zero outside the given blocks. */
  void add(Adjacency matrix, int length, Operand operand, BitSet given, BitSet wanted) {
    Tasks.checkInterrupt();
    for (int block = given.nextSetBit(0); block >= 0; block = given.nextSetBit(block + 1)) {
      Column column = matrix.column(length, block);
      if (column.tiles().stream().anyMatch(tile -> wanted.get(tile.block()))
          && operand.fill(block, entries)) {
        multiply(column, wanted);
      }
    }
  }

  /** Hands over each block that was added to, with its number, and starts again from zero. */
  void drain(ObjIntConsumer<double[]> reader) {
    for (int block = touched.nextSetBit(0); block >= 0; block = touched.nextSetBit(block + 1)) {
      reader.accept(blocks[block], block);
      Arrays.fill(blocks[block], 0);
    }
    touched.clear();
  }

  /** How many tiles were multiplied so far. */
  long tileProducts() {
    return tileProducts;
  }

  private void multiply(Column column, BitSet wanted) {
    boolean binary = readBits();
    if (!binary) {
      column.tabulate(entries, table, product);
    }
    for (Tile tile : column.tiles()) {
      if (wanted.get(tile.block())) {
        multiply(tile.rows(), binary, blocks[tile.block()]);
        touched.set(tile.block());
        tileProducts++;
      }
    }
  }

  private void multiply(long[] rows, boolean binary, double[] sums) {
    for (int row = 0; row < SIDE; row++) {
      if (rows[row] != 0) {
        if (binary) {
          countBits(rows[row], sums, row * WIDTH);
        } else {
          product.add(rows[row], table, sums, row * WIDTH);
        }
      }
    }
  }

  /** A product of zeros and ones, as at the first two levels, at 64 terms to the instruction. */
  private void countBits(long row, double[] sums, int at) {
    for (int column = 0; column < WIDTH; column++) {
      sums[at + column] += Long.bitCount(row & bits[column]);
    }
  }

  /** Whether the block has only zeros and ones, and if so its columns as bits. */
  private boolean readBits() {
    Arrays.fill(bits, 0);
    for (int row = 0; row < SIDE; row++) {
      for (int column = 0; column < WIDTH; column++) {
        double entry = entries[row * WIDTH + column];
        if (entry * entry != entry) {
          return false;
        }
        bits[column] |= (long) entry << row;
      }
    }
    return true;
  }
}
