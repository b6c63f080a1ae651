package dev.linchpin.flink.rank;

import static java.util.Objects.requireNonNull;

import dev.linchpin.Ranking;
import dev.linchpin.alert.AlertEvaluator;
import dev.linchpin.alert.rules.Alert;
import dev.linchpin.concurrent.PreemptibleLock;
import dev.linchpin.connectors.records.AlertJson;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.GraphStatus;
import dev.linchpin.connectors.records.RankingJson;
import dev.linchpin.connectors.records.StatusJson;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochAck;
import dev.linchpin.epoch.EpochCodec;
import dev.linchpin.epoch.ShardResult;
import dev.linchpin.flink.feedback.AckChannel;
import dev.linchpin.flink.message.ChunkAssembler;
import dev.linchpin.flink.message.FormTypeInformation;
import dev.linchpin.flink.message.GraphHeartbeat;
import dev.linchpin.flink.message.OutputMessage;
import dev.linchpin.flink.message.PayloadChunk;
import dev.linchpin.flink.message.QuestionMessage;
import dev.linchpin.flink.message.RejectionMessage;
import dev.linchpin.flink.message.RetirementNotice;
import dev.linchpin.flink.message.ShardProgress;
import dev.linchpin.flink.message.StageMessage;
import dev.linchpin.flink.operator.FatalFailures;
import dev.linchpin.flink.operator.GraphTimer;
import dev.linchpin.flink.operator.QuestionSettings;
import dev.linchpin.flink.operator.QuestionThreads;
import dev.linchpin.flink.operator.StageOperator;
import dev.linchpin.flink.operator.StageSettings;
import dev.linchpin.flink.operator.UserNotes;
import dev.linchpin.flink.questions.AnswerWriter;
import dev.linchpin.option.OptionName;
import dev.linchpin.rank.EpochReducer;
import dev.linchpin.rank.PlanMismatchException;
import dev.linchpin.rank.RankedEpoch;
import dev.linchpin.rank.ScoreTable;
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
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Sums the workers' shard results, ranks, evaluates the alert rules, and acks each epoch to its
 * keeper. All of the job's output passes through this operator, and it answers questions.
 */
public final class ReducerOperator extends StageOperator {
  /** The side output for the status topic, whose heartbeats must not wait for a transaction. */
  public static final OutputTag<StageMessage> STATUS =
      new OutputTag<>("status", FormTypeInformation.MESSAGE);

  private static final long serialVersionUID = 1L;

  // Savepoints hold these names.
  private static final String RANKS = "ranks";
  private static final String ALERTS = "alerts";

  /**
   * An ack may be lost, so it is resent on each heartbeat (one a second) that shows the keeper
   * still waiting. After this many resends the task fails, so that Flink restarts the job.
   */
  private static final int MAX_ACK_RESENDS = 60;

  private static final long MIN_RESEND_INTERVAL_MILLIS = 500;

  private final transient AckChannel ackChannel;
  private final transient ChunkAssembler assembler = new ChunkAssembler();
  private final transient Map<String, GraphReducer> graphs = new HashMap<>();
  private final transient QuestionThreads questionThreads = new QuestionThreads(this);

  /** The graphs whose state may have changed since the last checkpoint. */
  private final transient Set<GraphReducer> unsaved = new HashSet<>();

  private transient ValueState<byte[]> ranks;
  private transient ValueState<byte[]> alerts;
  private transient ReducerMetrics reducerMetrics;
  private transient boolean absentNodesNoted;

  // Both are null if the job takes no questions.
  private transient @Nullable AnswerWriter answers;
  private transient @Nullable LookUpQueue lookUps;

  public ReducerOperator(StreamOperatorParameters<StageMessage> parameters, StageSettings stage) {
    super(parameters, stage);
    ackChannel = new AckChannel(parameters);
  }

