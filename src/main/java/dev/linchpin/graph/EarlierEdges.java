package dev.linchpin.graph;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.IntConsumer;

/**
 * A replica's edges as they were at one version, without a copy: it reads the replica, and corrects
 * for what has changed since. Directions are ignored. Use it only where the replica may be read.
 */
public final class EarlierEdges {
  private final GraphReplica replica;
  private final int nodeBound;

  /** A reset or a bulk edit replaces these arcs. It would take long to follow either. */
  private final DynamicAdjacency arcs;

  private long followedVersion;

  /** The {@link EdgeKey}s of the edges that have changed. */
  private final LongSet edited = new LongOpenHashSet();

  /** For each end of an edited edge: its earlier neighbours over such edges. */
  private final Int2ObjectMap<IntArrayList> editedNeighbours = new Int2ObjectOpenHashMap<>();

  /** The edges that the replica has now. */
  public EarlierEdges(GraphReplica replica) {
    this.replica = replica;
    nodeBound = replica.nodeBound();
    arcs = replica.graph().out();
    followedVersion = replica.version();
  }

  public int nodeBound() {
    return nodeBound;
  }

  /**
   * Call whenever the replica may have changed, before reading on.
   *
   * @return false if it has changed so much that the earlier edges are no longer known
   */
  public boolean followReplica() {
    GraphChanges changes =
        replica.graph().out() == arcs ? replica.changesSince(followedVersion) : null;
    if (changes == null) {
      return false;
    }
    followedVersion = replica.version();
    EdgeEdits old = changes.undo();
    for (int i = 0; i < old.count(); i++) {
      int u = old.source(i);
      int v = old.target(i);
      // Only an edge's first change tells how it was.
      if (edited.add(EdgeKey.of(u, v, replica.graph().directed()))) {
        IntArrayList ofSource = editedNeighbours.computeIfAbsent(u, node -> new IntArrayList());
        IntArrayList ofTarget = editedNeighbours.computeIfAbsent(v, node -> new IntArrayList());
        if (old.length(i) != 0) {
          ofSource.add(v);
          ofTarget.add(u);
        }
      }
    }
    return true;
  }

  /** Visits the far end of each edge that a node had. */
  public void forEachNeighbour(int node, IntConsumer action) {
    DynamicGraph graph = replica.graph();
    IntArrayList overEdited = editedNeighbours.get(node);
    for (int arc = arcs.start(node), end = arcs.end(node); arc < end; arc++) {
      int head = arcs.head(arc);
      if (overEdited == null || !edited.contains(EdgeKey.of(node, head, graph.directed()))) {
        action.accept(head);
      }
    }
    DynamicAdjacency in = graph.in();
    for (int arc = in.start(node), end = in.end(node); graph.directed() && arc < end; arc++) {
      if (overEdited == null || !edited.contains(EdgeKey.of(in.head(arc), node, true))) {
        action.accept(in.head(arc));
      }
    }
    if (overEdited != null) {
      overEdited.forEach(action);
    }
  }
}
