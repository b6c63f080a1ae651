package dev.linchpin.flink.keep;

import dev.linchpin.BadEventException;
import dev.linchpin.connectors.decode.diagnostics.InputLimits;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.KeeperHeartbeat;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochAck;
import dev.linchpin.epoch.EpochCodec;
import dev.linchpin.flink.feedback.AckChannel;
import dev.linchpin.flink.message.EventBatch;
import dev.linchpin.flink.message.FormTypeInformation;
import dev.linchpin.flink.message.GraphHeartbeat;
import dev.linchpin.flink.message.OutputMessage;
import dev.linchpin.flink.message.PayloadChunk;
import dev.linchpin.flink.message.QuestionMessage;
import dev.linchpin.flink.message.ReaderProgress;
import dev.linchpin.flink.message.RetirementNotice;
import dev.linchpin.flink.message.StageMessage;
import dev.linchpin.flink.operator.FatalFailures;
import dev.linchpin.flink.operator.GraphTimer;
import dev.linchpin.flink.operator.QuestionSettings;
import dev.linchpin.flink.operator.QuestionThreads;
import dev.linchpin.flink.operator.StageOperator;
import dev.linchpin.flink.operator.StageSettings;
import dev.linchpin.flink.operator.UserNotes;
import dev.linchpin.flink.questions.QuestionReader;
import dev.linchpin.keep.GraphKeeper;
import dev.linchpin.keep.GraphMemoryQuota;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Stores the graphs of one subtask, applies their events, and sends each epoch to the workers and
 * the reducer.
 *
 * <p>Events change only objects on the heap. At each checkpoint, the pages that have changed are
 * written to keyed state. The operator also publishes the offsets that are <em>settled</em>: ranked
 * or rejected, and covered by a completed checkpoint.
 *
 * <p>An empty graph is <em>retired</em> once the reducer finds that it has no open alert: it leaves
 * the heap, and its counts wait in keyed state in case it returns.
 *
 * <p>Each subtask reads the questions topic, and takes those about its own graphs. It queues
 * what-ifs, and passes the rest to the reducer.
 */
public final class KeeperOperator extends StageOperator implements BoundedOneInput {
  /** The side output of messages that bypass the workers. The main output is for those. */
  public static final OutputTag<StageMessage> TO_REDUCER =
      new OutputTag<>("to-reducer", FormTypeInformation.MESSAGE);

  private static final long serialVersionUID = 1L;

  private static final int IDLE_HEARTBEAT_SECONDS = 5;
  private static final int MAX_IDLE_HEARTBEATS_PER_SECOND = 200;

  private final transient long startedMillis = System.currentTimeMillis();
  private final transient AckChannel ackChannel;
  private final transient GraphMemoryQuota memoryQuota;
  private final transient Map<String, GraphDriver> graphs = new HashMap<>();

  /** The graphs that have a node. Only they count towards {@link InputLimits#GRAPHS}. */
  private final transient Set<String> nonEmptyGraphs = new HashSet<>();

  /** For each pending checkpoint, by id, the frontier that is settled once it completes. */
  private final transient TreeMap<Long, InputFrontier> settledAtCheckpoint = new TreeMap<>();

  /** The input that has arrived. */
  private transient InputFrontier frontier = InputFrontier.START;

  /** The input that was settled by the last completed checkpoint. */
  private transient InputFrontier settled = InputFrontier.START;

  private final transient QuestionThreads questionThreads = new QuestionThreads(this);
  private final transient WhatIfQueue whatIfs =
      new WhatIfQueue(questionThreads, this::send, this::emit, this::toReducer);

  private transient @Nullable QuestionReader questionReader;
  private transient boolean settledChanged;
  private transient KeyedStatePageStore pageStore;
  private transient Counter events;
  private transient Counter lateEvents;

  public KeeperOperator(StreamOperatorParameters<StageMessage> parameters, StageSettings stage) {
    super(parameters, stage);
    ackChannel = new AckChannel(parameters);
    // The quota allows for the replicas of every worker that may share this process.
    int slots =
        getRuntimeContext()
            .getTaskManagerRuntimeInfo()
            .getConfiguration()
            .get(TaskManagerOptions.NUM_TASK_SLOTS);
    memoryQuota = GraphMemoryQuota.sharedInJob(Math.min(slots, subtasks()));
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    SavedInputSettings.checkAndSave(
        stage.inputSettings(), context, ackChannel.address().subtask() == 0);
  }

  @Override
  public void open() throws Exception {
    pageStore =
        new KeyedStatePageStore(getRuntimeContext().getMapState(KeyedStatePageStore.descriptor()));
    MetricGroup group = linchpinMetrics();
    events = group.counter("events");
    lateEvents = group.counter("late_events");
    group.gauge("graphs", (Gauge<Integer>) graphs::size);
    for (String graph : savedGraphs()) {
      setCurrentKey(graph);
      runGuarded(
          () -> {
            GraphKeeper keeper = restore();
            if (!keeper.isRetired()) {
              add(graph, keeper);
            }
          });
    }
    ackChannel.listen(bytes -> runInMailbox(() -> receiveFromReducer(bytes)));
    QuestionSettings questions = stage.questions();
    if (questions != null) {
      boolean first = ackChannel.address().subtask() == 0;
      questionReader =
          new QuestionReader(questions, this::handOver, first ? UserNotes::note : note -> {});
      questionReader.start();
    }
    everyTick(this::tick);
  }

