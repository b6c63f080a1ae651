package dev.linchpin.dashboard;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One topic that the dashboard reads, and what it does with each record. Thread-safe. */
final class Feed {
  /** A reach that takes in every record. */
  static final long WHOLE = Long.MAX_VALUE;

  private static final Logger LOG = LoggerFactory.getLogger(Feed.class);

  private final String topic;
  private final long reach;
  private final Consumer<ConsumerRecord<byte[], byte[]>> reader;
  private final AtomicLong unreadable = new AtomicLong();
  private volatile boolean current;

  /**
   * Makes a feed.
   *
   * @param reach how many offsets before the end of each partition reading starts
   * @param reader takes a record, or refuses it by throwing
   */
  Feed(String topic, long reach, Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    this.topic = topic;
    this.reach = reach;
    this.reader = reader;
  }

  String topic() {
    return topic;
  }

  long reach() {
    return reach;
  }

  void read(ConsumerRecord<byte[], byte[]> record) {
    read(record, reader);
  }

  /** A stray record on a topic must not stop the view of all the others. */
  void read(ConsumerRecord<byte[], byte[]> record, Consumer<ConsumerRecord<byte[], byte[]>> into) {
    try {
      if (record.value() != null) {
        into.accept(record);
      }
    } catch (RuntimeException e) {
      if (Long.bitCount(unreadable.incrementAndGet()) == 1) {
        LOG.warn(
            "Skipped offset {} of {}-{}, which Linchpin did not write: {}",
            record.offset(),
            topic,
            record.partition(),
            e.getMessage());
      }
    }
  }

  long unreadable() {
    return unreadable.get();
  }

  /** Whether all that the topic held at our start has been read. It never turns false again. */
  boolean current() {
    return current;
  }

  void markCurrent() {
    current = true;
  }
}
