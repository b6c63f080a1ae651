package dev.linchpin.flink.stage;

import static java.util.Objects.requireNonNull;

import dev.linchpin.BadEventException;
import dev.linchpin.connectors.format.Limits;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.Receipt;
import dev.linchpin.epoch.Wire;
import dev.linchpin.flink.feedback.Feedback;
import dev.linchpin.flink.feedback.ListeningFactory;
import dev.linchpin.flink.message.Batch;
import dev.linchpin.flink.message.Beat;
import dev.linchpin.flink.message.Chunk;
import dev.linchpin.flink.message.Mark;
import dev.linchpin.flink.message.Message;
import dev.linchpin.flink.message.Output;
import dev.linchpin.keeper.Keeper;
import dev.linchpin.keeper.Room;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.jspecify.annotations.Nullable;

/**
 * Holds the graphs of one subtask, and cuts their epochs.
 *
 * <p>Events touch only the heap. Keyed state gets the pages that have changed, at each checkpoint.
 */
final class KeeperOperator extends StageOperator implements BoundedOneInput {
  private static final long serialVersionUID = 1L;

  private static final int IDLE_BEAT_SECONDS = 5;
  private static final int IDLE_BEATS_PER_SECOND = 200;

  private final Stage stage;
  private final transient Feedback feedback;
  private final transient Room room;
  private final transient Map<String, Slot> graphs = new HashMap<>();
  private final transient TreeMap<Long, Frontier> settledAtCheckpoint = new TreeMap<>();
  private transient Frontier frontier = Frontier.START;
  private transient Frontier settled = Frontier.START;
  private transient boolean settledIsNews;
  private transient StateJournal journal;
  private transient Counter events;
  private transient Counter late;

  private KeeperOperator(StreamOperatorParameters<Message> parameters, Stage stage) {
    super(parameters);
    this.stage = stage;
    feedback = new Feedback(parameters);
    int slots =
        getRuntimeContext()
            .getTaskManagerRuntimeInfo()
            .getConfiguration()
            .get(TaskManagerOptions.NUM_TASK_SLOTS);
    room = Room.ofProcess(Math.min(slots, subtasks()));
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    InputRecord.checkAndSave(stage.input(), context, feedback.address().subtask() == 0);
  }

  @Override
  public void open() throws Exception {
    journal = new StateJournal(getRuntimeContext().getMapState(StateJournal.descriptor()));
    MetricGroup group = linchpinMetrics();
    events = group.counter("events");
    late = group.counter("late_events");
    group.gauge("graphs", (Gauge<Integer>) graphs::size);
    for (String graph : savedGraphs()) {
      setCurrentKey(graph);
      run(() -> add(graph, restore()));
    }
    feedback.listen(bytes -> hand(() -> acknowledge(Wire.receipt(bytes))));
    everyTick(this::tick);
  }

  private List<String> savedGraphs() {
    try (Stream<String> graphs =
        this.<String>getKeyedStateBackend().getKeys(StateJournal.NAME, VoidNamespace.INSTANCE)) {
      return graphs.toList();
    }
  }

  private Keeper restore() {
    try {
      return Keeper.restore(stage.options(), room, journal);
    } catch (IllegalArgumentException e) {
      throw Fatal.of(String.valueOf(e.getMessage()));
    }
  }

  @Override
  void process(Message message) throws IOException {
    if (message instanceof Batch batch) {
      apply(batch);
    } else if (message instanceof Mark mark) {
      boolean lagged = frontier.lags();
      frontier = frontier.with(mark);
      if (lagged && !frontier.lags()) {
        graphs.values().forEach(Slot::pump);
      }
    } else {
      toReducer(message);
    }
  }

  private void apply(Batch batch) throws IOException {
    Slot slot = graphs.get(batch.graph());
    if (slot == null && graphs.size() >= Limits.GRAPHS) {
      BadEventException refusal =
          new BadEventException(
              Limits.over("a new graph", Limits.GRAPHS, "graphs for each keeper")
                  + ": check the graph field, or raise --parallelism");
      batch.play(
          event -> {
            throw refusal;
          },
          this::toReducer);
      return;
    }
    if (slot == null) {
      slot = add(batch.graph(), new Keeper(stage.options(), room));
    }
    Keeper keeper = slot.graph.keeper();
    long accepted = keeper.events();
    long dropped = keeper.dropped();
    slot.graph.apply(batch, frontier, this::toReducer);
    events.inc(keeper.events() - accepted);
    late.inc(keeper.dropped() - dropped);
    slot.pump();
  }

