package dev.linchpin.solver;

import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.graph.Edits;
import dev.linchpin.graph.Graph;
import dev.linchpin.graph.Solution;
import dev.linchpin.testing.Reference;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Inserts as a graph, with nodes numbered in order of appearance and every even number left free.
 *
 * @param numbers each node's number, by name
 */
public record Numbered(
    Options options, List<Event> events, Graph graph, Map<String, Integer> numbers) {

  /** The undirected, unweighted graph of these inserts. */
  public static Numbered of(List<Event> events) {
    return of(Options.builder().threads(2).build(), events);
  }

  /** The graph of these inserts, whose weights have at most six decimals. */
  public static Numbered of(Options options, List<Event> events) {
    Map<String, Integer> numbers = new HashMap<>();
    Map<List<Integer>, Long> edges = new LinkedHashMap<>();
    for (Event event : events) {
      int u = numbers.computeIfAbsent(event.source(), name -> 2 * numbers.size() + 1);
      int v = numbers.computeIfAbsent(event.target(), name -> 2 * numbers.size() + 1);
      boolean unit = !options.weighted() || event.weight() == null;
      if (u != v) {
        edges.put(
            options.directed() || u < v ? List.of(u, v) : List.of(v, u),
            unit ? 1 : event.weight().movePointRight(6).longValueExact());
      }
    }
    Edits edits = new Edits();
    edges.forEach((ends, length) -> edits.add(ends.get(0), ends.get(1), length, 1));
    Graph empty = Graph.empty(options.directed(), options.weighted(), false);
    return new Numbered(options, events, empty.with(2 * numbers.size() + 1, edits), numbers);
  }

  /** The score of a named node. */
  public double score(Solution solution, Object node) {
    return solution.scores()[numbers.get(node.toString())];
  }

  /** Fails unless the scores are those of the naive reference, and 0 at free numbers. */
  public void check(Solution solution) {
    double[] expected = new double[graph.size()];
    Reference.of(options, events).scores().forEach((v, score) -> expected[numbers.get(v)] = score);
    assertSame(expected, solution.scores());
  }

  /** Fails unless all scores agree. */
  public static void assertSame(double[] expected, double[] actual) {
    for (int v = 0; v < expected.length; v++) {
      int number = v;
      Reference.assertScore(expected[v], actual[v], () -> "number " + number);
    }
  }
}
