package dev.linchpin.graph;

/**
 * An immutable graph over the numbers 0 to {@code size() - 1}, without loops.
 *
 * <p>An undirected edge is an arc each way, and then {@code out} and {@code in} are one object.
 *
 * @param directed whether edges have a direction
 * @param out each node's arcs to its successors
 * @param in each node's arcs to its predecessors
 */
public record Graph(boolean directed, Arcs out, Arcs in) {

  /** A graph without nodes, which will store lengths and copies as told. */
  public static Graph empty(boolean directed, boolean weighted, boolean counted) {
    Arcs none = Arcs.empty(weighted, counted);
    return new Graph(directed, none, none);
  }

  /** A bound on node numbers. A free number is a node without arcs. */
  public int size() {
    return out.size();
  }

  /** The number of edges. */
  public int edges() {
    return directed ? out.count() : out.count() / 2;
  }

  /** Whether arcs have lengths. */
  public boolean weighted() {
    return out.lengths() != null;
  }

  /** Whether arcs have numbers of parallel copies. */
  public boolean counted() {
    return out.copies() != null;
  }

  /** Whether arcs have neither lengths nor copies. */
  public boolean unitArcs() {
    return !weighted() && !counted();
  }

  /** This graph with every arc turned round. */
  public Graph reversed() {
    return directed ? new Graph(true, in, out) : this;
  }

  /** A graph of the same kind without nodes. */
  public Graph cleared() {
    return empty(directed, weighted(), counted());
  }

  /** This graph grown to {@code size} numbers, with the edits made. O(n + m + edits). */
  public Graph with(int size, Edits edits) {
    if (edits.count() == 0 && size == size()) {
      return this;
    }
    if (directed) {
      return new Graph(
          true,
          Patch.apply(out, size, edits, true, false),
          Patch.apply(in, size, edits, false, true));
    }
    Arcs both = Patch.apply(out, size, edits, true, true);
    return new Graph(false, both, both);
  }

  /** The edits that turn this graph into {@code next}, which is no smaller. O(n + m). */
  public Edits editsTo(Graph next) {
    Edits edits = new Edits();
    Arcs a = with(next.size(), edits).out;
    Arcs b = next.out;
    for (int u = 0; u < b.size(); u++) {
      int i = a.start(u);
      int j = b.start(u);
      while (i < a.end(u) || j < b.end(u)) {
        int x = i < a.end(u) ? a.head(i) : Integer.MAX_VALUE;
        int y = j < b.end(u) ? b.head(j) : Integer.MAX_VALUE;
        if (directed || u < Math.min(x, y)) {
          if (x < y) {
            edits.add(u, x, 0, 0);
          } else if (y < x || a.length(i) != b.length(j) || a.copies(i) != b.copies(j)) {
            edits.add(u, y, b.length(j), b.copies(j));
          }
        }
        i += x <= y ? 1 : 0;
        j += y <= x ? 1 : 0;
      }
    }
    return edits;
  }
}
