package dev.linchpin.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.connectors.records.Rejected;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How many records the job set aside, and the last few with their causes. Thread-safe. */
final class Rejections {
  static final int KEPT = 20;
  private static final int EXCERPT_BYTES = 200;

  private final Deque<Excerpt> recent = new ArrayDeque<>();
  private long count;

  record Excerpt(
      Instant time,
      String topic,
      int partition,
      long offset,
      String cause,
      @Nullable String value) {}

  record Summary(long count, List<Excerpt> recent) {}

  synchronized void add(Rejected rejected, long millis) {
    count++;
    recent.addFirst(
        new Excerpt(
            Instant.ofEpochMilli(millis),
            rejected.topic(),
            rejected.partition(),
            rejected.offset(),
            rejected.cause(),
            start(rejected.value())));
    if (recent.size() > KEPT) {
      recent.removeLast();
    }
  }

  /** The count, and the kept records with the newest first. */
  synchronized Summary summary() {
    return new Summary(count, List.copyOf(recent));
  }

  private static @Nullable String start(byte @Nullable [] value) {
    if (value == null) {
      return null;
    }
    return value.length <= EXCERPT_BYTES
        ? new String(value, UTF_8)
        : new String(value, 0, EXCERPT_BYTES, UTF_8) + "…";
  }
}
