package dev.linchpin.rank;

import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.graph.GraphChanges;
import dev.linchpin.pairs.search.BypassSearch;
import dev.linchpin.pairs.search.SearchSpace;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongSets;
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

  /** The arrays of the searches, which take O(n) to make and are therefore reused. */
  static final class Workspace {
    private final SearchSpace backward = new SearchSpace();
    private final SearchSpace forward = new SearchSpace();
    private final SearchSpace nearby = new SearchSpace();
    private final BypassSearch bypass;

    Workspace(BypassSearch bypass) {
      this.bypass = bypass;
    }
  }

  ComponentRepair(
      LargestComponent before, DynamicGraph graph, Workspace searches, Runnable checkCancelled) {
    this.before = before;
    this.graph = graph;
    this.searches = searches;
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
        restart(searches.backward).add(anchor, 0, 0);
        restart(searches.forward).add(anchor, 0, 0);
      }
      SearchSpace closedPiece =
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
  private @Nullable SearchSpace join(
      int end, DynamicAdjacency endArcs, SearchSpace anchorSide, DynamicAdjacency anchorArcs) {
    SearchSpace endSide = restart(searches.nearby);
    endSide.add(end, 0, 0);
    long endSideLead = 0;
    for (boolean met = anchorSide.contains(end); !met; ) {
      if (isExhausted(endSide)) {
        return endSide;
      }
      if (isExhausted(anchorSide) && anchorSide.size() <= endSide.size()) {
        return anchorSide;
      }
      int endCost = nextCost(endSide, endArcs);
      if (isExhausted(anchorSide) || endSideLead + endCost <= nextCost(anchorSide, anchorArcs)) {
        endSideLead += endCost;
        met = expand(endSide, endArcs, members::get, anchorSide::contains);
      } else {
        endSideLead -= nextCost(anchorSide, anchorArcs);
        met = expand(anchorSide, anchorArcs, members::get, endSide::contains);
      }
    }
    return null;
  }

  private void drop(SearchSpace piece) {
    int[] nodes = IntStream.range(0, piece.size()).map(piece::node).filter(members::get).toArray();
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
    SearchSpace following = restart(searches.forward);
    SearchSpace leading = restart(searches.backward);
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
        + (int) nodesOf(leading).filter(node -> !following.contains(node)).count();
  }

  private boolean closesCycle(int tail, int head) {
    return !graph.directed() || searches.bypass.exists(head, tail, LongSets.EMPTY_SET, this::step);
  }

  private void addIfOutside(SearchSpace search, int node) {
    if (!members.get(node) && !search.contains(node)) {
      search.add(node, 0, 0);
    }
  }

  /** Adds the listed nodes that the members reach and that reach them. Returns how many. */
  private int addJoinedNodes() {
    SearchSpace reached = restart(searches.nearby);
    IntStream.concat(nodesOf(searches.forward), nodesOf(searches.backward))
        .filter(node -> hasMemberAt(graph.in(), node))
        .forEach(node -> addIfOutside(reached, node));
    flood(
        reached,
        graph.out(),
        node -> searches.forward.contains(node) || searches.backward.contains(node));

    SearchSpace joined = restart(searches.backward);
    nodesOf(reached)
        .filter(node -> hasMemberAt(graph.out(), node))
        .forEach(node -> addIfOutside(joined, node));
    flood(joined, graph.in(), reached::contains);
    nodesOf(joined).forEach(members::set);
    size += joined.size();
    return joined.size();
  }

  private boolean hasMemberAt(DynamicAdjacency arcs, int node) {
    step();
    return IntStream.range(arcs.start(node), arcs.end(node)).map(arcs::head).anyMatch(members::get);
  }

  private void flood(SearchSpace search, DynamicAdjacency arcs, IntPredicate allowed) {
    while (!isExhausted(search)) {
      expand(search, arcs, allowed, node -> false);
    }
  }

  /** Queues the allowed neighbours of the next node. True if a new one is a goal. */
  private boolean expand(
      SearchSpace search, DynamicAdjacency arcs, IntPredicate allowed, IntPredicate isGoal) {
    step();
    int node = search.node(search.settleNext());
    boolean found = false;
    for (int arc = arcs.start(node), end = arcs.end(node); arc < end; arc++) {
      int next = arcs.head(arc);
      if (!search.contains(next) && allowed.test(next)) {
        search.add(next, 0, 0);
        found |= isGoal.test(next);
      }
    }
    return found;
  }

  private void step() {
    checkCancelled.run();
    stepsLeft--;
  }

  private SearchSpace restart(SearchSpace search) {
    search.reset(graph.nodeBound(), true);
    return search;
  }

  private static int nextCost(SearchSpace search, DynamicAdjacency arcs) {
    return 1 + arcs.degree(search.node(search.settledCount()));
  }

  private static boolean isExhausted(SearchSpace search) {
    return search.settledCount() == search.size();
  }

  private static IntStream nodesOf(SearchSpace search) {
    return IntStream.range(0, search.size()).map(search::node);
  }
}
