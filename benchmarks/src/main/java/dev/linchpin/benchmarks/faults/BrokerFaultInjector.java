package dev.linchpin.benchmarks.faults;

import static dev.linchpin.benchmarks.harness.ResultChecks.require;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.linchpin.benchmarks.harness.MeasuredDurations;
import dev.linchpin.connectors.kafka.KafkaSettings;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** Stops and changes the broker of a {@code linchpin run}, which must say so and then go on. */
final class BrokerFaultInjector extends RunCommandFaultInjector {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String ACCEPT_LOSS = "--accept-lost-output";

  /** The job promises to report a stall within this time. */
  private static final int STALL_REPORT_SECONDS = 60;

  private final AdjustableBroker broker;

  BrokerFaultInjector(TrialSeries series) {
    super(series);
    broker = new AdjustableBroker(series.folder());
  }

  @Override
  public void start() throws Exception {
    broker.start(Map.of());
    String servers = broker.bootstrapServers();
    setRun(new RunUnderTrial(series, new JobTopics(servers, 1), "--bootstrap-servers=" + servers));
    run().start();
  }

  @Override
  public long inject(FaultKind fault) throws Exception {
    traffic().awaitProgress();
    return switch (fault) {
      case IDS_EXPIRED -> {
        run().stop();
        expireTransactionalIds();
        yield restart();
      }
      case IDS_EXPIRED_AFTER_CRASH -> crashAndExpire();
      case TRANSACTION_LIMIT -> {
        run().stop();
        int millis = 60_000 * (1 + series.random().nextInt(10));
        broker.start(Map.of("transaction.max.timeout.ms", Integer.toString(millis)));
        yield restart();
      }
      case OUTPUT_DELETED -> deleteOutputTopic();
      case BROKER_OUTAGE -> {
        awaitStallReport(broker::close, "no-kafka");
        broker.start(Map.of());
        yield System.nanoTime();
      }
      case PERMISSION_MISSING -> {
        awaitStallReport(this::denyWritingRankings, "no-permission|restarting");
        broker.admin().deleteAcls(List.of(AclBindingFilter.ANY)).all().get();
        yield System.nanoTime();
      }
      default -> throw new IllegalArgumentException(fault + " needs another setup");
    };
  }

  /** The dashboard must call the job healthy again, and serve its latest rankings. */
  @Override
  public void checkRecovered() throws Exception {
    BoundedWait.until("/healthz to answer 200", () -> run().get("/healthz").statusCode() == 200);
    for (String graph : TrafficGenerator.GRAPHS) {
      long events = traffic().checker().events(graph);
      String path = "/api/graphs/" + graph + "/ranking";
      BoundedWait.until(
          path + " to count " + events + " events",
          () -> JSON.readTree(run().get(path).body()).path("events").asLong() == events);
    }
  }

  @Override
  public void close() {
    super.close();
    broker.close();
  }

  /**
   * If the crash came between a checkpoint and its commit, that output is lost, and the job must
   * refuse to go on until it is told to. Otherwise it may go on, and then nothing may be missing.
   */
  private long crashAndExpire() throws Exception {
    if (series.random().nextInt(4) > 0) {
      awaitNextCheckpoint();
    }
    run().kill();
    // Fencing aborts the open transactions, as their timeout would.
    broker.admin().fenceProducers(transactionalIds()).all().get();
    expireTransactionalIds();
    traffic().reader().readToEnd();
    long since = System.nanoTime();
    long ranked = traffic().checker().rankedEvents(TrafficGenerator.GRAPHS.get(0));
    run().launch(RunUnderTrial.CHECKPOINT_INTERVAL);
    traffic()
        .checkUntil(
            "the job to go on or end",
            () ->
                !run().process().isAlive()
                    || traffic().checker().rankedEvents(TrafficGenerator.GRAPHS.get(0)) > ranked);
    if (run().process().isAlive()) {
      return since;
    }
    run().awaitRefusal("Kafka has aborted", ACCEPT_LOSS);
    traffic().checker().excuseLostOutput();
    series.report().note(series, "the job named output that the broker had aborted");
    since = System.nanoTime();
    run().start(ACCEPT_LOSS);
    return since;
  }

