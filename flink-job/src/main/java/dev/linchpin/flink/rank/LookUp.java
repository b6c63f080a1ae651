package dev.linchpin.flink.rank;

import dev.linchpin.Metric;
import dev.linchpin.concurrent.PreemptibleLock;
import dev.linchpin.connectors.records.AnswerPart.Outcome;
import dev.linchpin.connectors.records.ChunkedAnswer;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.NodeStanding;
import dev.linchpin.flink.questions.QuestionDeadline;
import dev.linchpin.graph.EarlierEdges;
import dev.linchpin.graph.search.CutSizeSearch;
import dev.linchpin.rank.EpochReducer;
import dev.linchpin.rank.ScoreSnapshot;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A question about real scores: a node's standing, a search, or all scores. It is answered from a
 * snapshot of one epoch, on a thread other than the operator's.
 */
final class LookUp {
  final DashboardQuestion question;
  final QuestionDeadline deadline;

  private record RankedGraph(long epoch, ScoreSnapshot scores, EarlierEdges edges) {}

  LookUp(DashboardQuestion question) {
    this.question = question;
    deadline = new QuestionDeadline(question);
  }

  /** Null if a large change to the graph came in the way, or if the time is over. */
  @Nullable ChunkedAnswer answer(SharedReducer graph, Metric metric) throws InterruptedException {
    Optional<RankedGraph> latest =
        graph.lock().runInBackground(() -> true, check -> snapshot(graph.reducer()));
    if (latest.isEmpty()) {
      return null;
    }
    RankedGraph ranked = latest.get();
    ScoreSnapshot scores = ranked.scores;
    return switch (question.kind()) {
      case SCORES -> ChunkedAnswer.scores(question, ranked.epoch, metric, scores.entries());
      case SEARCH ->
          ChunkedAnswer.matches(
              question,
              ranked.epoch,
              scores.exact(),
              scores.search(question.text(), DashboardQuestion.MAX_MATCHES));
      case NODE -> standing(ranked, graph.lock());
      case WHAT_IF -> throw new IllegalArgumentException("a what-if is no look-up");
    };
  }

  private static Optional<RankedGraph> snapshot(EpochReducer reducer) {
    return Optional.ofNullable(reducer.publishedScores())
        .map(
            table ->
                new RankedGraph(
                    reducer.publishedEpoch(),
                    new ScoreSnapshot(table),
                    new EarlierEdges(table.replica())));
  }

  private @Nullable ChunkedAnswer standing(RankedGraph ranked, PreemptibleLock lock)
      throws InterruptedException {
    String name = question.text();
    int node = ranked.scores.number(name);
    if (node < 0) {
      return ChunkedAnswer.refusal(
          question, Outcome.ABSENT, "The graph has no node '" + name + "'.");
    }
    CutSizeSearch search = new CutSizeSearch(ranked.edges, node);
    if (!lock.runInBackground(() -> true, check -> !deadline.hasPassed() && search.finish(check))) {
      return null;
    }
    NodeStanding standing =
        new NodeStanding(name, ranked.scores.entryOf(node), search.degree(), search.cutSize());
    return ChunkedAnswer.node(question, ranked.epoch, ranked.scores.exact(), standing);
  }
}
