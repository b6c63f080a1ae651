package dev.linchpin.graph;

import dev.linchpin.collections.CopyOnWriteArray;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The recent changes to a replica, so that state which was derived from an earlier version can be
 * brought up to date at the cost of what changed. It holds the latest epoch, and some before it.
 */
final class ChangeHistory {
  /** Earlier epochs are forgotten once they have more changes than this. */
  private static final int MAX_EARLIER_CHANGES = 1 << 16;

  private final ArrayDeque<Step> steps = new ArrayDeque<>();
  private long version;
  private long retainedChanges;

  /** Whether the last step is a temporary one. */
  private boolean temporary;

  /** A temporary version is negative and never used again, so it cannot pass for a real one. */
  private long temporaryVersion = Long.MIN_VALUE;

  /** One epoch: the old state of each edge that it edited, and the nodes that it renamed. */
  private record Step(EdgeEdits undo, int[] renamedNodes, @Nullable String[] oldNames) {
    int size() {
      // The constant stands for the memory of the objects themselves.
      return 8 + undo.count() + renamedNodes.length;
    }
  }

  long version() {
    return temporary ? temporaryVersion : version;
  }

  boolean isTemporary() {
    return temporary;
  }

  /** Starts a version that cannot be reached from any earlier one. */
  void forgetAll() {
    version++;
    steps.clear();
    retainedChanges = 0;
  }

  /** Call before the graph is edited. {@code names} are those of all nodes, as they were. */
  void record(
      DynamicGraph graph, EdgeEdits edits, int[] renamedNodes, CopyOnWriteArray.OfString names) {
    if (edits.count() == 0 && renamedNodes.length == 0) {
      return;
    }
    if (edits.count() > 1024 + graph.edgeCount() / 4) {
      // After so many edits, no update is cheaper than starting from scratch.
      forgetAll();
      return;
    }
    version++;
    // Small graphs, of which a job may have thousands, keep little.
    while (retainedChanges > Math.min(MAX_EARLIER_CHANGES, graph.edgeCount())) {
      retainedChanges -= steps.removeFirst().size();
    }
    steps.add(stepOf(graph, edits, renamedNodes, names));
    retainedChanges += steps.getLast().size();
  }

  /** As {@link #record}, but forgets nothing, and returns the step as a change. */
  GraphChanges recordTemporary(
      DynamicGraph graph, EdgeEdits edits, int[] renamedNodes, CopyOnWriteArray.OfString names) {
    Step step = stepOf(graph, edits, renamedNodes, names);
    steps.add(step);
    temporary = true;
    temporaryVersion++;
    return new GraphChanges(edits, step.undo, renamedNodes, step.oldNames);
  }

  /** Returns to the version before {@link #recordTemporary}. */
  void dropTemporary() {
    steps.removeLast();
    temporary = false;
  }

  private static Step stepOf(
      DynamicGraph graph, EdgeEdits edits, int[] renamedNodes, CopyOnWriteArray.OfString names) {
    EdgeEdits undo = new EdgeEdits();
    for (int i = 0; i < edits.count(); i++) {
      addCurrent(undo, graph, edits.source(i), edits.target(i));
    }
    @Nullable String[] oldNames = new String[renamedNodes.length];
    for (int i = 0; i < oldNames.length; i++) {
      oldNames[i] = names.get(renamedNodes[i]);
    }
    return new Step(undo, renamedNodes, oldNames);
  }

  /** The changes that led from a version to {@code graph}, or null if they are forgotten. */
  @Nullable GraphChanges since(long earlier, DynamicGraph graph) {
    long stepCount = earlier == version() ? 0 : version - earlier + (temporary ? 1 : 0);
    if ((earlier < 0 && earlier != version()) || stepCount > steps.size()) {
      return null;
    }
    Step[] later = new Step[(int) stepCount];
    Iterator<Step> newestFirst = steps.descendingIterator();
    for (int i = later.length - 1; i >= 0; i--) {
      later[i] = newestFirst.next();
    }
    EdgeEdits edits = new EdgeEdits();
    EdgeEdits undo = new EdgeEdits();
    LongSet seen = new LongOpenHashSet();
    IntSet renamed = new IntLinkedOpenHashSet();
    List<@Nullable String> oldNames = new ObjectArrayList<>();
    for (Step step : later) {
      for (int i = 0; i < step.renamedNodes.length; i++) {
        if (renamed.add(step.renamedNodes[i])) {
          oldNames.add(step.oldNames[i]);
        }
      }
      EdgeEdits old = step.undo;
      for (int i = 0; i < old.count(); i++) {
        int u = old.source(i);
        int v = old.target(i);
        // The first step that edited an edge knows its state at the earlier version.
        if (seen.add(EdgeKey.of(u, v, graph.directed())) && differs(graph, old, i)) {
          addCurrent(edits, graph, u, v);
          undo.add(u, v, old.length(i), old.copies(i));
        }
      }
    }
    return new GraphChanges(edits, undo, renamed.toIntArray(), oldNames.toArray(new String[0]));
  }

  private static boolean differs(DynamicGraph graph, EdgeEdits old, int edit) {
    DynamicAdjacency arcs = graph.out();
    int arc = arcs.find(old.source(edit), old.target(edit));
    return arc < 0
        ? old.length(edit) != 0
        : arcs.length(arc) != old.length(edit) || arcs.copies(arc) != old.copies(edit);
  }

  private static void addCurrent(EdgeEdits list, DynamicGraph graph, int u, int v) {
    DynamicAdjacency arcs = graph.out();
    // A temporary step is recorded before the graph has grown.
    int arc = u < graph.nodeBound() ? arcs.find(u, v) : -1;
    list.add(u, v, arc < 0 ? 0 : arcs.length(arc), arc < 0 ? 0 : arcs.copies(arc));
  }
}
