package dev.linchpin.keep;

import dev.linchpin.codec.PageReader;
import dev.linchpin.codec.PageWriter;
import dev.linchpin.collections.BitColumn;
import dev.linchpin.collections.IntColumn;
import dev.linchpin.collections.IntLinkedLists;
import dev.linchpin.collections.LongColumn;
import dev.linchpin.collections.NodePairIndex;
import dev.linchpin.keep.weights.DecimalWeight;
import dev.linchpin.keep.weights.WeightColumn;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the edges, and remembers the weight that was last published for each.
 *
 * <p>A pair of nodes has a number while it has a row or is published. Loops have numbers too, but
 * are never published.
 */
final class EdgeTable extends PagedTable {
  // Each node delete links 1/256 of the edges, which costs about as much as scanning the rest.
  private static final int MIN_EDGES_LINKED_AT_ONCE = 1 << 14;

  private static final int LINKING_STEPS = 256;

  private final boolean directed;

  /** End 0 in the low half, and end 1 in the high. If undirected, end 0 is the smaller number. */
  private final LongColumn pairs = new LongColumn();

  private final NodePairIndex index = new NodePairIndex(pairs);

  /** Whether the latest event named end 1 of an undirected edge first. */
  private final BitColumn flipped = new BitColumn();

  private final BitColumn published = new BitColumn();
  private final WeightColumn publishedWeights = new WeightColumn();

  /** The copies minus one, so that the usual value is 0, which takes no memory. */
  private final IntColumn publishedExtraCopies = new IntColumn();

  /** For each node, {@code 2 * edge + end} of its edges with numbers below {@link #linkedEdges}. */
  private final IntLinkedLists incidentEnds = new IntLinkedLists();

  private int linkedEdges;

  EdgeTable(boolean directed) {
    super(EDGE_TABLE_ID);
    this.directed = directed;
  }

  /** The edge between two nodes, or -1. Either node may be -1 too. */
  int find(int source, int target) {
    return source < 0 || target < 0 ? -1 : index.find(pair(source, target));
  }

  int add(int source, int target) {
    int edge = allocateSlot();
    initialize(edge, source, target);
    return edge;
  }

  void remove(int edge) {
    index.remove(edge);
    if (edge < linkedEdges) {
      incidentEnds.remove(end(edge, 0), 2 * edge);
      incidentEnds.remove(end(edge, 1), 2 * edge + 1);
    }
    freeSlot(edge);
  }

  /** Makes this end the source, so that a ranking lists a change the way its event wrote it. */
  void orient(int edge, int source) {
    if (source(edge) != source) {
      flipped.set(edge, !flipped.get(edge));
      markDirty(edge);
    }
  }

  int source(int edge) {
    return end(edge, flipped.get(edge) ? 1 : 0);
  }

  int target(int edge) {
    return end(edge, flipped.get(edge) ? 0 : 1);
  }

  boolean isLoop(int edge) {
    return end(edge, 0) == end(edge, 1);
  }

  boolean isPublished(int edge) {
    return published.get(edge);
  }

  /** The weight that the replicas have for this edge, or null if they lack the edge. */
  @Nullable EffectiveWeight publishedWeight(int edge) {
    return published.get(edge)
        ? EffectiveWeight.of(publishedWeights.get(edge), publishedExtraCopies.get(edge) + 1)
        : null;
  }

  /** Records the edge's new weight, or with null its deletion. */
  void publish(int edge, @Nullable EffectiveWeight weight) {
    setPublished(edge, weight);
    markDirty(edge);
  }

  /**
   * The edges at a node, ascending. A loop may appear twice.
   *
   * <p>Only node deletes need this, and the lists take 16 bytes an edge. So they are built on
   * demand, a part in each call, to avoid one long pause. The edges that they still lack are
   * scanned.
   */
  int[] incidentEdges(int node, Runnable checkCancelled) {
    int step = Math.max(MIN_EDGES_LINKED_AT_ONCE, capacity() / LINKING_STEPS);
    for (int end = Math.min(capacity(), linkedEdges + step); linkedEdges < end; linkedEdges++) {
      checkCancelled.run();
      if (isUsed(linkedEdges)) {
        linkEnds(linkedEdges);
      }
    }
    IntArrayList found = new IntArrayList();
    for (int edge = linkedEdges; edge < capacity(); edge++) {
      checkCancelled.run();
      if ((end(edge, 0) == node || end(edge, 1) == node) && isUsed(edge)) {
        found.add(edge);
      }
    }
    for (int end = incidentEnds.first(node); end >= 0; end = incidentEnds.next(end)) {
      found.add(end / 2);
    }
    // The order in the lists depends on when they were built, and must decide nothing.
    found.sort(null);
    return found.toIntArray();
  }

  private void initialize(int edge, int source, int target) {
    pairs.set(edge, pair(source, target));
    flipped.set(edge, !directed && source > target);
    index.add(edge);
    if (edge < linkedEdges) {
      linkEnds(edge);
    }
  }

  private void linkEnds(int edge) {
    incidentEnds.insert(end(edge, 0), -1, 2 * edge);
    incidentEnds.insert(end(edge, 1), -1, 2 * edge + 1);
  }

  private void setPublished(int edge, @Nullable EffectiveWeight effective) {
    published.set(edge, effective != null);
    if (effective != null) {
      publishedWeights.set(edge, effective.weight());
      publishedExtraCopies.set(edge, effective.copies() - 1);
    }
  }

  private int end(int edge, int side) {
    return (int) (pairs.get(edge) >>> 32 * side);
  }

  private long pair(int source, int target) {
    return directed || source <= target
        ? (long) target << 32 | source
        : (long) source << 32 | target;
  }

  @Override
  void writeSlot(int edge, PageWriter out) {
    EffectiveWeight effective = publishedWeight(edge);
    out.writeLong(source(edge)).writeLong(target(edge));
    out.writeLong(effective == null ? 0 : effective.copies());
    if (effective != null) {
      effective.weight().write(out);
    }
  }

  @Override
  void readSlot(int edge, PageReader in) {
    initialize(edge, in.readInt(), in.readInt());
    int copies = in.readInt();
    setPublished(edge, copies == 0 ? null : EffectiveWeight.of(DecimalWeight.read(in), copies));
  }
}
