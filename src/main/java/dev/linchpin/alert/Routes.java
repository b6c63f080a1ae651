package dev.linchpin.alert;

import dev.linchpin.Change;
import dev.linchpin.epoch.Standings;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * A sample of shortest paths before and after an epoch.
 *
 * <p>A path that came to pass a subject, or ceased to, is blamed on the changes along its old and
 * its new route. The sample is all paths from a few sources, fewer in a larger graph.
 */
final class Routes {
  private static final int FEWEST_SOURCES = 2;
  private static final int MOST_SOURCES = 32;
  private static final int ARCS_TO_SEARCH = 8_000_000;

  private final Standings standings;
  private final List<Tree> oldTrees = new ArrayList<>();
  private final List<Tree> newTrees = new ArrayList<>();

  /** Each old number's new one, and the reverse, or -1. */
  private final int[] newOf;

  private final int[] oldOf;

  /** The old numbers of the nodes that have left. */
  private final Object2IntOpenHashMap<String> departed = new Object2IntOpenHashMap<>();

  /** Both ends of each change, by old numbers and by new. */
  private final int[] oldEnds;

  private final int[] newEnds;

  Routes(Atlas before, Atlas after, Standings standings, List<Change> changes) {
    this.standings = standings;
    newOf = new int[before.names().length];
    oldOf = new int[after.names().length];
    Arrays.fill(oldOf, -1);
    for (int old = 0; old < newOf.length; old++) {
      String name = before.names()[old];
      boolean stayed = name != null && old < oldOf.length && name.equals(after.names()[old]);
      newOf[old] = stayed ? old : name == null ? -1 : standings.number(name);
      if (newOf[old] >= 0) {
        oldOf[newOf[old]] = old;
      } else if (name != null) {
        departed.put(name, old);
      }
    }
    oldEnds = ends(changes, this::oldNumber);
    newEnds = ends(changes, standings::number);
    for (int source : sources(after)) {
      oldTrees.add(new Tree(before, oldOf[source]));
      newTrees.add(new Tree(after, source));
    }
  }

  static int[] ends(List<Change> changes, ToIntFunction<String> number) {
    return changes.stream()
        .flatMapToInt(
            c -> IntStream.of(number.applyAsInt(c.source()), number.applyAsInt(c.target())))
        .toArray();
  }

  private static int[] sources(Atlas atlas) {
    int size = atlas.graph().size();
    int[] linked =
        IntStream.range(0, size).filter(v -> atlas.graph().out().degree(v) > 0).toArray();
    int affordable = ARCS_TO_SEARCH / (1 + size + atlas.graph().out().count());
    int count =
        Math.min(linked.length, Math.max(FEWEST_SOURCES, Math.min(MOST_SOURCES, affordable)));
    return count == 0
        ? linked
        : new Random(0)
            .ints(0, linked.length)
            .distinct()
            .limit(count)
            .map(i -> linked[i])
            .toArray();
  }

  /** How many nodes one call of {@link #blame} visits. */
  long cost() {
    return (long) oldTrees.size() * (newOf.length + oldOf.length);
  }

  /** Adds to each change's weight the number of sampled paths that it moved for this subject. */
  void blame(Subject subject, double[] weights) {
    for (int i = 0; i < oldTrees.size(); i++) {
      boolean[] was = through(oldTrees.get(i), subject, this::oldNumber);
      boolean[] is = through(newTrees.get(i), subject, standings::number);
      charge(oldTrees.get(i), moved(was, is, newOf), oldEnds, weights);
      charge(newTrees.get(i), moved(is, was, oldOf), newEnds, weights);
    }
  }

  private static boolean[] through(Tree tree, Subject subject, ToIntFunction<String> number) {
    String target = subject.target();
    int node = number.applyAsInt(subject.node());
    return target == null
        ? tree.throughNode(node)
        : tree.throughEdge(node, number.applyAsInt(target));
  }

  private static int[] moved(boolean[] here, boolean[] there, int[] numbersThere) {
    int[] moved = new int[here.length];
    for (int node = 0; node < here.length; node++) {
      moved[node] = here[node] != (numbersThere[node] >= 0 && there[numbersThere[node]]) ? 1 : 0;
    }
    return moved;
  }

  private static void charge(Tree tree, int[] moved, int[] ends, double[] weights) {
    tree.sumUp(moved);
    for (int change = 0; change < weights.length; change++) {
      int lower = tree.below(ends[2 * change], ends[2 * change + 1]);
      weights[change] += lower < 0 ? 0 : moved[lower];
    }
  }

  private int oldNumber(String name) {
    int node = standings.number(name);
    return node >= 0 ? oldOf[node] : departed.getOrDefault(name, -1);
  }
}
