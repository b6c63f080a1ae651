package dev.linchpin.rank;

import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.graph.GraphChanges;
import dev.linchpin.graph.search.BfsQueue;
import dev.linchpin.graph.search.BypassSearch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Brings a {@link LargestComponent} up to date with some changes, by searching around them. The
 * cost is about that of the pieces that leave or join, and of a way round each deleted edge.
 *
 * <p>Members leave first. One member is the <i>anchor</i>. Every member reaches the anchor or one
 * of the {@link #tails}, and is reached from the anchor or one of the {@link #heads}. So the
 * members are strongly connected once all those ends are joined to the anchor. A search that cannot
 * join an end has listed a closed piece, which leaves, and the edges to that piece give new ends.
 *
 * <p>Then other nodes join. Each lies on a path from a member to a member, through a new edge.
 */
final class ComponentRepair {
  private final DynamicGraph graph;
  private final Workspace searches;
  private final Runnable checkCancelled;
  private final LargestComponent before;
  private final BitSet members;
  private int size;

  /** Members that may no longer reach the anchor, since an edge from them has gone. */
  private final IntArrayList tails = new IntArrayList();

  /** Members that the anchor may no longer reach. Without directions the tails say it all. */
  private final IntArrayList heads = new IntArrayList();

  /** How many more nodes may be expanded before labelling the whole graph would be as cheap. */
  private long stepsLeft;

  /** The searches of one graph, which take O(n) to make and are therefore reused. */
  static final class Workspace {
    private final BfsQueue backward = new BfsQueue();
    private final BfsQueue forward = new BfsQueue();
    private final BfsQueue nearby = new BfsQueue();
    private final DynamicGraph graph;
    private final BypassSearch wayBack;

    Workspace(DynamicGraph graph) {
      this.graph = graph;
      wayBack = new BypassSearch(graph);
    }
  }

  ComponentRepair(LargestComponent before, Workspace searches, Runnable checkCancelled) {
    this.before = before;
    this.searches = searches;
    graph = searches.graph;
    this.checkCancelled = checkCancelled;
    members = (BitSet) before.members().clone();
    size = before.size();
    stepsLeft = 64L + graph.nodeBound();
  }

  /**
   * The largest component of the graph, which has these changes. Call once.
   *
   * @return null if the searches grew too long, or if another component may now be as large
   */
  @Nullable LargestComponent after(GraphChanges changes) {
    dropSeparatedMembers(changes.edits());
    int dropped = before.size() - size;
    int candidates = listNodesNearNewCycles(changes);
    if (stepsLeft < 0) {
      return null;
    }
    if (candidates == 0 && before.size() == 0) {
      return before;
    }
    int joined = candidates == 0 ? 0 : addJoinedNodes();
    // Any other component lies within an old one, within the dropped nodes, or among those listed.
    int maxOtherSize = Math.max(before.maxOtherSize(), Math.max(dropped, candidates - joined));
    return size > maxOtherSize ? new LargestComponent(members, size, maxOtherSize) : null;
  }

  private void dropSeparatedMembers(EdgeEdits edits) {
    for (int i = 0; i < edits.count(); i++) {
      if (edits.length(i) == 0 && members.get(edits.source(i)) && members.get(edits.target(i))) {
        tails.push(edits.source(i));
        (graph.directed() ? heads : tails).push(edits.target(i));
      }
    }
    int anchor = -1;
    while (stepsLeft >= 0 && !(tails.isEmpty() && heads.isEmpty())) {
      IntArrayList ends = tails.isEmpty() ? heads : tails;
      int end = ends.popInt();
      if (!members.get(end)) {
        continue;
      }
      if (anchor < 0 || !members.get(anchor)) {
        // The two searches from the anchor go on from one end to the next, so many ends share them.
        anchor = end;
        restart(searches.backward).add(anchor);
        restart(searches.forward).add(anchor);
      }
      BfsQueue closedPiece =
          ends == tails
              ? join(end, graph.out(), searches.backward, graph.in())
              : join(end, graph.in(), searches.forward, graph.out());
      if (closedPiece != null) {
        ends.push(end);
        drop(closedPiece);
      }
    }
  }

  /**
   * Searches among the members from an end and from the anchor in turn, with equal effort.
   *
   * @return null if the two meet, and otherwise the smaller one, which has nowhere left to go
   */
  private @Nullable BfsQueue join(
      int end, DynamicAdjacency endArcs, BfsQueue anchorSide, DynamicAdjacency anchorArcs) {
    BfsQueue endSide = restart(searches.nearby);
    endSide.add(end);
    long endSideLead = 0;
    for (boolean met = anchorSide.contains(end); !met; ) {
      if (endSide.isExhausted()) {
        return endSide;
      }
      if (anchorSide.isExhausted() && anchorSide.size() <= endSide.size()) {
        return anchorSide;
      }
      int endCost = nextCost(endSide, endArcs);
      if (anchorSide.isExhausted() || endSideLead + endCost <= nextCost(anchorSide, anchorArcs)) {
        endSideLead += endCost;
        met = expand(endSide, endArcs, members::get, anchorSide::contains);
      } else {
        endSideLead -= nextCost(anchorSide, anchorArcs);
        met = expand(anchorSide, anchorArcs, members::get, endSide::contains);
      }
    }
    return null;
  }

  private void drop(BfsQueue piece) {
    int[] nodes = piece.stream().filter(members::get).toArray();
    IntStream.of(nodes).forEach(members::clear);
    size -= nodes.length;
    for (int node : nodes) {
      step();
      pushMembers(graph.in(), node, tails);
      if (graph.directed()) {
        pushMembers(graph.out(), node, heads);
      }
    }
  }

  private void pushMembers(DynamicAdjacency arcs, int node, IntArrayList ends) {
    for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
      if (members.get(arcs.head(arc))) {
        ends.push(arcs.head(arc));
      }
    }
  }

  /**
   * Lists the nodes outside the component that follow a new edge of a cycle, in the forward search,
   * and those that lead to one, in the backward search. Returns how many they are together.
   */
  private int listNodesNearNewCycles(GraphChanges changes) {
    BfsQueue following = restart(searches.forward);
    BfsQueue leading = restart(searches.backward);
    EdgeEdits edits = changes.edits();
    for (int i = 0; i < edits.count() && stepsLeft >= 0; i++) {
      int tail = edits.source(i);
      int head = edits.target(i);
      boolean isNew = edits.length(i) != 0 && changes.undo().length(i) == 0;
      if (isNew && !(members.get(tail) && members.get(head)) && closesCycle(tail, head)) {
        addIfOutside(following, head);
        addIfOutside(leading, tail);
      }
    }
    flood(following, graph.out(), node -> !members.get(node));
    flood(leading, graph.in(), node -> !members.get(node));
    return following.size()
        + (int) leading.stream().filter(node -> !following.contains(node)).count();
  }

  private boolean closesCycle(int tail, int head) {
    return !graph.directed() || searches.wayBack.exists(head, tail, this::step);
  }

  private void addIfOutside(BfsQueue search, int node) {
    if (!members.get(node) && !search.contains(node)) {
      search.add(node);
    }
  }

  /** Adds the listed nodes that the members reach and that reach them. Returns how many. */
  private int addJoinedNodes() {
    BfsQueue reached = restart(searches.nearby);
    IntStream.concat(searches.forward.stream(), searches.backward.stream())
        .filter(node -> hasMemberAt(graph.in(), node))
        .forEach(node -> addIfOutside(reached, node));
    flood(
        reached,
        graph.out(),
        node -> searches.forward.contains(node) || searches.backward.contains(node));

    BfsQueue joined = restart(searches.backward);
    reached.stream()
        .filter(node -> hasMemberAt(graph.out(), node))
        .forEach(node -> addIfOutside(joined, node));
    flood(joined, graph.in(), reached::contains);
    joined.stream().forEach(members::set);
    size += joined.size();
    return joined.size();
  }

  private boolean hasMemberAt(DynamicAdjacency arcs, int node) {
    step();
    return IntStream.range(arcs.start(node), arcs.end(node)).map(arcs::head).anyMatch(members::get);
  }

  private void flood(BfsQueue search, DynamicAdjacency arcs, IntPredicate allowed) {
    while (!search.isExhausted()) {
      expand(search, arcs, allowed, node -> false);
    }
  }

  /** Queues the allowed neighbours of the next node. True if a new one is a goal. */
  private boolean expand(
      BfsQueue search, DynamicAdjacency arcs, IntPredicate allowed, IntPredicate isGoal) {
    step();
    int node = search.take();
    boolean found = false;
    for (int arc = arcs.start(node), end = arcs.end(node); arc < end; arc++) {
      int next = arcs.head(arc);
      if (!search.contains(next) && allowed.test(next)) {
        search.add(next);
        found |= isGoal.test(next);
      }
    }
    return found;
  }

  private void step() {
    checkCancelled.run();
    stepsLeft--;
  }

  private BfsQueue restart(BfsQueue search) {
    return search.reset(graph.nodeBound());
  }

  private static int nextCost(BfsQueue search, DynamicAdjacency arcs) {
    return 1 + arcs.degree(search.peek());
  }
}