  @Override
  public void open() {
    ranks = state(RANKS);
    alerts = state(ALERTS);
    reducerMetrics = new ReducerMetrics(linchpinMetrics());
    QuestionSettings questions = stage.questions();
    if (questions != null) {
      answers = new AnswerWriter(questions);
      LookUpQueue queue =
          new LookUpQueue(
              stage.options().metric(),
              answers,
              graph -> graphs.containsKey(graph) ? graphs.get(graph).shared : null,
              action -> runInMailbox(action::run));
      lookUps = queue;
      everyTick(count -> queue.expire());
    }
  }

  @Override
  protected void process(StageMessage message) throws IOException {
    if (message instanceof RejectionMessage) {
      reducerMetrics.recordRejection();
      emit(message);
    } else if (message instanceof OutputMessage) {
      emit(STATUS, message);
    } else if (message instanceof GraphHeartbeat heartbeat) {
      reducerOf(heartbeat.graph()).receive(heartbeat);
    } else if (message instanceof ShardProgress progress) {
      reducerOf(progress.graph()).receive(progress);
    } else if (message instanceof QuestionMessage asked) {
      take(asked.question(), asked.refusal());
    } else if (message instanceof PayloadChunk chunk) {
      byte[] payload = assembler.add(chunk);
      if (payload != null) {
        reduce(chunk, payload);
      }
    }
  }

  /** Gives a whole epoch or shard result to its graph's reducer. */
  private void reduce(PayloadChunk lastChunk, byte[] payload) throws IOException {
    GraphReducer graphReducer = reducerOf(lastChunk.graph());
    graphReducer.shared.lock().preempt();
    try {
      if (lastChunk.shard() == PayloadChunk.REDUCER) {
        graphReducer.accept(EpochCodec.decodeEpoch(payload));
      } else {
        graphReducer.accept(EpochCodec.decodeResult(payload), lastChunk.shard());
      }
      if (graphReducer.whatIfs != null) {
        graphReducer.whatIfs.startIfComputed();
      }
    } catch (PlanMismatchException e) {
      throw FatalFailures.of(requireNonNull(e.getMessage()));
    } finally {
      graphReducer.shared.lock().release();
    }
  }

  private void take(DashboardQuestion question, QuestionMessage.@Nullable Refusal refusal)
      throws IOException {
    if (refusal != null) {
      requireNonNull(answers).refuse(question, refusal.outcome(), refusal.cause());
      GraphReducer graphReducer = graphs.get(question.graph());
      if (graphReducer != null) {
        requireNonNull(graphReducer.whatIfs).abandon(question);
      }
    } else if (question.kind() == DashboardQuestion.Kind.WHAT_IF) {
      requireNonNull(reducerOf(question.graph()).whatIfs).announce(question);
    } else {
      requireNonNull(lookUps).add(question);
    }
  }

  /**
   * Returns a graph's reducer, restoring it from keyed state on the graph's first message. The
   * keeper sends one as soon as it has restored the graph itself.
   */
  private GraphReducer reducerOf(String graph) throws IOException {
    GraphReducer graphReducer = graphs.get(graph);
    if (graphReducer == null) {
      try {
        graphReducer = new GraphReducer(graph, savedBytes(ranks), savedBytes(alerts));
      } catch (IllegalArgumentException e) {
        throw FatalFailures.restoreRefused(e, stage);
      }
      graphs.put(graph, graphReducer);
    }
    return graphReducer;
  }

  private ValueState<byte[]> state(String name) {
    return getRuntimeContext()
        .getState(new ValueStateDescriptor<>(name, BytePrimitiveArraySerializer.INSTANCE));
  }

