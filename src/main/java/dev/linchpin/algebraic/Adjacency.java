package dev.linchpin.algebraic;

import static dev.linchpin.algebraic.Product.SIDE;

import dev.linchpin.graph.Arcs;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One 0-1 matrix per length, in tiles: entry (v, w) is 1 if v has an arc of that length to w. Tiles
 * of zeros are left out, and so are their products. Immutable.
 */
final class Adjacency {
  private final int blocks;
  private final int longest;
  private final List<Column> columns = new ArrayList<>();

  Adjacency(Arcs arcs, Lengths lengths) {
    blocks = blocks(arcs.size());
    longest = (int) lengths.longest();
    for (int column = 0; column < longest * blocks; column++) {
      columns.add(new Column());
    }
    for (int row = 0; row < blocks; row++) {
      addRow(arcs, lengths, row);
    }
  }

  /** How many tiles lie along one side of the matrix of so many nodes. */
  static int blocks(int nodes) {
    return (nodes + SIDE - 1) / SIDE;
  }

  /** The greatest length. */
  int longest() {
    return longest;
  }

  /** One column of tiles of the matrix for one length. */
  Column column(int length, int column) {
    return columns.get((length - 1) * blocks + column);
  }

  private void addRow(Arcs arcs, Lengths lengths, int row) {
    long[] @Nullable [] bits = new long[columns.size()][];
    for (int node = row * SIDE; node < Math.min(arcs.size(), (row + 1) * SIDE); node++) {
      for (int arc = arcs.start(node), end = arcs.end(node); arc < end; arc++) {
        int head = arcs.head(arc);
        int column = (lengths.of(arcs, arc) - 1) * blocks + head / SIDE;
        if (bits[column] == null) {
          bits[column] = new long[SIDE];
        }
        bits[column][node % SIDE] |= 1L << (head % SIDE);
      }
    }
    for (int column = 0; column < bits.length; column++) {
      if (bits[column] != null) {
        columns.get(column).add(new Column.Tile(row, bits[column]));
      }
    }
  }
}
