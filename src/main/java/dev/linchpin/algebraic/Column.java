package dev.linchpin.algebraic;

import static dev.linchpin.algebraic.Product.GROUP;
import static dev.linchpin.algebraic.Product.GROUPS;
import static dev.linchpin.algebraic.Product.SIDE;
import static dev.linchpin.algebraic.Product.WIDTH;

import java.util.ArrayList;
import java.util.List;

/** One column of tiles of a 0-1 matrix, all of which multiply the same block. */
final class Column {
  /**
   * A square of the matrix that is not all zeros.
   *
   * @param block its row among the tiles
   * @param rows one bit per entry
   */
  record Tile(int block, long[] rows) {
    static final int BYTES = SIDE * Long.BYTES + 48;
  }

  private final List<Tile> tiles = new ArrayList<>();

  /** For each group, a bit for each subset that a tile chooses, or that is a step towards one. */
  private final long[] subsets = new long[GROUPS];

  void add(Tile tile) {
    tiles.add(tile);
    for (long row : tile.rows()) {
      for (int group = 0; group < GROUPS; group++) {
        int subset = Product.subset(row, group);
        for (; subset != 0 && (subsets[group] >>> subset & 1) == 0; subset &= subset - 1) {
          subsets[group] |= 1L << subset;
        }
      }
    }
  }

  List<Tile> tiles() {
    return tiles;
  }

  /** Fills in the sums that these tiles need. The rows for the empty subsets must be zeros. */
  void tabulate(double[] block, double[] table, Product product) {
    for (int group = 0; group < GROUPS; group++) {
      for (long rest = subsets[group]; rest != 0; rest &= rest - 1) {
        int subset = Long.numberOfTrailingZeros(rest);
        int row = group * GROUP + Integer.numberOfTrailingZeros(subset);
        int smaller = Product.place(group, subset & (subset - 1));
        product.extend(table, Product.place(group, subset), smaller, block, row * WIDTH);
      }
    }
  }
}