  /** Returns as a checkpoint completes, which is a few milliseconds before the job commits. */
  private void awaitNextCheckpoint() throws IOException {
    Path checkpoints = run().data().resolve("checkpoints");
    long next = LocalCluster.checkpointId(LocalCluster.latestCheckpoint(checkpoints)) + 2;
    Path metadata = checkpoints.resolve("chk-" + next).resolve("_metadata");
    // If that checkpoint fails or is missed, any moment will do.
    long start = System.nanoTime();
    while (!Files.exists(metadata) && MeasuredDurations.secondsSince(start) < 5) {
      LockSupport.parkNanos(100_000);
    }
  }

  private void expireTransactionalIds() throws Exception {
    require(!transactionalIds().isEmpty(), "the job has no transactional id");
    broker.start(Map.of("transactional.id.expiration.ms", "1"));
    BoundedWait.until("the transactional ids to expire", () -> transactionalIds().isEmpty());
    broker.start(Map.of());
  }

  private List<String> transactionalIds() throws Exception {
    return broker.admin().listTransactions().all().get().stream()
        .map(TransactionListing::transactionalId)
        .toList();
  }

  /** Deletes while the job is idle, so that every record that goes has been checked. */
  private long deleteOutputTopic() throws Exception {
    KafkaSettings kafka = run().kafka();
    List<String> topics =
        List.of(
            kafka.rankingsTopic(), kafka.alertsTopic(), kafka.rejectedTopic(), kafka.statusTopic());
    String topic = topics.get(series.random().nextInt(topics.size()));
    traffic().settle();
    long since = System.nanoTime();
    broker.deleteTopic(topic);
    traffic().reader().rewind(topic);
    // The broker makes the topic again when the job next writes to it. This much traffic writes to
    // all four.
    traffic().pauseAfter(300);
    return since;
  }

  private void denyWritingRankings() throws Exception {
    ResourcePattern rankings =
        new ResourcePattern(ResourceType.TOPIC, run().kafka().rankingsTopic(), PatternType.LITERAL);
    List<AclBinding> acls =
        Stream.of(
                new AccessControlEntry("User:*", "*", AclOperation.ALL, AclPermissionType.ALLOW),
                new AccessControlEntry("User:*", "*", AclOperation.WRITE, AclPermissionType.DENY))
            .map(entry -> new AclBinding(rankings, entry))
            .toList();
    broker.admin().createAcls(acls).all().get();
  }

  /**
   * Causes a stall, and waits until the terminal, {@code /healthz} and a metric all report it.
   *
   * @param causes a regex for the causes that they may name, such as {@code no-kafka}
   */
  private void awaitStallReport(Disruption disruption, String causes) throws Exception {
    int printed = run().process().output().length();
    disruption.begin();
    long since = System.nanoTime();
    String cause = "(" + causes + ")";
    BoundedWait.until(
        "the terminal, /healthz and /metrics to report " + causes,
        () -> {
          if (!contains(run().process().output().substring(printed), "stalled \\(" + cause)) {
            return false;
          }
          HttpResponse<String> health = run().get("/healthz");
          // For example: stalled (no-kafka), and linchpin_stalled{cause="no-kafka"} 1.0
          return health.statusCode() == 503
              && contains(health.body(), cause)
              && contains(
                  run().get("/metrics").body(), "linchpin_stalled\\{cause=\"" + cause + "\"} 1");
        });
    double seconds = MeasuredDurations.secondsSince(since);
    require(seconds <= STALL_REPORT_SECONDS, "the stall was reported only after " + seconds + " s");
  }

  private static boolean contains(String text, String regex) {
    return Pattern.compile(regex).matcher(text).find();
  }

  private interface Disruption {
    void begin() throws Exception;
  }
}