  /**
   * Runs on the reader's thread. It waits for the mailbox, so questions cannot crowd out events.
   */
  private void handOver(DashboardQuestion question) throws InterruptedException {
    int owner =
        KeyGroupRangeAssignment.assignKeyToParallelOperator(
            question.graph(),
            getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks(),
            subtasks());
    if (owner == ackChannel.address().subtask()) {
      CountDownLatch taken = new CountDownLatch(1);
      runInMailbox(
          () -> {
            take(question);
            taken.countDown();
          });
      taken.await();
    }
  }

  private void take(DashboardQuestion question) {
    GraphDriver driver = graphs.get(question.graph());
    if (driver == null || driver.graph.isIdleAndEmpty()) {
      toReducer(QuestionMessage.absentGraph(question));
    } else if (question.kind() == DashboardQuestion.Kind.WHAT_IF) {
      whatIfs.add(question, driver.graph);
    } else {
      toReducer(new QuestionMessage(question, null));
    }
  }

  private List<String> savedGraphs() {
    try (Stream<String> graphs =
        this.<String>getKeyedStateBackend()
            .getKeys(KeyedStatePageStore.NAME, VoidNamespace.INSTANCE)) {
      return graphs.toList();
    }
  }

  /** The graph that is the current key, as it was last saved. A new graph is empty. */
  private GraphKeeper restore() {
    try {
      return GraphKeeper.restore(stage.options(), memoryQuota, pageStore);
    } catch (IllegalArgumentException e) {
      throw FatalFailures.restoreRefused(e, stage);
    }
  }

  @Override
  protected void process(StageMessage message) throws IOException {
    if (message instanceof EventBatch batch) {
      apply(batch);
    } else if (message instanceof ReaderProgress progress) {
      boolean wasLagging = frontier.isLagging();
      frontier = frontier.with(progress);
      if (wasLagging && !frontier.isLagging()) {
        graphs.values().forEach(GraphDriver::startEpochIfDue);
      }
    } else {
      toReducer(message);
    }
  }

  private void apply(EventBatch batch) throws IOException {
    GraphDriver driver = graphs.get(batch.graph());
    if (nonEmptyGraphs.size() >= InputLimits.GRAPHS && !nonEmptyGraphs.contains(batch.graph())) {
      BadEventException refusal =
          new BadEventException(
              InputLimits.exceededMessage(
                      "a new graph", InputLimits.GRAPHS, "graphs for each keeper")
                  + ": check the graph field, or raise --parallelism");
      batch.forEachEvent(
          event -> {
            throw refusal;
          },
          this::toReducer);
      return;
    }
    if (driver == null) {
      driver = add(batch.graph(), restore());
    }
    GraphKeeper keeper = driver.graph.keeper();
    long acceptedBefore = keeper.acceptedEvents();
    long lateBefore = keeper.lateEvents();
    driver.graph.apply(batch, frontier, this::toReducer);
    events.inc(keeper.acceptedEvents() - acceptedBefore);
    lateEvents.inc(keeper.lateEvents() - lateBefore);
    driver.startEpochIfDue();
  }

  private GraphDriver add(String name, GraphKeeper keeper) {
    GraphDriver driver =
        new GraphDriver(name, new KeptGraph(name, keeper, stage, subtasks(), frontier));
    graphs.put(name, driver);
    driver.countIfNonEmpty();
    return driver;
  }

  private void receiveFromReducer(byte[] bytes) {
    RetirementNotice notice = RetirementNotice.read(bytes);
    if (notice == null) {
      acknowledge(EpochCodec.decodeAck(bytes));
    } else {
      retire(notice);
    }
  }

  private void acknowledge(EpochAck ack) {
    whatIfs.acknowledge(ack);
    // An ack may come twice, and the second time after its graph has been retired.
    GraphDriver driver = graphs.get(ack.graph());
    if (driver != null) {
      driver.graph.acknowledge(ack);
      driver.startEpochIfDue();
    }
  }

  private void retire(RetirementNotice notice) {
    GraphDriver driver = graphs.get(notice.graph());
    if (driver != null
        && driver.graph.isIdleAndEmpty()
        && driver.graph.keeper().acceptedEvents() == notice.events()) {
      setCurrentKey(driver.name);
      driver.graph.retire(pageStore);
      graphs.remove(driver.name);
    }
  }

