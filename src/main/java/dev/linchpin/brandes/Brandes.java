package dev.linchpin.brandes;

import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.graph.Arcs;
import dev.linchpin.graph.Graph;
import dev.linchpin.graph.Solution;
import dev.linchpin.solver.Counts;
import dev.linchpin.solver.Search;
import dev.linchpin.solver.Tasks;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Betweenness by one search and one accumulation of dependencies per source.
 *
 * <p>Brandes, "A Faster Algorithm for Betweenness Centrality". O(nm) time, or O(nm log n) with
 * lengths, and O(n) memory per thread. Path counts cannot overflow.
 */
public final class Brandes {
  private Brandes() {}

  /** Every node's betweenness. Counts {@code sources}. */
  public static Solution solve(Graph graph, Options options, Progress progress) {
    Arcs out = graph.out();
    int[] sources = IntStream.range(0, graph.size()).filter(v -> out.degree(v) > 0).toArray();
    double share = graph.directed() ? 1 : 0.5;
    double[] scores = new double[graph.size()];
    for (Totals totals :
        Tasks.run(options.threads(), sources.length, progress, () -> new Totals(out, sources))) {
      for (int node = 0; node < scores.length; node++) {
        scores[node] += share * totals.sums[node];
      }
    }
    return new Solution(scores, Map.of("sources", (long) sources.length));
  }

  /** The dependencies of the sources that one thread took, summed. */
  private static final class Totals implements IntConsumer {
    private final Arcs arcs;
    private final int[] sources;
    private final Search search;
    private final double[] dependencies;
    private final double[] sums;

    Totals(Arcs arcs, int[] sources) {
      this.arcs = arcs;
      this.sources = sources;
      search = new Search(arcs);
      dependencies = new double[arcs.size()];
      sums = new double[arcs.size()];
    }

    @Override
    public void accept(int task) {
      search.run(sources[task], (node, hops) -> true);
      for (int position = search.reached() - 1; position > 0; position--) {
        int node = search.node(position);
        dependencies[node] = dependency(node);
        sums[node] += dependencies[node];
      }
    }

    private double dependency(int node) {
      Counts counts = search.counts();
      long distance = search.distance(node);
      double dependency = 0;
      for (int arc = arcs.start(node), end = arcs.end(node); arc < end; arc++) {
        int head = arcs.head(arc);
        if (search.distance(head) == distance + arcs.length(arc)) {
          dependency += counts.ratio(node, head) * (1 + dependencies[head]);
        }
      }
      return dependency;
    }
  }
}
