package dev.linchpin.dashboard;

import dev.linchpin.Ranking;
import dev.linchpin.connectors.records.Status;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Every graph's latest ranking, history and health. Thread-safe.
 *
 * <p>A version rises with each ranking. A reader remembers the version that it has seen, and asks
 * for what is newer, so nothing is ever queued for it.
 */
final class Board {
  /** The points that all graphs together keep in one range. */
  static final int POINTS = 30_000;

  private static final long MOVEMENT_MILLIS = 30_000;

  private final Map<String, GraphState> graphs = new TreeMap<>();
  private long version;
  private long heardMillis;

  /**
   * A graph's latest ranking.
   *
   * @param version the board's version when it came
   * @param ranking the ranking
   * @param earlier the ranking that movement is measured from
   */
  record Latest(long version, Ranking ranking, @Nullable Point earlier) {}

  synchronized void rank(Ranking ranking, long millis) {
    GraphState graph = graph(ranking.graph());
    graph.rank(ranking, millis, ++version);
    hear(millis);
    graph.history().add(ranking, millis, pointsEach());
  }

  /** Adds to history a ranking older than any given to {@link #rank}. */
  synchronized void recall(Ranking ranking, long millis) {
    graph(ranking.graph()).history().add(ranking, millis, pointsEach());
  }

  /** Takes the last of a graph's old rankings, which is its latest if it has been quiet since. */
  synchronized void recallLast(Ranking ranking, long millis) {
    if (ranking(ranking.graph()) == null) {
      rank(ranking, millis);
    } else {
      recall(ranking, millis);
    }
  }

  synchronized void beat(Status status) {
    graph(status.graph()).beat(status);
  }

  /** Notes a sign of life from the job. */
  synchronized void hear(long millis) {
    heardMillis = Math.max(heardMillis, millis);
  }

  /** When the job last gave a sign of life, if it ever did. */
  synchronized @Nullable Instant heardAt() {
    return heardMillis == 0 ? null : Instant.ofEpochMilli(heardMillis);
  }

  synchronized @Nullable Ranking ranking(String name) {
    GraphState graph = graphs.get(name);
    return graph == null ? null : graph.ranking();
  }

  /** The latest ranking of one graph, or of each, where it came after this version. */
  synchronized List<Latest> since(long seen, @Nullable String name) {
    if (seen == version) {
      return List.of();
    }
    return chosen(name).stream()
        .filter(graph -> graph.version() > seen)
        .map(
            graph ->
                new Latest(
                    graph.version(),
                    Objects.requireNonNull(graph.ranking()),
                    graph.history().before(MOVEMENT_MILLIS)))
        .toList();
  }

  synchronized List<Point> history(String name, Range range) {
    GraphState graph = graphs.get(name);
    return graph == null ? List.of() : graph.history().within(range);
  }

  /** The health of one graph, or of each. */
  synchronized List<Health> health(@Nullable String name, Instant now) {
    Instant heard = Instant.ofEpochMilli(heardMillis);
    return chosen(name).stream().map(graph -> graph.health(heard, now)).toList();
  }

  synchronized List<String> names() {
    return List.copyOf(graphs.keySet());
  }

  private List<GraphState> chosen(@Nullable String name) {
    if (name == null) {
      return List.copyOf(graphs.values());
    }
    GraphState graph = graphs.get(name);
    return graph == null ? List.of() : List.of(graph);
  }

  private GraphState graph(String name) {
    GraphState graph = graphs.get(name);
    if (graph == null) {
      int before = pointsEach();
      graph = new GraphState(name);
      graphs.put(name, graph);
      if (pointsEach() < before) {
        graphs.values().forEach(each -> each.history().trim(pointsEach()));
      }
    }
    return graph;
  }

  private int pointsEach() {
    return Math.max(2, POINTS / Math.max(1, graphs.size()));
  }
}
