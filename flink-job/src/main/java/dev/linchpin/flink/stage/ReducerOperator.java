package dev.linchpin.flink.stage;

import static java.util.Objects.requireNonNull;

import dev.linchpin.Mode;
import dev.linchpin.Ranking;
import dev.linchpin.alert.Alert;
import dev.linchpin.alert.Evaluator;
import dev.linchpin.connectors.records.AlertJson;
import dev.linchpin.connectors.records.RankingJson;
import dev.linchpin.connectors.records.Status;
import dev.linchpin.connectors.records.StatusJson;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.Outcome;
import dev.linchpin.epoch.Partial;
import dev.linchpin.epoch.Reducer;
import dev.linchpin.epoch.Wire;
import dev.linchpin.flink.feedback.Feedback;
import dev.linchpin.flink.message.Assembly;
import dev.linchpin.flink.message.Beat;
import dev.linchpin.flink.message.Chunk;
import dev.linchpin.flink.message.Headway;
import dev.linchpin.flink.message.Message;
import dev.linchpin.flink.message.Output;
import dev.linchpin.flink.message.Refused;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Merges partial results, ranks, evaluates the rules, and sends each keeper its receipt.
 *
 * <p>A receipt may be lost, so it is sent again at each beat that shows the keeper still waiting.
 */
final class ReducerOperator extends StageOperator {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(ReducerOperator.class);

  // Savepoints hold these names.
  private static final String RANKS = "ranks";
  private static final String ALERTS = "alerts";

  /** Beats come once a second. A way back that stays shut so long is broken. */
  private static final int MOST_REPEATS = 60;

  private static final long REPEAT_MILLIS = 500;

  private final Stage stage;
  private final transient Feedback feedback;
  private final transient Assembly assembly = new Assembly();
  private final transient Map<String, Slot> graphs = new HashMap<>();
  private final transient Set<Slot> unsaved = new HashSet<>();
  private transient ValueState<byte[]> ranks;
  private transient ValueState<byte[]> alerts;
  private transient Figures figures;

  private ReducerOperator(StreamOperatorParameters<Message> parameters, Stage stage) {
    super(parameters);
    this.stage = stage;
    feedback = new Feedback(parameters);
  }

  @Override
  public void open() {
    ranks = state(RANKS);
    alerts = state(ALERTS);
    figures = new Figures(linchpinMetrics());
  }

  @Override
  void process(Message message) throws IOException {
    if (message instanceof Refused) {
      figures.rejected();
      emit(message);
    } else if (message instanceof Output) {
      emit(Stage.STATUS, message);
    } else if (message instanceof Beat beat) {
      slot(beat.graph()).hear(beat);
    } else if (message instanceof Headway headway) {
      slot(headway.graph()).hear(headway);
    } else if (message instanceof Chunk chunk) {
      byte[] whole = assembly.add(chunk);
      if (whole != null && chunk.share() == Chunk.REDUCER) {
        slot(chunk.graph()).accept(Wire.epoch(whole));
      } else if (whole != null) {
        slot(chunk.graph()).accept(Wire.partial(whole), chunk.share());
      }
    }
  }

  /** Restores a graph at its first message, which its keeper sends as soon as it has restored. */
  private Slot slot(String graph) throws IOException {
    Slot slot = graphs.get(graph);
    if (slot == null) {
      try {
        slot = new Slot(graph, memory(ranks), memory(alerts));
      } catch (IllegalArgumentException e) {
        throw Fatal.of(String.valueOf(e.getMessage()));
      }
      graphs.put(graph, slot);
    }
    return slot;
  }

  private ValueState<byte[]> state(String name) {
    return getRuntimeContext()
        .getState(new ValueStateDescriptor<>(name, BytePrimitiveArraySerializer.INSTANCE));
  }

