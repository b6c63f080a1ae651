package dev.linchpin.dashboard;

import dev.linchpin.Ranking;
import dev.linchpin.connectors.records.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** What the rankings and heartbeats say of one graph. Not thread-safe. */
final class GraphState {
  /** How long the job may be silent, or leave events unranked while idle, before we say so. */
  static final Duration PATIENCE = Duration.ofSeconds(15);

  private static final Duration RATE_PERIOD = Duration.ofSeconds(10);
  private static final int MOST_BEATS = 64;

  private final String name;
  private final History history = new History();
  private final Deque<Status> beats = new ArrayDeque<>();
  private @Nullable Ranking ranking;
  private Instant rankedAt = Instant.EPOCH;
  private @Nullable Instant waitingSince;
  private long version;

  GraphState(String name) {
    this.name = name;
  }

  History history() {
    return history;
  }

  @Nullable Ranking ranking() {
    return ranking;
  }

  /** The board's version when the ranking last changed. */
  long version() {
    return version;
  }

  void rank(Ranking latest, long millis, long boardVersion) {
    ranking = latest;
    rankedAt = Instant.ofEpochMilli(millis);
    waitingSince = null;
    version = boardVersion;
  }

  void beat(Status status) {
    // A job that went back to a checkpoint counts from there again.
    if (!beats.isEmpty() && beats.getLast().events() > status.events()) {
      beats.clear();
    }
    beats.addLast(status);
    Instant from = status.time().minus(RATE_PERIOD);
    while (beats.size() > MOST_BEATS
        || (beats.size() > 2 && beats.getFirst().time().isBefore(from))) {
      beats.removeFirst();
    }
    if (status.computingSince() != null || unranked(status) == 0) {
      waitingSince = null;
    } else if (waitingSince == null) {
      waitingSince = status.time();
    }
  }

  /** How the graph is doing, given when the job was last heard. */
  Health health(Instant heard, Instant now) {
    Status status = beats.peekLast();
    Health.State state = Health.State.LIVE;
    if (heard.plus(PATIENCE).isBefore(now)) {
      state = Health.State.SILENT;
    } else if (waitingSince != null && waitingSince.plus(PATIENCE).isBefore(heard)) {
      state = Health.State.STUCK;
    }
    boolean silent = state == Health.State.SILENT;
    return new Health(
        name,
        state,
        ranking == null ? 0 : ranking.epoch(),
        ranking == null ? null : rankedAt,
        ranking == null ? 0 : ranking.nodes(),
        ranking == null ? 0 : ranking.edges(),
        status == null ? 0 : unranked(status),
        status == null ? 0 : status.dropped(),
        silent ? null : rate(),
        status == null || silent ? null : status.computingSince(),
        status == null || silent ? 0 : status.fraction());
  }

  private long unranked(Status status) {
    return Math.max(0, status.events() - (ranking == null ? 0 : ranking.events()));
  }

  private @Nullable Double rate() {
    if (beats.isEmpty()) {
      return null;
    }
    long millis = Duration.between(beats.getFirst().time(), beats.getLast().time()).toMillis();
    long events = beats.getLast().events() - beats.getFirst().events();
    return millis <= 0 ? null : 1000.0 * events / millis;
  }
}
