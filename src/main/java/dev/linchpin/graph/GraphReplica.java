package dev.linchpin.graph;

import dev.linchpin.Options;
import dev.linchpin.collections.CopyOnWriteArray;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.math.BigDecimal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the keeper's graph, with its nodes' names, that follows its epochs. Not thread-safe.
 */
public final class GraphReplica {
  private final CsrGraph empty;
  private final ChangeHistory history = new ChangeHistory();
  private DynamicGraph graph;
  private BigDecimal scale = BigDecimal.ONE;
  private CopyOnWriteArray.OfString names = new CopyOnWriteArray.OfString();
  private int nodeBound;
  private int nodeCount;
  private long epochSerial;

  /** Made at the first look-up by name, which workers never need. */
  private @Nullable Object2IntOpenHashMap<String> numbers;

  /** Starts from an empty graph of the right kind. */
  public GraphReplica(CsrGraph empty) {
    this.empty = empty;
    graph = new DynamicGraph(empty);
  }

  /** An empty replica for a graph with these options. */
  public static GraphReplica empty(Options options) {
    return new GraphReplica(
        CsrGraph.empty(options.directed(), options.weighted(), options.countParallelEdges()));
  }

  /**
   * A copy of the nodes and their names, which another thread may read while this replica changes.
   * Its {@link #graph} is empty. It copies no name, only the references to their pages.
   */
  public GraphReplica copyWithoutEdges() {
    GraphReplica copy = new GraphReplica(empty);
    copy.scale = scale;
    copy.names.copyFrom(names);
    copy.nodeBound = nodeBound;
    copy.nodeCount = nodeCount;
    return copy;
  }

  /** Notes the serial of the epoch that is about to be applied. False if it has been already. */
  public boolean advanceTo(long serial) {
    boolean isNew = serial != epochSerial;
    epochSerial = serial;
    return isNew;
  }

  /** Replaces the graph and all names. No change since an earlier version is known after this. */
  public void reset(
      int newNodeBound,
      BigDecimal newScale,
      EdgeEdits edges,
      int[] nodes,
      @Nullable String[] newNames) {
    // Lets go of the old graph first, so that the heap need not hold both.
    graph = new DynamicGraph(empty);
    graph = new DynamicGraph(empty.withEdits(newNodeBound, edges));
    history.forgetAll();
    scale = newScale;
    names = new CopyOnWriteArray.OfString();
    names.growTo(newNodeBound);
    nodeBound = newNodeBound;
    numbers = null;
    nodeCount = 0;
    rename(nodes, newNames);
  }

  /** Edits the graph, and names some nodes. A null name frees its number. */
  public void edit(int newNodeBound, EdgeEdits edits, int[] nodes, @Nullable String[] newNames) {
    graph.growTo(newNodeBound);
    names.growTo(newNodeBound);
    nodeBound = graph.nodeBound();
    history.record(graph, edits, nodes, names);
    graph.apply(edits);
    rename(nodes, newNames);
  }

  /**
   * Makes an {@link #edit} while {@code work} runs, which is given the change. Afterwards the
   * replica is as it was, in its {@link #version} too. State that follows the replica meanwhile
   * must be a copy or undo the edit itself, since no change is known from the temporary version.
   */
  public <T> T whileEdited(
      int newNodeBound,
      BigDecimal newScale,
      EdgeEdits edits,
      int[] nodes,
      @Nullable String[] newNames,
      Function<GraphChanges, T> work) {
    names.growTo(newNodeBound);
    BigDecimal oldScale = scale;
    GraphChanges changes = history.recordTemporary(graph, edits, nodes, names);
    Runnable undoEdits = graph.applyTemporarily(newNodeBound, edits, changes.undo());
    nodeBound = graph.nodeBound();
    rename(nodes, newNames);
    scale = newScale;
    try {
      return work.apply(changes);
    } finally {
      scale = oldScale;
      rename(nodes, changes.oldNames());
      undoEdits.run();
      nodeBound = graph.nodeBound();
      history.dropTemporary();
    }
  }

  /** Whether this is a call from within {@link #whileEdited}. */
  public boolean isTemporarilyEdited() {
    return history.isTemporary();
  }

  /** The graph, which the next epoch edits in place. */
  public DynamicGraph graph() {
    return graph;
  }

  /** An immutable copy of the graph. The first call in an epoch costs O(n + m). */
  public CsrGraph snapshot() {
    return graph.snapshot();
  }

  /** Changes whenever the graph or a name does. */
  public long version() {
    return history.version();
  }

  /**
   * What has changed since an earlier {@link #version}, at the cost of those changes. Null after a
   * reset, or after so many changes that derived state is better computed from scratch.
   */
  public @Nullable GraphChanges changesSince(long version) {
    return history.since(version, graph);
  }

  /** Integer lengths per unit of true length. */
  public BigDecimal scale() {
    return scale;
  }

  /** A bound on node numbers. */
  public int nodeBound() {
    return nodeBound;
  }

  /** How many nodes exist. */
  public int nodeCount() {
    return nodeCount;
  }

  /** A node's name, or null for a free number. */
  public @Nullable String name(int node) {
    return names.get(node);
  }

  /** A node's number, or -1. */
  public int number(String name) {
    if (numbers == null) {
      numbers = new Object2IntOpenHashMap<>(nodeCount);
      for (int node = 0; node < nodeBound; node++) {
        if (name(node) != null) {
          numbers.put(name(node), node);
        }
      }
    }
    return numbers.getOrDefault(name, -1);
  }

  private void rename(int[] nodes, @Nullable String[] newNames) {
    for (int i = 0; i < nodes.length; i++) {
      int node = nodes[i];
      String old = names.get(node);
      String name = newNames[i];
      names.set(node, name);
      nodeCount += (name == null ? 0 : 1) - (old == null ? 0 : 1);
      if (numbers != null && old != null) {
        numbers.remove(old, node);
      }
      if (numbers != null && name != null) {
        numbers.put(name, node);
      }
    }
  }
}
