package dev.linchpin.benchmarks.faults;

import static dev.linchpin.benchmarks.harness.ResultChecks.require;

import dev.linchpin.connectors.kafka.KafkaSettings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;

/**
 * Makes the broker lose records of the edges topic that a job has not read. The job must end with
 * status 1 and rank nothing, and the way on that it names must lead to right rankings.
 */
final class EdgesTopicFaultInjector extends RunCommandFaultInjector {
  private static final Map<String, String> KEEPS_ALL =
      Map.of("cleanup.policy", "delete", "retention.ms", "-1", "segment.ms", "86400000");

  /** Only closed segments are cleaned, so these close at once. */
  private static final Map<String, String> EXPIRES =
      Map.of("retention.ms", "100", "segment.ms", "100");

  private static final Map<String, String> COMPACTS =
      Map.of("cleanup.policy", "compact", "min.cleanable.dirty.ratio", "0", "segment.ms", "100");

  private final AdjustableBroker broker;

  EdgesTopicFaultInjector(TrialSeries series) {
    super(series);
    broker = new AdjustableBroker(series.folder());
  }

  @Override
  public void start() throws Exception {
    broker.start(Map.of());
    setRun(newJob(new JobTopics(broker.bootstrapServers(), 1)));
    run().start();
  }

  @Override
  public long inject(FaultKind fault) throws Exception {
    long lastRead = traffic().settle();
    // To a new job, a topic that was replaced is simply the topic.
    return fault == FaultKind.EDGES_REPLACED || series.random().nextBoolean()
        ? refuseToResume(fault, lastRead)
        : refuseNewJob(fault);
  }

  @Override
  public void close() {
    super.close();
    broker.close();
  }

  /** The way on is a new job, on a topic that has been sent the whole graph again. */
  private long refuseToResume(FaultKind fault, long lastRead) throws Exception {
    if (series.random().nextBoolean()) {
      run().stop();
    } else {
      run().kill();
    }
    if (fault == FaultKind.EDGES_REPLACED) {
      replaceTopic();
      try (TrafficGenerator other = series.newTraffic(run().topics(), series.mode())) {
        // More than before, so that the job's saved offset exists in the new topic.
        other.pauseAfter(lastRead + 50);
      }
    } else {
      loseRecordAfter(lastRead, fault);
    }
    requireRefusal(fault, "afresh");
    long since = System.nanoTime();
    useNewJobAndTopic();
    run().start();
    return since;
  }

  /** The way on is to accept what is left. */
  private long refuseNewJob(FaultKind fault) throws Exception {
    useNewJobAndTopic();
    loseRecordAfter(series.random().nextInt(50), fault);
    requireRefusal(fault, "--start earliest");
    long since = System.nanoTime();
    run().start("--start=earliest");
    return since;
  }

  private void requireRefusal(FaultKind fault, String wayOn) throws Exception {
    String cause =
        switch (fault) {
          case EDGES_REPLACED -> "made anew";
          case EDGES_COMPACTED -> "compaction has removed";
          default -> "retention has deleted";
        };
    int before = committedRankings();
    run().launch(RunUnderTrial.CHECKPOINT_INTERVAL);
    run().awaitRefusal(run().kafka().edgesTopic(), cause, wayOn);
    require(committedRankings() == before, "the job ranked a topic that it then refused");
  }

  private int committedRankings() throws Exception {
    KafkaSettings kafka = run().kafka();
    return broker.admin().listTopics().names().get().contains(kafka.rankingsTopic())
        ? CommittedRecordReader.all(kafka, kafka.rankingsTopic()).size()
        : 0;
  }

  /** Sends more records, and returns once the broker has lost the one that follows this offset. */
  private void loseRecordAfter(long offset, FaultKind fault) throws Exception {
    KafkaSettings kafka = run().kafka();
    String edges = kafka.edgesTopic();
    long last = traffic().pauseAfter(100);
    if (fault == FaultKind.EDGES_TRUNCATED) {
      long firstKept = offset + 2 + series.random().nextLong(last - offset - 1);
      broker
          .admin()
          .deleteRecords(
              Map.of(new TopicPartition(edges, 0), RecordsToDelete.beforeOffset(firstKept)))
          .all()
          .get();
      return;
    }
    broker.configureTopic(edges, fault == FaultKind.EDGES_EXPIRED ? EXPIRES : COMPACTS);
    BoundedWait.until(
        "the broker to clean " + edges,
        () -> {
          // A segment closes only when a later record comes.
          traffic().pauseAfter(1);
          return CommittedRecordReader.all(kafka, edges).stream()
              .noneMatch(record -> record.offset() == offset + 1);
        });
    broker.configureTopic(edges, KEEPS_ALL);
  }

  private void useNewJobAndTopic() throws Exception {
    run().close();
    setRun(newJob(run().topics().next()));
    replaceTopic();
    traffic().pauseAfter(100);
  }

  private void replaceTopic() throws Exception {
    String edges = run().kafka().edgesTopic();
    broker.deleteTopic(edges);
    NewTopic topic = new NewTopic(edges, 1, (short) 1).configs(KEEPS_ALL);
    broker.admin().createTopics(List.of(topic)).all().get();
  }

  private RunUnderTrial newJob(JobTopics topics) throws IOException {
    return new RunUnderTrial(series, topics, "--bootstrap-servers=" + broker.bootstrapServers());
  }
}