  private static byte[] memory(ValueState<byte[]> state) throws IOException {
    return Objects.requireNonNullElse(state.value(), new byte[0]);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws IOException {
    for (Slot slot : unsaved) {
      setCurrentKey(slot.name);
      ranks.update(slot.reducer.memory());
      alerts.update(slot.evaluator.memory());
    }
    unsaved.clear();
  }

  @Override
  public void close() throws Exception {
    graphs.clear();
    unsaved.clear();
    super.close();
  }

  /** One graph's reducer and rules. */
  private final class Slot {
    final String name;
    final Reducer reducer;
    final Evaluator evaluator;
    private final Alarm alarm = new Alarm(ReducerOperator.this, this::elapse);
    private @Nullable Beat beat;
    private @Nullable Flight flight;

    /** The outcome of the latest epoch, or null while that is in flight. */
    private @Nullable Outcome outcome;

    private long acknowledgedMillis;
    private int repeats;

    Slot(String name, byte[] ranks, byte[] alerts) {
      this.name = name;
      reducer = new Reducer(stage.options(), stage.rules().watched(), ranks);
      evaluator = new Evaluator(name, stage.options(), stage.rules(), alerts);
      publish(List.of());
    }

    void accept(Epoch epoch) throws IOException {
      outcome = null;
      flight = new Flight(epoch.serial(), epoch.workers(), System.currentTimeMillis());
      conclude(reducer.accept(epoch));
    }

    void accept(Partial partial, int share) throws IOException {
      hear(new Headway(name, partial.serial(), share, 1));
      conclude(reducer.accept(partial));
    }

    private void conclude(@Nullable Outcome reached) throws IOException {
      if (reached == null) {
        return;
      }
      outcome = reached;
      flight = null;
      repeats = 0;
      Ranking ranking = reached.ranking();
      if (ranking != null) {
        emit(new Output(name, Output.Kind.RANKING, RankingJson.write(ranking)));
        figures.ranked(ranking);
      }
      // Only after the ranking: a keeper that has the receipt counts on its next barrier to cover
      // it.
      acknowledge(reached);
      publish(evaluator.evaluate(reached, Instant.now(), requireNonNull(beat).backlog()));
    }

    private void acknowledge(Outcome reached) throws IOException {
      acknowledgedMillis = System.currentTimeMillis();
      feedback.send(requireNonNull(beat).keeper(), Wire.encode(reached.receipt()));
    }

    void hear(Headway headway) {
      if (flight != null) {
        flight.hear(headway);
        long minutes = flight.minutesToTell(System.currentTimeMillis());
        if (minutes > 0
            && stage.options().mode() != Mode.SAMPLED
            && stage.options().maxDelay() == null) {
          LOG.warn(
              "An exact ranking will take about {} minutes. For an estimate sooner, use --mode sampled or --max-delay",
              minutes);
        }
      }
    }

    void hear(Beat next) throws IOException {
      boolean backlogEnded = beat != null && beat.backlog() && !next.backlog();
      boolean waiting = next.computingSince() != 0;
      beat = next;
      if (outcome != null && waiting) {
        repeat(outcome);
      } else if (outcome != null && backlogEnded) {
        // No epoch follows, so what seemed a passing state is the real one.
        publish(evaluator.evaluate(outcome, Instant.now(), false));
      }
      Status status =
          new Status(
              name,
              Instant.now(),
              next.events(),
              next.dropped(),
              waiting && flight != null ? Instant.ofEpochMilli(next.computingSince()) : null,
              waiting && flight != null ? flight.fraction() : 0);
      emit(Stage.STATUS, new Output(name, Output.Kind.STATUS, StatusJson.write(status)));
    }

    /** Beats that piled up while this task was blocked say nothing of the receipt just sent. */
    private void repeat(Outcome reached) throws IOException {
      if (System.currentTimeMillis() - acknowledgedMillis < REPEAT_MILLIS) {
        return;
      }
      if (++repeats > MOST_REPEATS) {
        throw new IOException("receipts no longer reach the keeper, so the job must restart");
      }
      acknowledge(reached);
    }

    private void elapse() {
      publish(evaluator.tick(Instant.now()));
    }

    private void publish(List<Alert> changes) {
      unsaved.add(this);
      for (Alert alert : changes) {
        emit(new Output(name, Output.Kind.ALERT, AlertJson.write(alert)));
        figures.alerted();
      }
      Instant due = evaluator.nextDue();
      alarm.ringBy(due == null ? Long.MAX_VALUE : due.toEpochMilli() + 1);
    }
  }

  static final class Factory extends PlainFactory {
    private static final long serialVersionUID = 1L;

    private final Stage stage;

    Factory(Stage stage) {
      super(ReducerOperator.class);
      this.stage = stage;
    }

    @Override
    ReducerOperator create(StreamOperatorParameters<Message> parameters) {
      return new ReducerOperator(parameters, stage);
    }
  }
}
