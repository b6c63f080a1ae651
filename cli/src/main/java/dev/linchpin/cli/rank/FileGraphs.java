package dev.linchpin.cli.rank;

import dev.linchpin.Algorithm;
import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.cli.terminal.ProgressBar;
import dev.linchpin.cli.terminal.Terminal;
import dev.linchpin.connectors.format.EventFile;
import dev.linchpin.connectors.settings.Clock;
import dev.linchpin.connectors.settings.UserError;
import dev.linchpin.epoch.Loop;
import dev.linchpin.epoch.Outcome;
import dev.linchpin.keeper.Keeper;
import dev.linchpin.keeper.Room;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The graphs of a file, each with an engine of its own, in the order of their first events. */
final class FileGraphs {
  private static final int PROGRESS_EVERY = 4096;

  private final Map<String, Held> graphs = new LinkedHashMap<>();
  private final Terminal terminal = Terminal.system();
  private final Room room = Room.ofHeap();
  private final Options options;
  private final Set<String> watched;
  private final boolean wallClock;
  private final Consumer<Outcome> outcomes;

  private static final class Held {
    final Loop loop;
    long unranked;

    Held(Loop loop) {
      this.loop = loop;
    }
  }

  /** {@code outcomes} gets each epoch's outcome, which always has a ranking. */
  FileGraphs(Options options, Set<String> watched, Clock clock, Consumer<Outcome> outcomes) {
    this.options = options;
    this.watched = watched;
    this.outcomes = outcomes;
    wallClock = clock == Clock.WALL;
  }

  /**
   * Applies a file, and ranks each graph after every {@code batch} of its events and at the end.
   */
  void play(EventFile file, long batch) {
    try (ProgressBar bar =
        new ProgressBar(terminal, batch == Long.MAX_VALUE ? "Reading" : "Replaying")) {
      long count = 0;
      for (Event event = file.next(); event != null; event = file.next()) {
        Held graph = apply(event, file);
        boolean due = graph != null && graph.unranked == batch;
        if (graph != null && due) {
          rank(graph);
        }
        if (due || ++count % PROGRESS_EVERY == 0) {
          bar.at(file.fraction());
        }
      }
    }
    graphs.values().stream().filter(graph -> graph.unranked > 0).forEach(this::rank);
  }

  /** Ends the input. One that held no event still has a graph, an empty one. */
  void finish() {
    if (graphs.isEmpty()) {
      rank(create(Event.DEFAULT_GRAPH));
    }
    long dropped = graphs.values().stream().mapToLong(graph -> graph.loop.keeper().dropped()).sum();
    if (dropped > 0) {
      terminal.note(
          "events that were outside the window when they came, and were dropped: " + dropped);
    }
  }

  /** The graph that took the event, or null if it was refused and skipped. */
  private @Nullable Held apply(Event event, EventFile file) {
    Held known = graphs.get(event.graph());
    Held graph = known == null ? create(event.graph()) : known;
    try {
      graph
          .loop
          .keeper()
          .apply(wallClock && event.time() == null ? event.withTime(Instant.now()) : event);
    } catch (BadEventException e) {
      file.refuse(e);
      return null;
    }
    if (known == null) {
      graphs.put(event.graph(), graph);
    }
    graph.unranked++;
    return graph;
  }

  private Held create(String name) {
    return new Held(new Loop(name, options, watched, new Keeper(options, room)));
  }

  private void rank(Held graph) {
    if (wallClock) {
      graph.loop.keeper().advance(Instant.now());
    }
    graph.unranked = 0;
    Outcome outcome;
    try (ProgressBar bar = ProgressBar.computing(terminal, options)) {
      outcome = graph.loop.step(bar);
    } catch (IllegalArgumentException refusal) {
      if (options.algorithm() == Algorithm.AUTO) {
        throw refusal;
      }
      throw new UserError(String.valueOf(refusal.getMessage()), refusal);
    }
    outcomes.accept(outcome);
  }
}
