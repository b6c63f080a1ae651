package dev.linchpin.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.Event;
import dev.linchpin.cli.Main;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.records.EventJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/** {@code linchpin run} in a process of its own, on loopback, with a producer and a consumer. */
public final class BenchmarkedJob implements AutoCloseable {
  private static final Pattern READY = Pattern.compile("Ready kafka=(\\S+) http=(\\S+)\n");
  private static final Pattern PEAK_RESIDENT_MEMORY = Pattern.compile("VmHWM:\\s+(\\d+) kB");
  private static final double STARTING_SECONDS = 300;

  private final Path folder;
  private final Process process;
  private final KafkaSettings kafka;
  private final String dashboard;
  private final KafkaProducer<byte[], byte[]> producer;
  private final RankingArrivals arrivals;
  private long sentEvents;

  public BenchmarkedJob(String heap, List<String> flags) throws IOException, InterruptedException {
    folder = Files.createTempDirectory("linchpin-benchmark-");
    List<String> arguments = new ArrayList<>(List.of("run", "--kafka-port=0", "--http-port=0"));
    arguments.add("--data-dir=" + folder.resolve("data"));
    arguments.addAll(flags);
    process =
        new ProcessBuilder(Subprocesses.java(List.of("-Xmx" + heap), Main.class, arguments))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(folder.resolve("errors").toFile())
            .start();
    Matcher ready = awaitReadyLine();
    kafka = KafkaSettings.of("--bootstrap-servers", ready.group(1));
    dashboard = ready.group(2);
    producer = new KafkaProducer<>(producerProperties());
    arrivals = new RankingArrivals(kafka, false, process::isAlive);
  }

  private Matcher awaitReadyLine() throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (true) {
      Matcher ready = READY.matcher(standardError());
      if (ready.find()) {
        return ready;
      }
      if (!process.isAlive() || MeasuredDurations.secondsSince(start) > STARTING_SECONDS) {
        process.destroyForcibly();
        throw new IllegalStateException("run did not start:\n" + standardError());
      }
      Thread.sleep(100);
    }
  }

  private String standardError() throws IOException {
    return new String(Files.readAllBytes(folder.resolve("errors")), UTF_8);
  }

  public KafkaSettings kafka() {
    return kafka;
  }

  /** The dashboard's URL. */
  public String dashboard() {
    return dashboard;
  }

  public Properties producerProperties() {
    Properties properties = kafka.producerProperties();
    properties.put(ProducerConfig.BATCH_SIZE_CONFIG, 1 << 18);
    return properties;
  }

  /** The rankings as a {@code read_uncommitted} consumer receives them. */
  public RankingArrivals arrivals() {
    return arrivals;
  }

  public RankingArrivals committedArrivals() {
    return new RankingArrivals(kafka, true, process::isAlive);
  }

  /** Encodes an event for the edges topic, and counts it as sent. */
  public ProducerRecord<byte[], byte[]> nextRecord(Event event) {
    sentEvents++;
    return new ProducerRecord<>(kafka.edgesTopic(), EventJson.write(event));
  }

  public long sentEvents() {
    return sentEvents;
  }

  /** Sends events at once, and waits for the first ranking that includes them all. */
  public RankingArrivals.RankingArrival sendAndAwaitRanking(Iterable<Event> events)
      throws InterruptedException {
    for (Event event : events) {
      producer.send(nextRecord(event));
    }
    return arrivals.awaitRankingOf(sentEvents);
  }

  /**
   * Sends events at a fixed rate without waiting for the job, and returns each one's send time in
   * nanoseconds.
   */
  public long[] sendAtRate(List<Event> events, int perSecond) {
    long[] times = new long[events.size()];
    long start = System.nanoTime();
    for (int i = 0; i < times.length; i++) {
      long due = start + Duration.ofSeconds(i).toNanos() / perSecond;
      while (System.nanoTime() < due) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      times[i] = System.nanoTime();
      producer.send(nextRecord(events.get(i)));
    }
    return times;
  }

  /** The process's peak resident memory, or NaN on systems without {@code /proc}. */
  public double peakBytes() throws IOException {
    Path status = Path.of("/proc", Long.toString(process.pid()), "status");
    Matcher peak =
        PEAK_RESIDENT_MEMORY.matcher(Files.exists(status) ? Files.readString(status) : "");
    return peak.find() ? 1024.0 * Long.parseLong(peak.group(1)) : Double.NaN;
  }

  @Override
  public void close() throws IOException {
    if (!process.isAlive()) {
      System.err.println(standardError());
    }
    try {
      producer.close(Duration.ZERO);
      arrivals.close();
    } finally {
      process.destroyForcibly().onExit().join();
      FileUtils.deleteDirectory(folder.toFile());
    }
  }
}
