package dev.linchpin.testing;

import dev.linchpin.Options;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * The distance and the number of shortest paths for every pair, in exact integers.
 *
 * <p>Lengths are fractions, multiplied here by their common denominator. O(n²) memory.
 */
final class ShortestPaths {
  record Arc(int tail, int head, BigInteger length, BigInteger copies, Rows.Edge edge) {}

  private record Fraction(BigInteger over, BigInteger under) {}

  private record Visit(int node, BigInteger distance) {}

  final List<String> nodes;
  final List<Arc> arcs = new ArrayList<>();

  /** Null where there is no path. */
  final BigInteger[][] distance;

  final BigInteger[][] count;

  /** The distances as doubles, which only spare exact sums that cannot tie. */
  private final double[][] rough;

  private final BigInteger unit;
  private final BigInteger limit;

  ShortestPaths(Rows rows, Options options) {
    nodes = rows.nodes();
    int n = nodes.size();
    Map<String, Integer> numbers = new HashMap<>();
    List<List<Arc>> out = new ArrayList<>();
    for (String node : nodes) {
      numbers.put(node, numbers.size());
      out.add(new ArrayList<>());
    }
    List<Rows.Edge> edges = rows.edges();
    unit =
        edges.stream()
            .map(edge -> length(edge, options).under)
            .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
    limit =
        options.cutoff() == null
            ? null
            : options.cutoff().multiply(new BigDecimal(unit)).toBigInteger();
    for (Rows.Edge edge : edges) {
      Fraction fraction = length(edge, options);
      BigInteger length = unit.divide(fraction.under).multiply(fraction.over);
      BigInteger copies = BigInteger.valueOf(edge.copies());
      int u = numbers.get(edge.ends().source());
      int v = numbers.get(edge.ends().target());
      arcs.add(new Arc(u, v, length, copies, edge));
      if (!options.directed()) {
        arcs.add(new Arc(v, u, length, copies, edge));
      }
    }
    arcs.forEach(arc -> out.get(arc.tail).add(arc));
    distance = new BigInteger[n][n];
    count = new BigInteger[n][n];
    rough = new double[n][n];
    for (int s = 0; s < n; s++) {
      search(s, out);
    }
  }

  private static Fraction length(Rows.Edge edge, Options options) {
    BigDecimal weight = edge.weight().setScale(Math.max(0, edge.weight().scale()));
    BigInteger power = BigInteger.TEN.pow(weight.scale());
    return options.strength()
        ? new Fraction(power, weight.unscaledValue())
        : new Fraction(weight.unscaledValue(), power);
  }

  private void search(int s, List<List<Arc>> out) {
    BigInteger[] d = distance[s];
    Arrays.fill(rough[s], Double.NaN);
    d[s] = BigInteger.ZERO;
    count[s][s] = BigInteger.ONE;
    PriorityQueue<Visit> queue = new PriorityQueue<>(Comparator.comparing(Visit::distance));
    queue.add(new Visit(s, BigInteger.ZERO));
    while (!queue.isEmpty()) {
      Visit visit = queue.poll();
      int u = visit.node;
      if (!visit.distance.equals(d[u])) {
        continue;
      }
      rough[s][u] = d[u].doubleValue();
      for (Arc arc : out.get(u)) {
        BigInteger through = d[u].add(arc.length);
        int order = d[arc.head] == null ? -1 : through.compareTo(d[arc.head]);
        if (order < 0) {
          d[arc.head] = through;
          count[s][arc.head] = count[s][u].multiply(arc.copies);
          queue.add(new Visit(arc.head, through));
        } else if (order == 0) {
          count[s][arc.head] = count[s][arc.head].add(count[s][u].multiply(arc.copies));
        }
      }
    }
  }

  /** Whether s and t are a pair that counts: distinct, joined, and within the cutoff. */
  boolean counts(int s, int t) {
    return s != t
        && distance[s][t] != null
        && (limit == null || distance[s][t].compareTo(limit) <= 0);
  }

  /** Whether v lies on a shortest path from s to t, as an end too. */
  boolean between(int s, int v, int t) {
    return Math.abs(rough[s][v] + rough[v][t] - rough[s][t]) <= 1e-12 * rough[s][t]
        && distance[s][v].add(distance[v][t]).equals(distance[s][t]);
  }

  /** An integer length as the user's length. */
  double real(BigInteger length) {
    return ratio(length, unit);
  }

  static double ratio(BigInteger over, BigInteger under) {
    if (Math.max(over.bitLength(), under.bitLength()) < 1000) {
      return over.doubleValue() / under.doubleValue();
    }
    return new BigDecimal(over).divide(new BigDecimal(under), MathContext.DECIMAL128).doubleValue();
  }
}
