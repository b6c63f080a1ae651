package dev.linchpin.flink.keep;

import dev.linchpin.BadEventException;
import dev.linchpin.connectors.records.AnswerPart.Outcome;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochAck;
import dev.linchpin.epoch.HypotheticalChanges;
import dev.linchpin.flink.message.QuestionMessage;
import dev.linchpin.flink.message.StageMessage;
import dev.linchpin.flink.message.WhatIfCancellation;
import dev.linchpin.flink.operator.QuestionThreads;
import dev.linchpin.flink.questions.QuestionDeadline;
import dev.linchpin.keep.GraphDelta;
import dev.linchpin.option.OptionException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/**
 * The what-ifs that wait at one keeper subtask. One is computed at a time, and only while its graph
 * is idle. A real epoch cancels it, and it starts again afterwards, until its time is over.
 */
final class WhatIfQueue {
  static final int CAPACITY = 16;

  /** A delta that is on its way cannot be cancelled, and takes memory in every task. */
  private static final int MAX_TOUCHED_ROWS = 250_000;

  private final QuestionThreads threads;
  private final Consumer<Epoch> epochs;
  private final Consumer<StageMessage> toWorkers;
  private final Consumer<StageMessage> toReducer;
  private final List<WaitingWhatIf> waiting = new ArrayList<>();

  /** The attempt at one of {@link #waiting} that is under way. Another thread checks it too. */
  private volatile @Nullable Attempt running;

  private static final class WaitingWhatIf {
    final DashboardQuestion question;
    final KeptGraph graph;
    final QuestionDeadline deadline;
    Epoch.@Nullable Header lastSent;
    boolean fromScratch;

    /** Whether a real epoch has ever cancelled it. */
    boolean gaveWay;

    WaitingWhatIf(DashboardQuestion question, KeptGraph graph) {
      this.question = question;
      this.graph = graph;
      deadline = new QuestionDeadline(question);
    }
  }

  /** One try at a what-if. Its delta is found on another thread, and then sent to the workers. */
  private final class Attempt {
    final WaitingWhatIf whatIf;
    Epoch.@Nullable Header sent;

    Attempt(WaitingWhatIf whatIf) {
      this.whatIf = whatIf;
    }

    /** Runs on the other thread, and returns the step for the operator's. */
    ThrowingRunnable<Exception> findDelta() throws InterruptedException {
      try {
        GraphDelta delta =
            whatIf.graph.whatIfDelta(
                whatIf.question.events(), MAX_TOUCHED_ROWS, () -> running == this);
        return ifStillRunning(() -> send(delta));
      } catch (BadEventException e) {
        return ifStillRunning(
            () -> refuse(whatIf, Outcome.INVALID, OptionException.messageWithFlags(e)));
      } catch (OutOfMemoryError e) {
        // Only the what-if's own copy of some rows is left half made.
        return ifStillRunning(
            () ->
                refuse(
                    whatIf, Outcome.UNAVAILABLE, "The job's heap is too small for this what-if."));
      } catch (CancellationException e) {
        return ifStillRunning(() -> giveWayTo(whatIf.graph));
      }
    }

    private ThrowingRunnable<Exception> ifStillRunning(Runnable step) {
      return () -> {
        if (running == this) {
          step.run();
          startNext();
        }
      };
    }

    private void send(GraphDelta delta) {
      HypotheticalChanges hypothesis =
          new HypotheticalChanges(whatIf.question.events(), whatIf.fromScratch);
      Epoch epoch = whatIf.graph.whatIf(hypothesis, delta);
      sent = epoch.header();
      whatIf.lastSent = sent;
      toReducer.accept(new QuestionMessage(whatIf.question, null));
      epochs.accept(epoch);
    }
  }

  /**
   * Creates an empty queue.
   *
   * @param epochs sends an epoch to its workers and its reducer
   */
  WhatIfQueue(
      QuestionThreads threads,
      Consumer<Epoch> epochs,
      Consumer<StageMessage> toWorkers,
      Consumer<StageMessage> toReducer) {
    this.threads = threads;
    this.epochs = epochs;
    this.toWorkers = toWorkers;
    this.toReducer = toReducer;
  }

  void add(DashboardQuestion question, KeptGraph graph) {
    WaitingWhatIf added = new WaitingWhatIf(question, graph);
    if (waiting.size() >= CAPACITY) {
      refuse(added, Outcome.BUSY, "Too many what-ifs are waiting. Ask again in a moment.");
    } else {
      waiting.add(added);
      startNext();
    }
  }

  /** Cancels the what-if on a graph, for a real epoch that was sent or is about to be. */
  void giveWayTo(KeptGraph graph) {
    Attempt attempt = running;
    if (attempt != null && attempt.whatIf.graph == graph) {
      attempt.whatIf.gaveWay = true;
      running = null;
    }
  }

  /**
   * Ends the what-if that this ack is for, if any. Its answer may have just beaten a real epoch.
   */
  void acknowledge(EpochAck ack) {
    for (WaitingWhatIf each : waiting) {
      Epoch.Header sent = each.lastSent;
      if (sent != null && sent.serial() == ack.serial() && sent.graph().equals(ack.graph())) {
        stop(each);
        if (ack.disposition() == EpochAck.Disposition.DRIFTED) {
          each.fromScratch = true;
        } else {
          waiting.remove(each);
        }
        return;
      }
    }
  }

  /** Refuses those whose time is over, and stops the work on them. */
  void expire() {
    for (WaitingWhatIf each : List.copyOf(waiting)) {
      if (each.deadline.hasPassed()) {
        Attempt attempt = stop(each);
        refuse(
            each,
            Outcome.TIMED_OUT,
            attempt != null && !each.gaveWay
                ? "The what-if was not finished in time: raise --question-timeout."
                : "Real epochs and earlier what-ifs left no time for this one: ask again when the"
                    + " graph is quieter, or try it on a file with linchpin what-if.");
        int shards = attempt == null || attempt.sent == null ? 0 : attempt.sent.shards();
        for (int shard = 0; shard < shards; shard++) {
          toWorkers.accept(new WhatIfCancellation(each.question.graph(), shard));
        }
      }
    }
    startNext();
  }

  /** Starts the oldest what-if whose graph is idle, unless one is running. */
  void startNext() {
    for (Iterator<WaitingWhatIf> all = waiting.iterator(); running == null && all.hasNext(); ) {
      WaitingWhatIf next = all.next();
      if (!next.graph.allowsWhatIf()) {
        continue;
      }
      if (next.graph.keeper().nodeCount() == 0) {
        // Workers and reducer drop an empty graph.
        all.remove();
        toReducer.accept(QuestionMessage.absentGraph(next.question));
      } else {
        Attempt attempt = new Attempt(next);
        running = attempt;
        threads.start(attempt::findDelta);
      }
    }
  }

  /** Ends the running attempt if it is at this what-if, and returns it. */
  private @Nullable Attempt stop(WaitingWhatIf whatIf) {
    Attempt attempt = running;
    if (attempt == null || attempt.whatIf != whatIf) {
      return null;
    }
    running = null;
    return attempt;
  }

  private void refuse(WaitingWhatIf whatIf, Outcome outcome, String cause) {
    stop(whatIf);
    waiting.remove(whatIf);
    toReducer.accept(
        new QuestionMessage(whatIf.question, new QuestionMessage.Refusal(outcome, cause)));
  }
}