  /** Sends the periodic heartbeats. The first tick also starts the epochs of restored graphs. */
  private void tick(long count) throws IOException {
    if (count == 0) {
      graphs.values().forEach(GraphDriver::startEpochIfDue);
    }
    whatIfs.expire();
    boolean onFullSecond = count % TICKS_PER_SECOND == 0;
    if (onFullSecond) {
      // Busy graphs report every second. Idle ones take turns, which bounds the heartbeat rate.
      int period = Math.max(IDLE_HEARTBEAT_SECONDS, graphs.size() / MAX_IDLE_HEARTBEATS_PER_SECOND);
      long turn = count / TICKS_PER_SECOND;
      for (GraphDriver driver : graphs.values()) {
        driver.sendHeartbeat(turn++ % period == 0 || !driver.graph.isIdle());
      }
    }
    if (onFullSecond || settledChanged) {
      settledChanged = false;
      int subtask = ackChannel.address().subtask();
      toReducer(
          new OutputMessage(
              Integer.toString(subtask),
              OutputMessage.OutputKind.KEEPER_HEARTBEAT,
              new KeeperHeartbeat(
                      subtask,
                      subtasks(),
                      settled.nextOffsets(),
                      frontier.nextOffsets(),
                      frontier.isLagging(),
                      startedMillis,
                      checkpointMillis())
                  .json()));
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    // The subtask has settled only as much input as its slowest graph.
    InputFrontier oldest = frontier;
    for (GraphDriver driver : graphs.values()) {
      setCurrentKey(driver.name);
      runGuarded(() -> driver.graph.keeper().save(pageStore));
      InputFrontier own = driver.graph.settledFrontier();
      oldest = own != null && own.version() < oldest.version() ? own : oldest;
    }
    settledAtCheckpoint.put(context.getCheckpointId(), oldest);
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    super.notifyCheckpointComplete(checkpointId);
    InputFrontier saved = settledAtCheckpoint.getOrDefault(checkpointId, settled);
    settledAtCheckpoint.headMap(checkpointId, true).clear();
    settledChanged |= saved.version() != settled.version();
    settled = saved;
  }

  /** Waits until the last events of a bounded input are ranked, so that the job ends after that. */
  @Override
  public void endInput() throws InterruptedException {
    // The list is a copy, since a graph may be retired during the wait.
    for (GraphDriver driver : List.copyOf(graphs.values())) {
      driver.startEpochIfDue();
      while (!driver.graph.isIdle()) {
        mailbox.yield();
      }
    }
    ackChannel.close();
  }

  @Override
  public void close() throws Exception {
    if (questionReader != null) {
      questionReader.close();
    }
    questionThreads.close();
    ackChannel.close();
    memoryQuota.release();
    graphs.clear();
    super.close();
  }

  /** The number of keeper subtasks, which is also the number of workers. */
  private int subtasks() {
    return getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks();
  }

  private long checkpointMillis() {
    return getContainingTask()
        .getJobConfiguration()
        .getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
        .map(Duration::toMillis)
        .orElse(0L);
  }

  private void send(Epoch epoch) {
    byte[] bytes = EpochCodec.encode(epoch);
    for (int shard = 0; shard < epoch.shards(); shard++) {
      PayloadChunk.split(epoch.graph(), shard, bytes, this::emit);
    }
    PayloadChunk.split(epoch.graph(), PayloadChunk.REDUCER, bytes, this::toReducer);
  }

  private void toReducer(StageMessage message) {
    emit(TO_REDUCER, message);
  }

  /** Sends one graph's epochs and heartbeats, and sets the timer that wakes the graph. */
  private final class GraphDriver {
    final String name;
    final KeptGraph graph;
    private final GraphTimer timer = new GraphTimer(KeeperOperator.this, this::startEpochIfDue);
    private @Nullable GraphHeartbeat lastHeartbeat;

    GraphDriver(String name, KeptGraph graph) {
      this.name = name;
      this.graph = graph;
    }

    void countIfNonEmpty() {
      if (graph.keeper().nodeCount() > 0) {
        nonEmptyGraphs.add(name);
      } else {
        nonEmptyGraphs.remove(name);
      }
    }

    void startEpochIfDue() {
      if (graphs.get(name) != this) {
        // The timer of a retired graph has fired.
        return;
      }
      long now = System.currentTimeMillis();
      Epoch epoch = graph.nextEpoch(now, frontier.isLagging());
      countIfNonEmpty();
      // The reducer needs the ack address and the backlog flag before the epoch arrives. If it was
      // told that the graph is empty, it may have dropped both.
      if (lastHeartbeat == null
          || lastHeartbeat.backlog() != graph.isInBacklog()
          || (epoch != null && lastHeartbeat.empty())) {
        sendHeartbeat(true);
      }
      if (epoch != null) {
        send(epoch);
        whatIfs.giveWayTo(graph);
      }
      whatIfs.startNext();
      timer.fireNoLaterThan(graph.nextWakeMillis(now));
    }

    void sendHeartbeat(boolean evenIfUnchanged) {
      GraphHeartbeat heartbeat = graph.heartbeat(ackChannel.address());
      if (evenIfUnchanged || !heartbeat.equals(lastHeartbeat)) {
        lastHeartbeat = heartbeat;
        toReducer(heartbeat);
      }
    }
  }
}
