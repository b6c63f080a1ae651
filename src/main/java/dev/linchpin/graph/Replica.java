package dev.linchpin.graph;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A copy of the keeper's graph, with its nodes' names, that follows the cuts. Not thread-safe. */
public final class Replica {
  private Graph graph;
  private Graph previous;
  private Edits latest = new Edits();
  private BigDecimal scale = BigDecimal.ONE;
  private @Nullable String[] names = new String[0];
  private @Nullable Object2IntOpenHashMap<String> numbers;
  private int nodes;

  /** Starts from an empty graph of the right kind. */
  public Replica(Graph empty) {
    graph = empty;
    previous = empty;
  }

  /** Replaces the graph, and forgets all names. */
  public void reset(int size, BigDecimal newScale, Edits edges) {
    graph = graph.cleared().with(size, edges);
    previous = graph;
    latest = new Edits();
    scale = newScale;
    names = new String[size];
    numbers = null;
    nodes = 0;
  }

  /** Moves on to the next graph. */
  public void edit(int size, Edits edits) {
    previous = graph;
    latest = edits;
    graph = graph.with(size, edits);
    if (names.length < size) {
      names = Arrays.copyOf(names, size + size / 8);
    }
  }

  /** Names a node, or frees its number. */
  public void rename(int node, @Nullable String name) {
    String old = names[node];
    names[node] = name;
    nodes += (name == null ? 0 : 1) - (old == null ? 0 : 1);
    if (numbers != null && old != null) {
      numbers.remove(old, node);
    }
    if (numbers != null && name != null) {
      numbers.put(name, node);
    }
  }

  /** The graph as it is now. */
  public Graph graph() {
    return graph;
  }

  /** The edits since an earlier graph of this replica, with no reset between. */
  public Edits editsSince(Graph earlier) {
    return earlier == graph ? new Edits() : earlier == previous ? latest : earlier.editsTo(graph);
  }

  /** Integer lengths per unit of true length. */
  public BigDecimal scale() {
    return scale;
  }

  /** How many nodes exist. */
  public int nodes() {
    return nodes;
  }

  /** A node's name, or null for a free number. */
  public @Nullable String name(int node) {
    return names[node];
  }

  /** A node's number, or -1. */
  public int number(String name) {
    if (numbers == null) {
      numbers = new Object2IntOpenHashMap<>(nodes);
      for (int node = 0; node < graph.size(); node++) {
        if (names[node] != null) {
          numbers.put(names[node], node);
        }
      }
    }
    return numbers.getOrDefault(name, -1);
  }
}
