package dev.linchpin.pairs.search;

import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.graph.search.StrongComponents;
import java.util.Arrays;

/**
 * Proves, in constant time, that most pairs without a path have none. 8 bytes a node.
 *
 * <p>Each node has a label that never rises along an arc, so no path leads to a higher label. A
 * second label does the same against the arcs. Both start as the order in which Tarjan's algorithm
 * closes the strong components, and without directions they together tell components apart. Deletes
 * keep the labels valid, though they then prove less than new ones would.
 */
public final class ReachabilityFilter {
  private final DynamicGraph graph;
  private final SearchSpace closure = new SearchSpace();
  private int[] alongArcs;
  private int[] againstArcs;

  /** Labels a graph. O(n + m). */
  public ReachabilityFilter(DynamicGraph graph, Runnable checkCancelled) {
    this.graph = graph;
    int[] order = new int[graph.nodeBound()];
    Arrays.setAll(order, node -> node);
    int[] closingOrder = new int[order.length];
    alongArcs = StrongComponents.label(graph.out(), order, closingOrder, checkCancelled);
    // Roots in the first pass's order keep unconnected parts in that order. The second label then
    // rules out the direction between them that the first allows.
    againstArcs =
        graph.directed()
            ? StrongComponents.label(graph.in(), closingOrder, order, checkCancelled)
            : alongArcs.clone();
  }

  /** True if there is no path. False says nothing. */
  public boolean rulesOut(int from, int to) {
    return alongArcs[from] < alongArcs[to] || againstArcs[to] < againstArcs[from];
  }

  /** Makes the labels valid again after some edits, which the graph already has. */
  public void repair(EdgeEdits edits) {
    if (alongArcs.length < graph.nodeBound()) {
      alongArcs = Arrays.copyOf(alongArcs, graph.nodeBound() + graph.nodeBound() / 8);
      againstArcs = Arrays.copyOf(againstArcs, alongArcs.length);
    }
    for (int i = 0; i < edits.count(); i++) {
      if (edits.length(i) > 0) {
        allow(edits.source(i), edits.target(i));
        if (!graph.directed()) {
          allow(edits.target(i), edits.source(i));
        }
      }
    }
  }

  private void allow(int from, int to) {
    allow(alongArcs, graph.out(), graph.in(), from, to);
    allow(againstArcs, graph.in(), graph.out(), to, from);
  }

  /**
   * Mends an arc along which a label rises, by raising all that leads to its tail or by lowering
   * all that follows its head. Both are tried with a doubling budget, so the cheaper one is done.
   */
  private void allow(
      int[] labels, DynamicAdjacency arcs, DynamicAdjacency reversed, int tail, int head) {
    for (long budget = 16; labels[tail] < labels[head]; budget *= 2) {
      if (!relabel(labels, reversed, tail, labels[head], budget)) {
        relabel(labels, arcs, head, labels[tail], budget);
      }
    }
  }

  /**
   * Gives a label to a node and to all beyond it on the same side of that label, if they are few.
   */
  private boolean relabel(int[] labels, DynamicAdjacency arcs, int start, int label, long budget) {
    int side = Integer.compare(labels[start], label);
    closure.reset(graph.nodeBound(), true);
    closure.add(start, 0, 0);
    long work = 0;
    for (int index = 0; index < closure.size(); index++) {
      int node = closure.node(index);
      work += arcs.degree(node);
      if (work > budget) {
        return false;
      }
      for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
        int next = arcs.head(arc);
        if (Integer.compare(labels[next], label) == side && !closure.contains(next)) {
          closure.add(next, 0, 0);
        }
      }
    }
    for (int index = 0; index < closure.size(); index++) {
      labels[closure.node(index)] = label;
    }
    return true;
  }
}