  private static byte[] savedBytes(ValueState<byte[]> state) throws IOException {
    return Objects.requireNonNullElse(state.value(), new byte[0]);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws IOException {
    for (GraphReducer graphReducer : unsaved) {
      graphReducer.save();
    }
    unsaved.clear();
  }

  @Override
  public void close() throws Exception {
    if (answers != null) {
      answers.close();
    }
    questionThreads.close();
    graphs.clear();
    unsaved.clear();
    super.close();
  }

  /** Ranks one graph, and evaluates its alert rules. */
  private final class GraphReducer {
    final String name;
    final SharedReducer shared;
    private final EpochReducer reducer;
    final AlertEvaluator evaluator;
    private final GraphTimer timer = new GraphTimer(ReducerOperator.this, this::onAlertTimer);
    private final SlowRankingForecast forecast = new SlowRankingForecast(stage.options());
    private @Nullable GraphHeartbeat lastHeartbeat;
    private @Nullable EpochProgressTracker epochProgress;

    /** The result of the latest epoch, or null while that epoch is in flight. */
    private @Nullable RankedEpoch lastRanked;

    /** The highest serial of which a result has come. A result may come before its epoch. */
    private long newestResultSerial;

    /** Null if the job takes no questions. */
    final @Nullable WhatIfAnswerer whatIfs;

    private long lastAckMillis;
    private int ackResends;

    GraphReducer(String name, byte[] ranks, byte[] alerts) {
      this.name = name;
      reducer = new EpochReducer(stage.options(), stage.rules().watchedNodes(), ranks);
      shared = new SharedReducer(reducer, new PreemptibleLock());
      whatIfs =
          answers == null
              ? null
              : new WhatIfAnswerer(shared, questionThreads, answers, this::sendAck);
      evaluator = new AlertEvaluator(name, stage.options(), stage.rules(), alerts);
      publishAlerts(List.of());
    }

    void accept(Epoch epoch) throws IOException {
      if (whatIfs != null) {
        whatIfs.onEpoch();
      }
      if (epoch.hypothesis() != null) {
        reducer.accept(epoch);
        return;
      }
      lastRanked = null;
      epochProgress =
          new EpochProgressTracker(epoch.serial(), epoch.shards(), System.currentTimeMillis());
      publishIfRanked(reducer.accept(epoch));
      warn(forecast.check(reducer.graph(), epoch.shards()));
    }

    void accept(ShardResult result, int shard) throws IOException {
      newestResultSerial = Math.max(newestResultSerial, result.serial());
      receive(new ShardProgress(name, result.serial(), shard, 1));
      publishIfRanked(reducer.accept(result));
    }

    /** Publishes and acks an epoch. {@code ranked} is null while parts of the epoch are missing. */
    private void publishIfRanked(@Nullable RankedEpoch ranked) throws IOException {
      if (ranked == null) {
        return;
      }

      lastRanked = ranked;
      epochProgress = null;
      ackResends = 0;
      Ranking ranking = ranked.ranking();
      if (ranking != null) {
        emit(new OutputMessage(name, OutputMessage.OutputKind.RANKING, RankingJson.write(ranking)));
        reducerMetrics.recordRanking(ranking);
      }
      // Ack only after emitting the ranking. A keeper that has the ack assumes that its next
      // checkpoint includes the ranking.
      sendAck(ranked.ack());
      publishAlerts(
          evaluator.evaluate(ranked, Instant.now(), requireNonNull(lastHeartbeat).backlog()));
      noteAbsentNodes(ranked);
      if (lookUps != null) {
        lookUps.startNext();
      }
    }

    /** Waits for the end of a backlog, in which most nodes may be yet to come. */
    private void noteAbsentNodes(RankedEpoch ranked) {
      ScoreTable scores = ranked.scores();
      if (absentNodesNoted || scores == null || requireNonNull(lastHeartbeat).backlog()) {
        return;
      }
      String note = scores.absentNodesNote(name);
      if (note != null) {
        absentNodesNoted = true;
        UserNotes.note(note);
      }
    }

    private void sendAck(EpochAck ack) throws IOException {
      lastAckMillis = System.currentTimeMillis();
      ackChannel.send(requireNonNull(lastHeartbeat).keeper(), EpochCodec.encode(ack));
    }

    void receive(ShardProgress progress) {
      if (epochProgress != null) {
        epochProgress.update(progress);
        long minutes = epochProgress.minutesToWarnOf(System.currentTimeMillis());
        // The forecast may have been too low, which only the workers' progress can show.
        warn(minutes > 0 ? forecast.announce(minutes) : null);
      }
    }

    private void warn(@Nullable OptionName warning) {
      if (warning != null) {
        UserNotes.note(stage.advice(warning.asFlag(), warning.inJava()));
      }
    }

    /** Resends an ack that seems lost, and publishes the graph's status. */
    void receive(GraphHeartbeat heartbeat) throws IOException {
      boolean backlogEnded =
          lastHeartbeat != null && lastHeartbeat.backlog() && !heartbeat.backlog();
      boolean waiting = heartbeat.computingSince() != 0;
      lastHeartbeat = heartbeat;
      if (lastRanked != null && waiting) {
        resendAck(lastRanked);
      } else if (lastRanked != null && backlogEnded) {
        // The backlog has ended without a further epoch. The last ranking is therefore the current
        // state after all, and alerts may fire on it.
        shared.lock().preempt();
        try {
          publishAlerts(evaluator.evaluate(lastRanked, Instant.now(), false));
          noteAbsentNodes(lastRanked);
        } finally {
          shared.lock().release();
        }
      }
      GraphStatus status =
          new GraphStatus(
              name,
              Instant.now(),
              heartbeat.events(),
              heartbeat.lateEvents(),
              waiting && epochProgress != null
                  ? Instant.ofEpochMilli(heartbeat.computingSince())
                  : null,
              waiting && epochProgress != null ? epochProgress.fraction() : 0);
      emit(
          STATUS,
          new OutputMessage(name, OutputMessage.OutputKind.STATUS, StatusJson.write(status)));
      if (heartbeat.empty() && !heartbeat.backlog()) {
        retireUnlessNeeded(heartbeat);
      }
    }

    /** Drops an empty graph from the heap. Its next epoch is a reset, so only state is needed. */
    private void retireUnlessNeeded(GraphHeartbeat heartbeat) throws IOException {
      long rankedSerial = lastRanked == null ? 0 : lastRanked.ack().serial();
      if (newestResultSerial <= rankedSerial && !evaluator.hasOpenAlerts()) {
        save();
        unsaved.remove(this);
        graphs.remove(name);
        ackChannel.send(
            heartbeat.keeper(), new RetirementNotice(name, heartbeat.events()).toBytes());
      }
    }

    void save() throws IOException {
      setCurrentKey(name);
      ranks.update(reducer.savedState());
      alerts.update(evaluator.saveState());
    }

    /**
     * Resends the ack, unless it was sent just now: heartbeats that queued up while this task was
     * blocked predate that ack, and do not show that it was lost.
     */
    private void resendAck(RankedEpoch ranked) throws IOException {
      if (System.currentTimeMillis() - lastAckMillis < MIN_RESEND_INTERVAL_MILLIS) {
        return;
      }
      if (++ackResends > MAX_ACK_RESENDS) {
        throw new IOException("acks no longer reach the keeper, so the job must restart");
      }
      sendAck(ranked.ack());
    }

    private void onAlertTimer() {
      // A graph that has been retired must not be saved again from this object.
      if (graphs.get(name) == this) {
        publishAlerts(evaluator.tick(Instant.now()));
      }
    }

    /** Emits alerts, marks the graph as unsaved, and sets the timer for its next pending alert. */
    private void publishAlerts(List<Alert> changes) {
      unsaved.add(this);
      for (Alert alert : changes) {
        emit(new OutputMessage(name, OutputMessage.OutputKind.ALERT, AlertJson.write(alert)));
        reducerMetrics.recordAlert();
      }
      Instant due = evaluator.nextDueTime();
      timer.fireNoLaterThan(due == null ? Long.MAX_VALUE : due.toEpochMilli() + 1);
    }
  }
}
