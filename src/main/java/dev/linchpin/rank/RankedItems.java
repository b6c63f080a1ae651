package dev.linchpin.rank;

import static java.util.Objects.requireNonNull;

import dev.linchpin.collections.CopyOnWriteArray;
import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.graph.EdgeKey;
import dev.linchpin.graph.GraphChanges;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.metric.MetricDefinition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntMaps;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.function.IntConsumer;

/**
 * Numbers and names what is ranked. An <i>item</i> is a node's number, or under edge betweenness a
 * number that an edge keeps for as long as it exists.
 */
final class RankedItems {
  private static final long FREE = -1;
  private static final long NO_VERSION = -1;

  private final GraphReplica replica;
  private final boolean ranksEdges;

  private final Runnable checkCancelled;

  /** Each item's {@link EdgeKey}, or {@link #FREE}. This and the next four serve only edges. */
  private final CopyOnWriteArray.OfLong edgeOfItem = new CopyOnWriteArray.OfLong();

  private int edgeItemBound;
  private Long2IntOpenHashMap itemOfEdge = new Long2IntOpenHashMap();

  /** In a {@link #temporaryCopy}, the original's {@link #itemOfEdge}, which is only read. */
  private Long2IntMap originalItemOfEdge = Long2IntMaps.EMPTY_MAP;

  private IntArrayList freeItems = new IntArrayList();
  private long version = NO_VERSION;

  RankedItems(ScoringContext context) {
    replica = context.replica();
    ranksEdges = MetricDefinition.of(context.options()).ranksEdges();
    checkCancelled = context.checkCancelled();
  }

  /** A copy that may outlive these items. O(edges) if the items are edges. */
  RankedItems lastingCopy(ScoringContext context) {
    RankedItems copy = numberedCopy(context);
    copy.itemOfEdge = itemOfEdge.clone();
    copy.freeItems = freeItems.clone();
    return copy;
  }

  /** A cheap copy, which is valid until these items change. */
  RankedItems temporaryCopy(ScoringContext context) {
    RankedItems copy = numberedCopy(context);
    copy.originalItemOfEdge = itemOfEdge;
    return copy;
  }

  /** A cheap copy that names its items, but can neither {@link #find} an edge nor change. */
  RankedItems numberedCopy(ScoringContext context) {
    RankedItems copy = new RankedItems(context);
    copy.edgeOfItem.copyFrom(edgeOfItem);
    copy.edgeItemBound = edgeItemBound;
    copy.version = version;
    return copy;
  }

  /**
   * Catches up with the replica.
   *
   * @param changed gets each item that came, went or has another name
   * @param freed gets the item of each deleted edge, before another edge may take it
   * @return false if the changes were not known, so that any item may have changed
   */
  boolean followReplica(IntConsumer changed, IntConsumer freed) {
    GraphChanges changes = version == NO_VERSION ? null : replica.changesSince(version);
    version = replica.version();
    if (changes == null) {
      if (ranksEdges) {
        rescanEdges(freed);
      }
      return false;
    }
    EdgeEdits edits = changes.edits();
    for (int i = 0; ranksEdges && i < edits.count(); i++) {
      long edge = keyOf(edits.source(i), edits.target(i));
      changed.accept(edits.length(i) == 0 ? remove(edge, freed) : addIfAbsent(edge));
    }
    for (int node : changes.renamedNodes()) {
      forEachItemAt(node, changed);
    }
    return true;
  }

  private void rescanEdges(IntConsumer freed) {
    DynamicGraph graph = replica.graph();
    DynamicAdjacency arcs = graph.out();
    for (int item = 0; item < edgeItemBound; item++) {
      long edge = edgeOfItem.get(item);
      if (edge != FREE && arcs.find(EdgeKey.source(edge), EdgeKey.target(edge)) < 0) {
        remove(edge, freed);
      }
    }
    itemOfEdge.ensureCapacity(graph.edgeCount());
    for (int node = 0; node < graph.nodeBound(); node++) {
      checkCancelled.run();
      for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
        if (graph.directed() || node < arcs.head(arc)) {
          addIfAbsent(keyOf(node, arcs.head(arc)));
        }
      }
    }
  }

  private int addIfAbsent(long edge) {
    int item = find(edge);
    if (item < 0) {
      item = freeItems.isEmpty() ? edgeItemBound++ : freeItems.popInt();
      edgeOfItem.growTo(edgeItemBound);
      edgeOfItem.set(item, edge);
      itemOfEdge.put(edge, item);
    }
    return item;
  }

  private int remove(long edge, IntConsumer freed) {
    int item = find(edge);
    itemOfEdge.remove(edge);
    edgeOfItem.set(item, FREE);
    freeItems.add(item);
    freed.accept(item);
    return item;
  }

  boolean ranksEdges() {
    return ranksEdges;
  }

  /** A bound on items. */
  int bound() {
    return ranksEdges ? edgeItemBound : replica.nodeBound();
  }

  boolean exists(int item) {
    return ranksEdges ? edgeOfItem.get(item) != FREE : replica.name(item) != null;
  }

  /** The item of a node's number or an {@link EdgeKey}; -1 for an edge that does not exist. */
  int find(long key) {
    if (!ranksEdges) {
      return (int) key;
    }
    int item = itemOfEdge.getOrDefault(key, -1);
    if (item >= 0) {
      return item;
    }
    item = originalItemOfEdge.getOrDefault(key, -1);
    return item >= 0 && edgeOfItem.get(item) == key ? item : -1;
  }

  /** The item here of the node or edge that is {@code item} among some other items; or -1. */
  int sameAs(RankedItems others, int item) {
    if (!ranksEdges) {
      return item;
    }
    long edge = others.edgeOfItem.get(item);
    return item < edgeItemBound && edgeOfItem.get(item) == edge ? item : find(edge);
  }

  long keyOf(int source, int target) {
    return EdgeKey.of(source, target, replica.graph().directed());
  }

  /** Visits a node's own item, or those of its edges. */
  void forEachItemAt(int node, IntConsumer action) {
    if (!ranksEdges) {
      action.accept(node);
      return;
    }
    DynamicAdjacency out = replica.graph().out();
    for (int arc = out.start(node); arc < out.end(node); arc++) {
      action.accept(find(keyOf(node, out.head(arc))));
    }
    DynamicAdjacency in = replica.graph().in();
    for (int arc = in.start(node); replica.graph().directed() && arc < in.end(node); arc++) {
      action.accept(find(keyOf(in.head(arc), node)));
    }
  }

  /** The node itself, or an edge's source. An undirected edge starts at the lower name. */
  int firstNode(int item) {
    if (!ranksEdges) {
      return item;
    }
    int source = EdgeKey.source(edgeOfItem.get(item));
    int target = EdgeKey.target(edgeOfItem.get(item));
    return replica.graph().directed() || compareNodes(source, target) < 0 ? source : target;
  }

  /** The node itself, or an edge's target. */
  int lastNode(int item) {
    if (!ranksEdges) {
      return item;
    }
    long edge = edgeOfItem.get(item);
    return firstNode(item) == EdgeKey.source(edge) ? EdgeKey.target(edge) : EdgeKey.source(edge);
  }

  String name(int node) {
    return requireNonNull(replica.name(node));
  }

  /** The order of items within a tie. */
  int compareByName(int a, int b) {
    int bySource = compareNodes(firstNode(a), firstNode(b));
    return bySource != 0 ? bySource : compareNodes(lastNode(a), lastNode(b));
  }

  private int compareNodes(int a, int b) {
    return a == b ? 0 : TieRule.compareNames(name(a), name(b));
  }
}
