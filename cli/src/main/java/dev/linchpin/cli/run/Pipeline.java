package dev.linchpin.cli.run;

import dev.linchpin.Options;
import dev.linchpin.cli.terminal.Terminal;
import dev.linchpin.connectors.kafka.Broker;
import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.settings.Reading;
import dev.linchpin.dashboard.Dashboard;
import dev.linchpin.flink.job.Completion;
import dev.linchpin.flink.job.Job;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Broker, job, dashboard and screen in one process: started in order, and stopped in reverse. */
final class Pipeline {
  /**
   * After a long stop, a transaction that a checkpoint has promised is overdue. The broker's first
   * look for such ones must come after the job has resumed and committed it.
   */
  private static final Map<String, String> BROKER =
      Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "600000");

  private final RunSettings settings;
  private final KafkaSettings kafka;
  private final Options options;
  private final Terminal terminal;
  private final Job job;

  /** Checks all that can be checked with nothing started. */
  Pipeline(RunSettings settings, Options options, Reading reading, Terminal terminal) {
    this.settings = settings;
    this.options = options;
    this.terminal = terminal;
    settings.checkPorts();
    kafka = settings.job.kafka();
    job = new Job(settings.job, options, reading);
  }

  /** The line that scripts wait for. */
  static String ready(KafkaSettings kafka, Dashboard dashboard) {
    return "Ready kafka=" + kafka.bootstrapServers() + " http=" + dashboard.url();
  }

  /** Runs until a signal, or until all is ranked if {@code exitWhenDone}. */
  void run(Feeding.@Nullable Events events, boolean exitWhenDone) throws Exception {
    StopSignal stop = new StopSignal();
    try (DataFolder folder = settings.openFolder(events != null)) {
      settings.http.check();
      Logs.writeTo(folder.log(), terminal);
      if (terminal.interactive()) {
        terminal.say("Starting. Ctrl-C stops. The log is " + folder.log());
      }
      try (Broker broker =
          settings.embedsBroker()
              ? Broker.start(folder.kafka(), settings.kafkaPort, BROKER)
              : null) {
        if (broker != null) {
          kafka.useBroker(broker.bootstrapServers());
        }
        if (!stop.received()) {
          rank(folder, stop, events, exitWhenDone);
        }
      }
    }
  }

  private void rank(
      DataFolder folder, StopSignal stop, Feeding.@Nullable Events events, boolean exitWhenDone)
      throws Exception {
    JobGraph graph = define(folder);
    try (Dashboard dashboard = Dashboard.start(settings.http, kafka);
        Screen screen = new Screen(terminal, settings.output, options);
        Tail tail = new Tail(kafka, screen);
        Completion completion = new Completion(kafka);
        EmbeddedFlink flink =
            EmbeddedFlink.start(folder, settings.job.parallelism(), settings.flinkUiPort)) {
      RunningJob running = new RunningJob(flink, graph, folder, terminal);
      while (!(running.check() & completion.running())) {
        if (stop.received()) {
          return;
        }
      }
      terminal.say(ready(kafka, dashboard));
      if (events == null && terminal.interactive()) {
        terminal.say(
            "Each change on " + kafka.edgesTopic() + " brings a ranking. Try: linchpin feed FILE");
      }
      if (settings.flinkUiPort != null) {
        terminal.say("Flink's web UI is at " + flink.pages());
      }
      boolean done = false;
      try (Feeding feeding = new Feeding(kafka, events)) {
        while (!done && !stop.received()) {
          running.checkIfDue();
          tail.poll();
          Optional<Map<TopicPartition, Long>> ends = feeding.ends();
          done = exitWhenDone && ends.isPresent() && completion.reached(ends.get());
        }
      }
      running.check();
      // A checkpoint has committed the last ranking, even if the savepoint takes too long.
      if (running.save() || done) {
        tail.drain();
      }
    }
  }

  private JobGraph define(DataFolder folder) throws IOException {
    Configuration config = EmbeddedFlink.checkpoints(folder);
    folder
        .resume()
        .map(point -> EmbeddedFlink.uri(point.folder()))
        .ifPresent(point -> config.set(StateRecoveryOptions.SAVEPOINT_PATH, point));
    settings.job.useJobId(folder.jobId());
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(config);
    job.define(environment);
    return environment.getStreamGraph().getJobGraph();
  }
}
