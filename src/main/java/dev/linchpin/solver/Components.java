package dev.linchpin.solver;

import dev.linchpin.Progress;
import dev.linchpin.graph.Arcs;
import dev.linchpin.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/**
 * A graph split into its weakly connected components, so that n² means the largest of them.
 *
 * <p>Each is a graph of its own, numbered breadth-first from its lowest node, which gathers a
 * matrix's entries near the diagonal. Nodes without arcs are left out. O(n + m) time and memory.
 */
public final class Components {
  private static final int UNSEEN = -1;

  private final List<Graph> graphs = new ArrayList<>();
  private final int[] order;
  private final int[] numbers;

  /** Splits a graph. */
  public Components(Graph graph) {
    order = new int[graph.size()];
    numbers = new int[graph.size()];
    Arrays.fill(numbers, UNSEEN);
    int from = 0;
    for (int root = 0; root < graph.size(); root++) {
      if (numbers[root] == UNSEEN && graph.out().degree(root) + graph.in().degree(root) > 0) {
        int to = explore(graph, root, from);
        Arcs out = transpose(graph.in(), graph.out(), from, to);
        Arcs in = graph.directed() ? transpose(graph.out(), graph.in(), from, to) : out;
        graphs.add(new Graph(graph.directed(), out, in));
        from = to;
      }
    }
  }

  /** The components. */
  public List<Graph> graphs() {
    return graphs;
  }

  /** The scores that a method gives each component, by the whole graph's node numbers. */
  public double[] scores(Progress progress, BiFunction<Graph, Progress, double[]> method) {
    double total = graphs.stream().mapToDouble(Components::pairs).sum();
    double[] scores = new double[numbers.length];
    double done = 0;
    int position = 0;
    for (Graph graph : graphs) {
      Progress part = Tasks.part(progress, done / total, (done + pairs(graph)) / total);
      for (double score : method.apply(graph, part)) {
        scores[order[position++]] = score;
      }
      done += pairs(graph);
    }
    return scores;
  }

  private static double pairs(Graph graph) {
    return (double) graph.size() * graph.size();
  }

  private int explore(Graph graph, int root, int from) {
    List<Arcs> ways = graph.directed() ? List.of(graph.out(), graph.in()) : List.of(graph.out());
    int to = from;
    numbers[root] = 0;
    order[to++] = root;
    for (int next = from; next < to; next++) {
      for (Arcs arcs : ways) {
        for (int arc = arcs.start(order[next]), end = arcs.end(order[next]); arc < end; arc++) {
          int head = arcs.head(arc);
          if (numbers[head] == UNSEEN) {
            numbers[head] = to - from;
            order[to++] = head;
          }
        }
      }
    }
    return to;
  }

  /** Filling the rows from the opposite arcs leaves each row ascending, without a sort. */
  private Arcs transpose(Arcs opposite, Arcs arcs, int from, int to) {
    int size = to - from;
    int[] starts = new int[size + 1];
    for (int node = 0; node < size; node++) {
      starts[node + 1] = starts[node] + arcs.degree(order[from + node]);
    }
    int[] free = starts.clone();
    int[] heads = new int[starts[size]];
    long[] lengths = arcs.lengths() == null ? null : new long[heads.length];
    for (int head = 0; head < size; head++) {
      int node = order[from + head];
      for (int arc = opposite.start(node), end = opposite.end(node); arc < end; arc++) {
        int place = free[numbers[opposite.head(arc)]]++;
        heads[place] = head;
        if (lengths != null) {
          lengths[place] = opposite.length(arc);
        }
      }
    }
    return new Arcs(starts, heads, lengths, null);
  }
}
