package dev.linchpin.testing;

import dev.linchpin.Event;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * Graphs whose scores have closed forms, as events. Generated nodes are named 0, 1, 2 and so on.
 */
public final class TestGraphs {
  private TestGraphs() {}

  /**
   * Parses edges written as {@code "a-b b>c:0.5"}. Only the options decide whether they are
   * directed.
   */
  public static List<Event> parse(String text) {
    List<Event> events = new ArrayList<>();
    for (String edge : text.trim().split("\\s+")) {
      String[] parts = edge.split("[->:]", 3);
      Event event = Event.insert(parts[0], parts[1]);
      events.add(parts.length > 2 ? event.withWeight(new BigDecimal(parts[2])) : event);
    }
    return events;
  }

  /** The insert of an edge between two numbered nodes. */
  public static Event edge(int source, int target) {
    return Event.insert(Integer.toString(source), Integer.toString(target));
  }

  /** A path on n nodes. */
  public static List<Event> path(int n) {
    List<Event> events = new ArrayList<>();
    for (int v = 1; v < n; v++) {
      events.add(edge(v - 1, v));
    }
    return events;
  }

  /** A cycle on n nodes. */
  public static List<Event> cycle(int n) {
    List<Event> events = path(n);
    events.add(edge(n - 1, 0));
    return events;
  }

  /** A star on n nodes, whose hub is 0. */
  public static List<Event> star(int n) {
    List<Event> events = new ArrayList<>();
    for (int v = 1; v < n; v++) {
      events.add(edge(0, v));
    }
    return events;
  }

  /** A grid, numbered row by row. */
  public static List<Event> grid(int rows, int columns) {
    List<Event> events = new ArrayList<>();
    for (int v = 0; v < rows * columns; v++) {
      if (v % columns > 0) {
        events.add(edge(v - 1, v));
      }
      if (v >= columns) {
        events.add(edge(v - columns, v));
      }
    }
    return events;
  }

  /** Layers in which each node has an edge to every node of the next, numbered layer by layer. */
  public static List<Event> layers(int count, int width) {
    List<Event> events = new ArrayList<>();
    for (int v = 0; v < (count - 1) * width; v++) {
      for (int i = 0; i < width; i++) {
        events.add(edge(v, (v / width + 1) * width + i));
      }
    }
    return events;
  }

  /** A cycle of the first nodes. The others form pairs that nothing joins. */
  public static List<Event> ringAmongLoneEdges(int ringSize, int nodes) {
    List<Event> events = new ArrayList<>(cycle(ringSize));
    for (int node = ringSize; node < nodes; node += 2) {
      events.add(edge(node, node + 1));
    }
    return events;
  }
}
