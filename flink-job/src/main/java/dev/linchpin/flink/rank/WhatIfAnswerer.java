package dev.linchpin.flink.rank;

import dev.linchpin.WhatIf;
import dev.linchpin.connectors.records.ChunkedAnswer;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.WhatIfJson;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochAck;
import dev.linchpin.flink.operator.QuestionThreads;
import dev.linchpin.flink.questions.AnswerWriter;
import dev.linchpin.rank.WhatIfOutcome;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import org.apache.flink.util.function.ThrowingConsumer;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/**
 * The reducer's part of one graph's what-ifs. It compares their results with the real scores, on a
 * thread that any epoch preempts, and then acks and answers.
 */
final class WhatIfAnswerer {
  private final SharedReducer graph;
  private final QuestionThreads threads;
  private final AnswerWriter answers;
  private final ThrowingConsumer<EpochAck, IOException> acks;

  /** The question of the what-if whose epoch comes next. */
  private @Nullable DashboardQuestion announced;

  /** The question of the latest epoch until work on its answer starts; null for a real epoch. */
  private @Nullable DashboardQuestion open;

  /** The question whose answer is being worked on, until the keeper gives it up. */
  private volatile @Nullable DashboardQuestion wanted;

  WhatIfAnswerer(
      SharedReducer graph,
      QuestionThreads threads,
      AnswerWriter answers,
      ThrowingConsumer<EpochAck, IOException> acks) {
    this.graph = graph;
    this.threads = threads;
    this.answers = answers;
    this.acks = acks;
  }

  /** The keeper sends each what-if's question just before its epoch. */
  void announce(DashboardQuestion question) {
    announced = question;
  }

  /** Call for every epoch, real ones too. */
  void onEpoch() {
    open = announced;
    announced = null;
  }

  /** Stops the work on a question that the keeper has refused, as when its time is over. */
  void abandon(DashboardQuestion question) {
    open = question.equals(open) ? null : open;
    if (question.equals(wanted)) {
      wanted = null;
    }
  }

  /** Call under the graph's lock, whenever its reducer has accepted something. */
  void startIfComputed() {
    DashboardQuestion question = open;
    Epoch epoch = graph.reducer().computedWhatIf();
    if (question != null && epoch != null) {
      open = null;
      wanted = question;
      threads.start(() -> compare(question, epoch));
    }
  }

  /** Runs on another thread, and returns the step for the operator's. */
  private ThrowingRunnable<Exception> compare(DashboardQuestion question, Epoch epoch)
      throws InterruptedException {
    try {
      return graph
          .lock()
          .runInBackground(
              () -> question.equals(wanted),
              check -> {
                WhatIfOutcome outcome = graph.reducer().answerWhatIf(epoch, check);
                return outcome == null ? () -> {} : () -> answer(question, outcome);
              });
    } catch (CancellationException abandoned) {
      return () -> {};
    }
  }

  /** An outcome without an answer makes the keeper try again, from scratch. */
  private void answer(DashboardQuestion question, WhatIfOutcome outcome) throws IOException {
    acks.accept(outcome.ack());
    WhatIf whatIf = outcome.answer();
    if (whatIf != null) {
      answers.write(
          question, () -> ChunkedAnswer.json(question, whatIf.epoch(), WhatIfJson.write(whatIf)));
    }
  }
}
