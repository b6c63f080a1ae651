package dev.linchpin.benchmarks.harness;

import dev.linchpin.Ranking;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.records.RankingJson;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads the rankings topic on its own thread, and records when each ranking arrived. */
public final class RankingArrivals implements AutoCloseable {
  public record RankingArrival(long nanos, Ranking ranking) {}

  private static final double TIMEOUT_SECONDS = 900;

  private final List<RankingArrival> arrivals = new ArrayList<>();
  private final BooleanSupplier jobAlive;
  private final CompletableFuture<Void> reader;
  private volatile boolean closed;

  RankingArrivals(KafkaSettings kafka, boolean committed, BooleanSupplier jobAlive) {
    this.jobAlive = jobAlive;
    Properties properties = kafka.consumerProperties();
    properties.put(
        ConsumerConfig.ISOLATION_LEVEL_CONFIG, committed ? "read_committed" : "read_uncommitted");
    reader =
        CompletableFuture.runAsync(
            () -> read(properties, kafka.rankingsTopic()), task -> new Thread(task).start());
  }

  private void read(Properties properties, String topic) {
    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(properties)) {
      consumer.assign(List.of(new TopicPartition(topic, 0)));
      while (!closed) {
        for (var record : consumer.poll(Duration.ofMillis(200))) {
          Ranking ranking = RankingJson.read(record.value());
          add(new RankingArrival(System.nanoTime(), ranking));
        }
      }
    }
  }

  private synchronized void add(RankingArrival arrival) {
    arrivals.add(arrival);
    notifyAll();
  }

  /** Waits for the first ranking that includes at least this many events. */
  public RankingArrival awaitRankingOf(long events) throws InterruptedException {
    return awaitFirst(ranking -> ranking.events() >= events);
  }

  /** Waits for the first exact ranking that includes at least this many events. */
  public RankingArrival awaitExactRankingOf(long events) throws InterruptedException {
    return awaitFirst(ranking -> ranking.events() >= events && ranking.exact());
  }

  /** Waits for the ranking with this number. */
  public Ranking awaitEpoch(long epoch) throws InterruptedException {
    return awaitFirst(ranking -> ranking.epoch() == epoch).ranking();
  }

  private synchronized RankingArrival awaitFirst(Predicate<Ranking> wanted)
      throws InterruptedException {
    long start = System.nanoTime();
    for (int i = 0; ; i++) {
      while (i == arrivals.size()) {
        if (reader.isDone()) {
          reader.join();
        }
        ResultChecks.require(jobAlive.getAsBoolean(), "the job ended");
        ResultChecks.require(
            MeasuredDurations.secondsSince(start) < TIMEOUT_SECONDS, "the ranking never came");
        wait(1000);
      }
      if (wanted.test(arrivals.get(i).ranking)) {
        return arrivals.get(i);
      }
    }
  }

  /**
   * The time from each event's send to the first ranking that included it.
   *
   * @param before how many events were sent before these
   * @param sentNanos when each event was sent
   */
  public MeasuredDurations delays(long before, long[] sentNanos) throws InterruptedException {
    MeasuredDurations delays = new MeasuredDurations();
    RankingArrival covering = awaitRankingOf(before + 1);
    for (int i = 0; i < sentNanos.length; i++) {
      covering = covering.ranking.events() > before + i ? covering : awaitRankingOf(before + i + 1);
      delays.add((covering.nanos - sentNanos[i]) / 1e9);
    }
    return delays;
  }

  public synchronized List<Ranking> rankings() {
    return arrivals.stream().map(RankingArrival::ranking).toList();
  }

  @Override
  public void close() {
    closed = true;
    reader.join();
  }
}
