package dev.linchpin.alert;

import dev.linchpin.Change;
import dev.linchpin.graph.Arcs;
import dev.linchpin.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Orders an epoch's changes by how likely each is to have moved a subject.
 *
 * <p>The exact answer would cost an update per change. So changes go by the sampled {@link Routes}
 * that they moved, and then by their distance in hops. The alerts of one epoch share a budget of
 * steps, so that a storm of them cannot hold up the next ranking for long.
 */
final class Causes {
  private static final int LISTED = 20;
  private static final long STEPS_PER_EPOCH = 40_000_000;

  private final Scene scene;
  private final List<Change> changes;
  private final @Nullable Atlas before;
  private final Map<Subject, List<Change>> known = new HashMap<>();
  private @Nullable Routes routes;
  private int[] ends = {};

  /** For each node, its distance from the subject plus one, or 0. All 0 between searches. */
  private int[] depths = {};

  private long budget = STEPS_PER_EPOCH;

  /** Without the graph from before the changes, only distance counts. */
  Causes(Scene scene, List<Change> changes, @Nullable Atlas before) {
    this.scene = scene;
    this.changes = changes;
    this.before = before;
  }

  /** Up to 20 changes, the likeliest cause first. */
  List<Change> of(Subject subject) {
    return changes.size() < 2 ? changes : known.computeIfAbsent(subject, this::order);
  }

  private List<Change> order(Subject subject) {
    if (ends.length == 0) {
      prepare();
    }
    double[] weights = nearness(subject);
    if (routes != null && budget > routes.cost()) {
      budget -= routes.cost();
      routes.blame(subject, weights);
    }
    int[] order = IntStream.range(0, weights.length).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(weights[b], weights[a]));
    return Arrays.stream(order).limit(LISTED).mapToObj(changes::get).toList();
  }

  private void prepare() {
    depths = new int[scene.standings().graph().size()];
    ends = Routes.ends(changes, scene.standings()::number);
    if (before != null) {
      routes = new Routes(before, Atlas.of(scene.standings()), scene.standings(), changes);
    }
  }

  /** Up to the weight of one path; far more for the edge itself, or a node's last links. */
  private double[] nearness(Subject subject) {
    IntArrayList reached = search(subject);
    boolean unlinked = subject.target() == null && scene.degree(subject.node()) == 0;
    double[] weights = new double[changes.size()];
    for (int i = 0; i < weights.length; i++) {
      int shared = subject.endsIn(changes.get(i));
      if (shared == 2 || (shared == 1 && unlinked)) {
        weights[i] = 1e12;
      } else {
        weights[i] = shared == 1 ? 1 : Math.max(nearness(ends[2 * i]), nearness(ends[2 * i + 1]));
      }
    }
    for (int i = 0; i < reached.size(); i++) {
      depths[reached.getInt(i)] = 0;
    }
    return weights;
  }

  private double nearness(int node) {
    return node < 0 || depths[node] == 0 ? 0 : 1.0 / depths[node];
  }

  /**
   * Searches outward along arcs of either direction, on a small part of the budget that is left.
   */
  private IntArrayList search(Subject subject) {
    Graph graph = scene.standings().graph();
    List<Arcs> directions =
        graph.directed() ? List.of(graph.out(), graph.in()) : List.of(graph.out());
    IntArrayList queue = new IntArrayList();
    String target = subject.target();
    reach(scene.standings().number(subject.node()), 1, queue);
    reach(target == null ? -1 : scene.standings().number(target), 1, queue);
    long limit = budget - budget / 32;
    for (int at = 0; at < queue.size() && budget > limit; at++) {
      int node = queue.getInt(at);
      for (Arcs arcs : directions) {
        for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
          reach(arcs.head(arc), depths[node] + 1, queue);
        }
        budget -= arcs.degree(node);
      }
    }
    return queue;
  }

  private void reach(int node, int depth, IntArrayList queue) {
    if (node >= 0 && depths[node] == 0) {
      depths[node] = depth;
      queue.add(node);
    }
  }
}
