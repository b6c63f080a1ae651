package dev.linchpin.rank;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Mode;
import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.Ranking;
import dev.linchpin.Sampling;
import dev.linchpin.local.LocalPipeline;
import dev.linchpin.testing.GraphShape;
import dev.linchpin.testing.RandomEventStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScoreSnapshotTest {
  static Stream<Options.Builder> options() {
    return Stream.concat(
        Stream.of(Metric.values()).map(metric -> Options.builder().metric(metric)),
        Stream.of(
            Options.builder().metric(Metric.EDGE_BETWEENNESS).directed(true),
            Options.builder().sources(Map.of("1", 1, "2", 5, "7", 2)),
            Options.builder().mode(Mode.SAMPLED).samples(16),
            Options.builder().mode(Mode.SAMPLED).samples(16).sampling(Sampling.DEGREE),
            Options.builder().sampling(Sampling.PAIRS).samples(500)));
  }

  @ParameterizedTest
  @MethodSource("options")
  void holdsItsEpochsWholeRankingAfterLaterEpochs(Options.Builder builder) {
    Options options = builder.top(Options.ALL).threads(1).build();
    RandomEventStream stream = new RandomEventStream(1, options, GraphShape.SOCIAL, 200);
    LocalPipeline pipeline = new LocalPipeline(Event.DEFAULT_GRAPH, options, Set.of());
    rank(pipeline, stream.initial());
    RankedEpoch ranked = rank(pipeline, stream.next(20));
    ScoreSnapshot snapshot = new ScoreSnapshot(requireNonNull(ranked.scores()));
    rank(pipeline, stream.next(20));

    List<Ranking.Entry> expected = new ArrayList<>();
    for (Ranking.Entry e : requireNonNull(ranked.ranking()).top()) {
      expected.add(
          new Ranking.Entry(
              e.rank(), e.node(), e.target(), e.score(), e.normalized(), e.error(), null));
    }
    for (Ranking.Entry entry : expected) {
      assertEquals(
          entry.target() == null ? entry : null, snapshot.entryOf(snapshot.number(entry.node())));
    }
    List<Ranking.Entry> all = new ArrayList<>();
    snapshot.entries().forEachRemaining(all::add);
    assertEquals(expected, all);
    assertEquals(options.mode() != Mode.SAMPLED, snapshot.exact());
    assertEquals(-1, snapshot.number("absent"));
  }

  @Test
  void aSearchIgnoresCaseAndPutsTheTextItselfFirst() {
    LocalPipeline pipeline =
        new LocalPipeline(Event.DEFAULT_GRAPH, Options.builder().build(), Set.of());
    List<Event> nodes =
        Stream.of("x-fra", "fra-10", "FRA", "lon", "fra-2", "fra").map(Event::insertNode).toList();
    ScoreSnapshot snapshot = new ScoreSnapshot(requireNonNull(rank(pipeline, nodes).scores()));
    assertEquals(List.of("fra", "FRA", "fra-2", "x-fra"), snapshot.search("fra", 4));
    assertEquals(List.of(), snapshot.search("ams", 4));
  }

  private static RankedEpoch rank(LocalPipeline pipeline, List<Event> events) {
    events.forEach(pipeline.keeper()::apply);
    return pipeline.rankNextEpoch(Progress.NONE);
  }
}
