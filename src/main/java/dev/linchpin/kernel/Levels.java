package dev.linchpin.kernel;

import dev.linchpin.graph.Arcs;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The shortest-path graphs of up to 32 sources at once, found with one bit a lane.
 *
 * <p>A <em>visit</em> is a node together with the lanes that first reach it at one level. It lists
 * the visits one level up that lead to it in some lane, so the arithmetic never touches an arc that
 * no lane uses. Only a visit that leads on gets a row of path counts; on social graphs most do not.
 * 20 bytes a node, 16 a visit and 4 a listed arc. Not thread-safe.
 */
final class Levels {
  /** The row of a visit that leads nowhere. */
  static final int NO_ROW = -1;

  /** The first visit of each level, and one past the last. */
  final IntArrayList firsts = new IntArrayList();

  int[] nodes = new int[64];
  int[] masks = new int[64];
  int[] rows = new int[64];

  /** Visit i lists the parents from {@code bounds[i]} up to {@code bounds[i + 1]}. */
  int[] bounds = new int[65];

  /** The row of each parent. */
  int[] parents = new int[64];

  /** The incoming arc of each parent, where asked for. */
  int[] parentArcs = new int[0];

  int visits;
  int rowCount;
  int reached;

  private int[] seen = new int[0];
  private int[] frontier = new int[0];
  private int[] offered = new int[0];
  private int[] rowOf = new int[0];
  private int[] candidates = new int[0];
  private boolean withArcs;

  /**
   * Searches from the sweep's sources {@code first} up to {@code first + lanes}.
   *
   * @return false if the lists and rows of {@code rowBytes} each would need more than {@code
   *     memory}
   */
  boolean search(Sweep sweep, int first, int lanes, Measure measure, int rowBytes, long memory) {
    reset(sweep.graph().size());
    withArcs = measure.kind() == Measure.Kind.EDGES;
    for (int lane = 0; lane < lanes; lane++) {
      visit(sweep.sources()[first + lane], 1 << lane, 0);
    }
    Arcs out = sweep.graph().out();
    Arcs in = sweep.graph().in();
    long open = sweep.arcs() + sweep.to() - sweep.from();
    boolean fits = true;
    for (int begin = 0; begin < visits; ) {
      int end = visits;
      firsts.add(begin);
      int live = 0;
      long ahead = 0;
      for (int i = begin; i < end; i++) {
        frontier[nodes[i]] = masks[i];
        live |= masks[i];
        ahead += out.degree(nodes[i]) + 1;
      }
      fits &= 16L * visits + 4L * bounds[visits] + (long) rowBytes * rowCount <= memory;
      if (fits && firsts.size() <= measure.cutoff()) {
        if (3 * ahead < open) {
          push(out, in, begin, end);
        } else {
          open = pull(in, sweep.from(), sweep.to(), live);
        }
      }
      for (int i = begin; i < end; i++) {
        int v = nodes[i];
        frontier[v] = 0;
        rows[i] = rowOf[v];
        rowOf[v] = NO_ROW;
      }
      begin = end;
    }
    firsts.add(visits);
    for (int i = 0; i < visits; i++) {
      reached += nonZero(seen[nodes[i]]);
      seen[nodes[i]] = 0;
    }
    return fits;
  }

  private void reset(int size) {
    if (seen.length < size) {
      int room = size + size / 8;
      seen = new int[room];
      frontier = new int[room];
      offered = new int[room];
      candidates = new int[room + 1];
      rowOf = new int[room];
      Arrays.fill(rowOf, NO_ROW);
    }
    firsts.clear();
    visits = 0;
    rowCount = 0;
    reached = 0;
  }

  /** From a small frontier: only its neighbours can be next. */
  private void push(Arcs out, Arcs in, int begin, int end) {
    int[] starts = out.starts();
    int[] heads = out.heads();
    int count = 0;
    for (int i = begin; i < end; i++) {
      int mask = masks[i];
      for (int arc = starts[nodes[i]], last = starts[nodes[i] + 1]; arc < last; arc++) {
        int w = heads[arc];
        int before = offered[w];
        int after = before | (mask & ~seen[w]);
        offered[w] = after;
        candidates[count] = w;
        count += nonZero(after) - nonZero(before);
      }
    }
    for (int i = 0; i < count; i++) {
      int w = candidates[i];
      listParents(in, w, offered[w]);
      offered[w] = 0;
    }
  }

  /**
   * From a large frontier: asks every node that a lane still lacks. Returns what is left to ask.
   */
  private long pull(Arcs in, int from, int to, int live) {
    long open = to - from;
    for (int w = from; w < to; w++) {
      int wanted = live & ~seen[w];
      if (wanted != 0) {
        listParents(in, w, wanted);
        open += nonZero(live & ~seen[w]) * in.degree(w);
      }
    }
    return open;
  }

  /** The loop has no branch on the data: it writes every neighbour, and keeps the useful ones. */
  private void listParents(Arcs in, int w, int wanted) {
    int[] heads = in.heads();
    int first = in.start(w);
    int last = in.end(w);
    int begin = bounds[visits];
    if (begin + last - first > parents.length) {
      parents = Arrays.copyOf(parents, begin + begin / 2 + last - first);
    }
    int[] list = parents;
    int[] front = frontier;
    int end = begin;
    int found = 0;
    for (int arc = first; arc < last; arc++) {
      int v = heads[arc];
      int lanes = front[v] & wanted;
      found |= lanes;
      list[end] = v;
      end += nonZero(lanes);
    }
    if (found == 0) {
      return;
    }
    if (withArcs) {
      listArcs(heads, first, begin, end);
    }
    for (int i = begin; i < end; i++) {
      int row = rowOf[list[i]];
      if (row == NO_ROW) {
        row = rowCount++;
        rowOf[list[i]] = row;
      }
      list[i] = row;
    }
    visit(w, found, end);
  }

  private void listArcs(int[] heads, int first, int begin, int end) {
    if (parentArcs.length < end) {
      parentArcs = Arrays.copyOf(parentArcs, parents.length);
    }
    for (int i = begin, arc = first; i < end; arc++) {
      parentArcs[i] = arc;
      i += heads[arc] == parents[i] ? 1 : 0;
    }
  }

  private void visit(int node, int mask, int parentsEnd) {
    if (visits == nodes.length) {
      int room = visits + visits / 2;
      nodes = Arrays.copyOf(nodes, room);
      masks = Arrays.copyOf(masks, room);
      rows = Arrays.copyOf(rows, room);
      bounds = Arrays.copyOf(bounds, room + 1);
    }
    seen[node] |= mask;
    nodes[visits] = node;
    masks[visits] = mask;
    bounds[++visits] = parentsEnd;
  }

  private static int nonZero(int bits) {
    return (bits | -bits) >>> 31;
  }
}
