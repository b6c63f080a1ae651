package dev.linchpin.flink.job;

import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.connectors.format.TopicDecoder;
import dev.linchpin.connectors.records.Rejected;
import dev.linchpin.flink.message.Batch;
import dev.linchpin.flink.message.Message;
import dev.linchpin.flink.message.Refused;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Decodes records, and gathers their events by graph. */
final class Batcher implements ReaderOutput<ConsumerRecord<byte[], byte[]>> {
  private static final int FULL_BYTES = 1 << 20;

  private final TopicDecoder decoder;
  private final Map<String, DataOutputSerializer> open = new HashMap<>();
  private final List<Message> ready = new ArrayList<>();
  private final Map<Integer, Long> positions = new HashMap<>();
  private @Nullable ConsumerRecord<byte[], byte[]> last;
  private long bytes;

  Batcher(TopicDecoder decoder) {
    this.decoder = decoder;
  }

  @Override
  public void collect(ConsumerRecord<byte[], byte[]> record) {
    if (last != null && last.partition() != record.partition()) {
      seal();
    }
    last = record;
    bytes += record.serializedValueSize();
    try {
      for (Event event : decode(record)) {
        Batch.append(
            event,
            record.offset(),
            record.value(),
            open.computeIfAbsent(event.graph(), graph -> new DataOutputSerializer(256)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whatever a record does to the decoder, it would do again after a restart. */
  private List<Event> decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      return decoder.decode(record.key(), record.value(), record.timestamp());
    } catch (RuntimeException e) {
      String cause =
          e instanceof BadEventException
              ? String.valueOf(e.getMessage())
              : "cannot be decoded: " + e;
      ready.add(
          new Refused(
              "",
              new Rejected(
                  record.topic(), record.partition(), record.offset(), cause, record.value())));
      return List.of();
    }
  }

  boolean isFull() {
    return bytes >= FULL_BYTES;
  }

  /** Everything gathered since the last call. */
  List<Message> take() {
    seal();
    List<Message> messages = List.copyOf(ready);
    ready.clear();
    bytes = 0;
    return messages;
  }

  /** The next offset of each partition, as of the last {@link #take}. The caller may add to it. */
  Map<Integer, Long> positions() {
    return positions;
  }

  private void seal() {
    ConsumerRecord<byte[], byte[]> record = last;
    if (record != null) {
      long now = System.currentTimeMillis();
      open.forEach(
          (graph, entries) ->
              ready.add(
                  new Batch(
                      graph, record.topic(), record.partition(), now, entries.getCopyOfBuffer())));
      open.clear();
      positions.put(record.partition(), record.offset() + 1);
      last = null;
    }
  }

  @Override
  public void collect(ConsumerRecord<byte[], byte[]> record, long timestamp) {
    collect(record);
  }

  @Override
  public SourceOutput<ConsumerRecord<byte[], byte[]>> createOutputForSplit(String split) {
    return this;
  }

  @Override
  public void releaseOutputForSplit(String split) {}

  // The job uses no watermarks, so an idle partition holds nothing up.
  @Override
  public void emitWatermark(Watermark watermark) {}

  @Override
  public void markIdle() {}

  @Override
  public void markActive() {}
}
