package dev.linchpin.dashboard;

import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.records.AlertJson;
import dev.linchpin.connectors.records.RankingJson;
import dev.linchpin.connectors.records.RejectedJson;
import dev.linchpin.connectors.records.StatusJson;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** All that the dashboard knows, and the topic that each part comes from. Thread-safe. */
final class View {
  /** The offsets of a busy topic that are read in full at the start. */
  static final long TAIL = 4_000;

  private final Board board = new Board();
  private final Alerts alerts = new Alerts();
  private final Rejections rejections = new Rejections();
  private final Feed rankingsFeed;
  private final Feed alertsFeed;
  private final List<Feed> feeds;
  private volatile boolean connected = true;

  View(KafkaSettings kafka) {
    rankingsFeed =
        new Feed(
            kafka.rankingsTopic(),
            TAIL,
            record -> board.rank(RankingJson.read(record.value()), record.timestamp()));
    alertsFeed =
        new Feed(
            kafka.alertsTopic(),
            Feed.WHOLE,
            record ->
                alerts.add(
                    AlertJson.read(record.value()),
                    record.timestamp(),
                    System.currentTimeMillis()));
    feeds =
        List.of(
            rankingsFeed,
            alertsFeed,
            new Feed(kafka.statusTopic(), TAIL, this::beat),
            new Feed(
                kafka.rejectedTopic(),
                Feed.WHOLE,
                record -> rejections.add(RejectedJson.read(record.value()), record.timestamp())));
  }

  Board board() {
    return board;
  }

  Alerts alerts() {
    return alerts;
  }

  Rejections rejections() {
    return rejections;
  }

  List<Feed> feeds() {
    return feeds;
  }

  Feed rankingsFeed() {
    return rankingsFeed;
  }

  Feed alertsFeed() {
    return alertsFeed;
  }

  /** Whether every topic has been read up to where it ended at our start. */
  boolean current() {
    return feeds.stream().allMatch(Feed::current);
  }

  /** Whether Kafka answered when last asked. */
  boolean connected() {
    return connected;
  }

  void connected(boolean answered) {
    connected = answered;
  }

  /** A record with no key is a pulse, which says only that the job lives. */
  private void beat(ConsumerRecord<byte[], byte[]> record) {
    if (record.key() != null) {
      board.beat(StatusJson.read(record.value()));
    }
    board.hear(record.timestamp());
  }
}
