package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNull;

import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.connectors.settings.Clock;
import dev.linchpin.connectors.settings.Format;
import dev.linchpin.connectors.settings.Reading;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a topic's records into events. Not thread-safe: each subtask has its own copy. */
public final class TopicDecoder implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Duration AHEAD = Duration.ofHours(1);

  private final Reading reading;
  private transient @Nullable Records records;

  /** Creates a decoder for a format that {@link Format#suitsTopics}. */
  public TopicDecoder(Reading reading) {
    this.reading = reading;
  }

  /** Sends notes, such as that weights are ignored, to {@code listener}, once each. */
  public void noteTo(Consumer<String> listener) {
    records = Records.of(reading.format(), new Checker(reading, new Notes(listener), List::of));
  }

  /**
   * The events of one record, which may be none.
   *
   * @param timestampMillis the record's timestamp, or a negative number if it has none
   * @throws BadEventException naming why the whole record is refused
   */
  public List<Event> decode(byte @Nullable [] key, byte @Nullable [] value, long timestampMillis) {
    if (Math.max(key == null ? 0 : key.length, value == null ? 0 : value.length)
        > Limits.RECORD_BYTES) {
      throw new BadEventException(Limits.over("the record", Limits.RECORD_BYTES, "bytes"));
    }
    if (records == null) {
      noteTo(note -> {});
    }
    List<Event> events = requireNonNull(records).events(key, value);
    if (events.size() == 1) {
      return List.of(timed(events.get(0), timestampMillis));
    }
    return events.stream().map(event -> timed(event, timestampMillis)).toList();
  }

  private Event timed(Event event, long timestampMillis) {
    Instant time = event.time();
    if (time == null) {
      // A tombstone has nowhere to carry a time.
      boolean tombstone = reading.format() == Format.DEBEZIUM && event.op() == Event.Op.DELETE;
      if (reading.windowed() && reading.clock() == Clock.EVENT && !tombstone) {
        throw Checker.noTime();
      }
      time = timestampMillis < 0 ? Instant.now() : Instant.ofEpochMilli(timestampMillis);
    }
    if (reading.windowed() && time.isAfter(Instant.now().plus(AHEAD))) {
      throw new BadEventException(
          "the time "
              + time
              + " is over an hour ahead of the wall clock, and would empty the window: check the producer's clock and time unit");
    }
    return event.time() == null ? event.withTime(time) : event;
  }
}