  private Slot add(String name, Keeper keeper) {
    Slot slot = new Slot(name, new KeptGraph(name, keeper, stage, subtasks(), frontier));
    graphs.put(name, slot);
    return slot;
  }

  private void acknowledge(Receipt receipt) {
    Slot slot = requireNonNull(graphs.get(receipt.graph()));
    slot.graph.acknowledge(receipt);
    slot.pump();
  }

  private void tick(long count) throws IOException {
    if (count == 0) {
      graphs.values().forEach(Slot::pump);
    }
    boolean second = count % TICKS_PER_SECOND == 0;
    if (second) {
      int period = Math.max(IDLE_BEAT_SECONDS, graphs.size() / IDLE_BEATS_PER_SECOND);
      long turn = count / TICKS_PER_SECOND;
      for (Slot slot : graphs.values()) {
        slot.beat(turn++ % period == 0 || !slot.graph.isIdle());
      }
    }
    if (second || settledIsNews) {
      settledIsNews = false;
      int subtask = feedback.address().subtask();
      toReducer(
          new Output(
              Integer.toString(subtask),
              Output.Kind.PULSE,
              new Pulse(subtask, subtasks(), settled.positions()).json()));
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    Frontier least = frontier;
    for (Slot slot : graphs.values()) {
      setCurrentKey(slot.name);
      run(() -> slot.graph.keeper().save(journal));
      Frontier own = slot.graph.settled();
      least = own != null && own.age() < least.age() ? own : least;
    }
    settledAtCheckpoint.put(context.getCheckpointId(), least);
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    super.notifyCheckpointComplete(checkpointId);
    Frontier saved = settledAtCheckpoint.getOrDefault(checkpointId, settled);
    settledAtCheckpoint.headMap(checkpointId, true).clear();
    settledIsNews |= saved.age() != settled.age();
    settled = saved;
  }

  /** A bounded input's last events are ranked before the job ends. */
  @Override
  public void endInput() throws InterruptedException {
    for (Slot slot : graphs.values()) {
      slot.pump();
      while (!slot.graph.isIdle()) {
        mailbox.yield();
      }
    }
    feedback.close();
  }

  @Override
  public void close() throws Exception {
    feedback.close();
    room.release();
    graphs.clear();
    super.close();
  }

  /** How many keepers there are, and so how many workers. */
  private int subtasks() {
    return getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks();
  }

  private void toReducer(Message message) {
    emit(Stage.TO_REDUCER, message);
  }

  /** A graph, with its timer and what the reducer was last told of it. */
  private final class Slot {
    final String name;
    final KeptGraph graph;
    private final Alarm alarm = new Alarm(KeeperOperator.this, this::pump);
    private @Nullable Beat told;

    Slot(String name, KeptGraph graph) {
      this.name = name;
      this.graph = graph;
    }

    void pump() {
      long now = System.currentTimeMillis();
      Epoch epoch = graph.next(now, frontier.lags());
      if (told == null || told.backlog() != graph.isPassing()) {
        beat(true);
      }
      if (epoch != null) {
        byte[] bytes = Wire.encode(epoch);
        for (int share = 0; share < epoch.workers(); share++) {
          Chunk.split(name, share, bytes, KeeperOperator.this::emit);
        }
        Chunk.split(name, Chunk.REDUCER, bytes, KeeperOperator.this::toReducer);
      }
      alarm.ringBy(graph.wakeAt(now));
    }

    void beat(boolean evenIfSame) {
      Beat beat = graph.beat(feedback.address());
      if (evenIfSame || !beat.equals(told)) {
        told = beat;
        toReducer(beat);
      }
    }
  }

  static final class Factory extends ListeningFactory<Message> {
    private static final long serialVersionUID = 1L;

    private final Stage stage;

    Factory(Stage stage) {
      this.stage = stage;
    }

    @Override
    protected KeeperOperator create(StreamOperatorParameters<Message> parameters) {
      return new KeeperOperator(parameters, stage);
    }

    @Override
    public Class<KeeperOperator> getStreamOperatorClass(ClassLoader loader) {
      return KeeperOperator.class;
    }
  }
}
