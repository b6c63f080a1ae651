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

/**
 * Orders an epoch's changes by how likely each is to have moved a subject.
 *
 * <p>The exact answer would cost an update per change. The guess is the traffic that a change
 * moved, over its distance in hops. A change moved about as much as the less moved of its two ends,
 * plus the paths of one node. The searches of one epoch share a budget of arcs.
 */
final class Causes {
  private static final int LISTED = 20;
  private static final double DECAY = 1;
  private static final long ARCS_PER_EPOCH = 20_000_000;

  private final Scene scene;
  private final List<Change> changes;
  private final Earlier earlier;
  private final Map<Subject, List<Change>> known = new HashMap<>();
  private double[] traffic = {};
  private int[] ends = {};

  /** For each node, its distance from the subject plus one, or 0. All 0 between searches. */
  private int[] depths = {};

  private long budget = ARCS_PER_EPOCH;

  Causes(Scene scene, List<Change> changes, Earlier earlier) {
    this.scene = scene;
    this.changes = changes;
    this.earlier = earlier;
  }

  /** Up to 20 changes, the likeliest cause first. */
  List<Change> of(Subject subject) {
    return changes.size() < 2 ? changes : known.computeIfAbsent(subject, this::order);
  }

  private List<Change> order(Subject subject) {
    if (traffic.length == 0) {
      prepare();
    }
    IntArrayList reached = search(subject);
    // A node that has lost every link is explained by those links alone.
    boolean unlinked = subject.target() == null && scene.degree(subject.node()) == 0;
    double[] weights = new double[changes.size()];
    for (int i = 0; i < weights.length; i++) {
      int shared = sharedEnds(changes.get(i), subject);
      int depth = shared > 0 ? 1 : nearer(depthOf(ends[2 * i]), depthOf(ends[2 * i + 1]));
      boolean certain = shared == 2 || (shared == 1 && unlinked);
      weights[i] = traffic[i] * (certain ? 1e12 : depth == 0 ? 1e-12 : closeness(depth));
    }
    for (int i = 0; i < reached.size(); i++) {
      depths[reached.getInt(i)] = 0;
    }
    int[] order = IntStream.range(0, weights.length).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(weights[b], weights[a]));
    return Arrays.stream(order).limit(LISTED).mapToObj(changes::get).toList();
  }

  private static double closeness(int depth) {
    return Math.pow(depth, -DECAY);
  }

  private void prepare() {
    Graph graph = scene.standings().graph();
    depths = new int[graph.size()];
    traffic = new double[changes.size()];
    ends = new int[2 * changes.size()];
    for (int i = 0; i < traffic.length; i++) {
      Change change = changes.get(i);
      ends[2 * i] = scene.standings().number(change.source());
      ends[2 * i + 1] = scene.standings().number(change.target());
      traffic[i] =
          Math.min(earlier.shift(scene, change.source()), earlier.shift(scene, change.target()))
              + 1.0 / (1 + graph.size());
    }
  }

  private static int sharedEnds(Change change, Subject subject) {
    int shared = 0;
    for (String end : List.of(change.source(), change.target())) {
      shared += end.equals(subject.node()) || end.equals(subject.target()) ? 1 : 0;
    }
    return shared;
  }

  private int depthOf(int node) {
    return node < 0 ? 0 : depths[node];
  }

  private static int nearer(int a, int b) {
    return a == 0 || b == 0 ? Math.max(a, b) : Math.min(a, b);
  }

  /** Searches outward along arcs of either direction, on an eighth of the budget that is left. */
  private IntArrayList search(Subject subject) {
    Graph graph = scene.standings().graph();
    List<Arcs> directions =
        graph.directed() ? List.of(graph.out(), graph.in()) : List.of(graph.out());
    IntArrayList queue = new IntArrayList();
    String target = subject.target();
    reach(scene.standings().number(subject.node()), 1, queue);
    reach(target == null ? -1 : scene.standings().number(target), 1, queue);
    long limit = budget - budget / 8;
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
