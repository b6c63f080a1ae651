package dev.linchpin.alert;

import dev.linchpin.epoch.Standings;
import dev.linchpin.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * One epoch's standings as rules see them. An item is a number in the standings, or -1 if absent.
 *
 * @param standings the standings
 * @param edges whether the items are edges
 */
record Scene(Standings standings, boolean edges) {
  /** The most subjects that a rule follows in one graph, which bounds its state. */
  static final int MOST = 10_000;

  Subject subject(int item) {
    return new Subject(standings.node(item), standings.target(item));
  }

  int item(Subject subject) {
    String target = subject.target();
    if (edges != (target != null)) {
      return -1;
    }
    return target == null ? standings.find(subject.node()) : standings.find(subject.node(), target);
  }

  double score(int item) {
    return item < 0 ? 0 : standings.score(item);
  }

  double normalized(int item) {
    return item < 0 ? 0 : standings.normalized(item);
  }

  Reading read(Subject subject) {
    int item = item(subject);
    return item < 0
        ? Reading.ABSENT
        : new Reading(standings.rank(item), score(item), normalized(item));
  }

  /** How many arcs a node has, out and in; 0 if it is absent. */
  int degree(String name) {
    Graph graph = standings.graph();
    int node = standings.number(name);
    return node < 0 ? 0 : graph.out().degree(node) + graph.in().degree(node);
  }

  /** Whether an item is one of these nodes or an edge at one; true for all if there are none. */
  IntPredicate among(List<String> nodes) {
    Set<String> names = new HashSet<>(nodes);
    return item ->
        names.isEmpty()
            || names.contains(standings.node(item))
            || names.contains(standings.target(item));
  }

  /** The items {@link #among} these nodes that pass a test: at most {@link #MOST}, best first. */
  int[] select(List<String> nodes, IntPredicate test) {
    IntArrayList passed =
        nodes.isEmpty() || edges ? scan(test.and(among(nodes))) : find(nodes, test);
    int[] items = passed.toIntArray();
    IntArrays.mergeSort(items, (a, b) -> Double.compare(score(b), score(a)));
    return IntArrays.trim(items, MOST);
  }

  private IntArrayList find(Collection<String> nodes, IntPredicate test) {
    return IntArrayList.toList(
        nodes.stream().mapToInt(standings::find).filter(item -> item >= 0 && test.test(item)));
  }

  private IntArrayList scan(IntPredicate test) {
    IntArrayList passed = new IntArrayList();
    for (int item = 0; item < standings.size(); item++) {
      if (standings.exists(item) && test.test(item)) {
        passed.add(item);
      }
    }
    return passed;
  }
}
