package dev.linchpin.graph.search;

import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.DynamicGraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/** Labels the strong components of a graph. O(n + m). */
public final class StrongComponents {
  private StrongComponents() {}

  /** Each node's component, as a number from 1 to the graph's node bound. */
  public static int[] of(DynamicGraph graph, Runnable checkCancelled) {
    int bound = graph.nodeBound();
    return graph.directed()
        ? label(graph.out(), IntStream.range(0, bound).toArray(), new int[bound], checkCancelled)
        : labelConnected(graph.out(), bound, checkCancelled);
  }

  private static int[] labelConnected(DynamicAdjacency arcs, int bound, Runnable checkCancelled) {
    int[] labels = new int[bound];
    int[] queue = new int[bound];
    int queued = 0;
    int next = 0;
    for (int root = 0; root < bound; root++) {
      if (labels[root] == 0) {
        labels[root] = root + 1;
        queue[queued++] = root;
      }
      for (; next < queued; next++) {
        checkCancelled.run();
        for (int arc = arcs.start(queue[next]), end = arcs.end(queue[next]); arc < end; arc++) {
          int head = arcs.head(arc);
          if (labels[head] == 0) {
            labels[head] = root + 1;
            queue[queued++] = head;
          }
        }
      }
    }
    return labels;
  }

  /**
   * Tarjan's algorithm, without recursion. It closes a strong component only after all that the
   * component reaches, so the labels, which count from 1, never rise along an arc.
   *
   * @param closingOrder gets the nodes in the order in which their components were closed
   */
  public static int[] label(
      DynamicAdjacency arcs, int[] roots, int[] closingOrder, Runnable checkCancelled) {
    int[] labels = new int[roots.length];
    int[] lowLinks = new int[roots.length];
    IntArrayList open = new IntArrayList();
    // Three ints for each node of the current path: the node, its preorder number, its next arc.
    IntArrayList path = new IntArrayList();
    int visited = 0;
    int closed = 0;
    for (int root : roots) {
      int next = lowLinks[root] == 0 ? root : -1;
      while (next >= 0 || !path.isEmpty()) {
        checkCancelled.run();
        if (next >= 0) {
          lowLinks[next] = ++visited;
          open.push(next);
          path.push(next);
          path.push(visited);
          path.push(arcs.start(next));
          next = -1;
        }
        int top = path.size() - 3;
        int node = path.getInt(top);
        // An arc that leads to a new node is looked at again when the search comes back from there.
        int arc = path.getInt(top + 2);
        for (; arc < arcs.end(node) && lowLinks[arcs.head(arc)] != 0; arc++) {
          if (labels[arcs.head(arc)] == 0) {
            lowLinks[node] = Math.min(lowLinks[node], lowLinks[arcs.head(arc)]);
          }
        }
        if (arc < arcs.end(node)) {
          path.set(top + 2, arc);
          next = arcs.head(arc);
          continue;
        }
        if (lowLinks[node] == path.getInt(top + 1)) {
          int label = closed + 1;
          while (labels[node] == 0) {
            labels[open.topInt()] = label;
            closingOrder[closed++] = open.popInt();
          }
        }
        path.size(top);
      }
    }
    return labels;
  }
}
