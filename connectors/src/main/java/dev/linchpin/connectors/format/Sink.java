package dev.linchpin.connectors.format;

import dev.linchpin.Event;
import dev.linchpin.connectors.settings.Reading;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Collects the checked events of one line or element. */
final class Sink {
  private final Checker checker;
  private final boolean directed;
  private final Deque<Event> events = new ArrayDeque<>();
  private long copies;

  /** {@code directed} says how the graph will be ranked. */
  Sink(Checker checker, boolean directed) {
    this.checker = checker;
    this.directed = directed;
  }

  void add(Event event) {
    events.add(event);
  }

  /** Declares an entry of a node list. It has no time, so a window leaves it out. */
  void node(@Nullable String name) {
    if (!checker.reading().windowed()) {
      add(checker.event(Draft.node(name)));
    }
  }

  /** Adds an edge. One that is declared to run both ways is two arcs of a directed graph. */
  void edge(Draft draft, boolean bothWays) {
    add(checker.event(draft), bothWays);
  }

  /** Adds an edge of a format that allows parallel ones, where the lightest must win. */
  void parallelEdge(Draft draft, boolean bothWays) {
    Event event = checker.event(draft);
    Reading reading = checker.reading();
    boolean apart = reading.countParallelEdges() || (reading.weighted() && !reading.windowed());
    // The ends are part of the id so that a second file cannot move the first one's rows.
    String ends = apart ? Integer.toHexString(Objects.hash(event.source(), event.target())) : "";
    add(apart ? event.withId(++copies + ":" + ends) : event, bothWays);
  }

  private void add(Event e, boolean bothWays) {
    add(e);
    if (bothWays && directed && e.target() != null && !e.target().equals(e.source())) {
      String id = e.id() == null ? null : e.id() + "'";
      add(new Event(e.op(), e.graph(), e.target(), e.source(), e.weight(), e.time(), id));
    }
  }

  /** Tells the user when an edge declared as one-way is in a graph that is ranked undirected. */
  void oneWay() {
    if (!directed && checker.reading().directed() == null) {
      checker.notes().once("some edges are declared directed, which counts only under --directed");
    }
  }

  @Nullable Event poll() {
    return events.poll();
  }

  void clear() {
    events.clear();
  }
}
