package dev.linchpin.flink.rank;

import dev.linchpin.Metric;
import dev.linchpin.connectors.records.AnswerPart.Outcome;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.flink.questions.AnswerWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The {@link LookUp}s that wait at one reducer subtask, until their graphs have scores. One list of
 * all scores and one other question are answered at a time, which bounds their memory.
 */
final class LookUpQueue {
  static final int CAPACITY = 32;

  private final Metric metric;
  private final AnswerWriter answers;
  private final Function<String, @Nullable SharedReducer> reducers;
  private final Executor mailbox;
  private final List<LookUp> waiting = new ArrayList<>();
  private boolean listing;
  private boolean lookingUp;

  /**
   * Creates an empty queue.
   *
   * @param reducers gives a graph's reducer, or null if it has none yet
   * @param mailbox runs an action on the operator's thread
   */
  LookUpQueue(
      Metric metric,
      AnswerWriter answers,
      Function<String, @Nullable SharedReducer> reducers,
      Executor mailbox) {
    this.metric = metric;
    this.answers = answers;
    this.reducers = reducers;
    this.mailbox = mailbox;
  }

  void add(DashboardQuestion question) {
    if (waiting.size() >= CAPACITY) {
      answers.refuse(
          question, Outcome.BUSY, "Too many questions are waiting. Ask again in a moment.");
    } else {
      waiting.add(new LookUp(question));
      startNext();
    }
  }

  /** Refuses those whose time is over. */
  void expire() {
    for (Iterator<LookUp> all = waiting.iterator(); all.hasNext(); ) {
      LookUp each = all.next();
      if (each.deadline.hasPassed()) {
        all.remove();
        answers.refuse(
            each.question,
            Outcome.TIMED_OUT,
            "The job is still computing this graph's scores, or answering others. Ask again later.");
      }
    }
  }

  /** Starts those that can be answered. Call it when a graph has new scores. */
  void startNext() {
    for (Iterator<LookUp> all = waiting.iterator(); all.hasNext(); ) {
      LookUp next = all.next();
      SharedReducer graph = reducers.apply(next.question.graph());
      // Only this thread replaces the scores, so it needs no lock to see whether there are any.
      boolean scored = graph != null && graph.reducer().publishedScores() != null;
      if (graph != null && scored && !(isList(next) ? listing : lookingUp)) {
        all.remove();
        setBusy(next, true);
        answers.write(
            next.question,
            () -> next.answer(graph, metric),
            () -> mailbox.execute(() -> finish(next)),
            () -> mailbox.execute(() -> queueAgain(next)));
      }
    }
  }

  private void finish(LookUp lookUp) {
    setBusy(lookUp, false);
    startNext();
  }

  private void queueAgain(LookUp lookUp) {
    waiting.add(lookUp);
    expire();
    finish(lookUp);
  }

  private void setBusy(LookUp lookUp, boolean busy) {
    if (isList(lookUp)) {
      listing = busy;
    } else {
      lookingUp = busy;
    }
  }

  private static boolean isList(LookUp lookUp) {
    return lookUp.question.kind() == DashboardQuestion.Kind.SCORES;
  }
}
