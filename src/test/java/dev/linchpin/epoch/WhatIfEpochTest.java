package dev.linchpin.epoch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Engine;
import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Mode;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.Sampling;
import dev.linchpin.WhatIf;
import dev.linchpin.codec.PageStore;
import dev.linchpin.rank.ScoreTable;
import dev.linchpin.rank.WhatIfOutcome;
import dev.linchpin.testing.GraphShape;
import dev.linchpin.testing.RandomEventStream;
import dev.linchpin.testing.ReferenceModel;
import dev.linchpin.testing.ReferenceWhatIf;
import dev.linchpin.testing.TestGraphs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What-ifs among several workers, joined only by bytes, and cancelled at any point. */
@Tag("slow")
class WhatIfEpochTest {
  static Stream<Options> options() {
    Options exact = Options.builder().top(Options.ALL).threads(1).build();
    Options pairs =
        exact.toBuilder().mode(Mode.SAMPLED).sampling(Sampling.PAIRS).samples(900).build();
    return Stream.of(
        exact,
        exact.toBuilder().metric(Metric.EDGE_BETWEENNESS).directed(true).build(),
        exact.toBuilder().mode(Mode.SAMPLED).samples(250).build(),
        pairs.toBuilder().weighted(true).build(),
        pairs.toBuilder().directed(true).build(),
        exact.toBuilder()
            .sources(
                IntStream.range(0, 350)
                    .boxed()
                    .collect(Collectors.toMap(Object::toString, node -> 1 + node % 3)))
            .build());
  }

  @ParameterizedTest
  @MethodSource("options")
  void realEpochsAndSavedStateAreAsWithoutWhatIfs(Options options) {
    Random random = new Random(7);
    RandomEventStream stream = new RandomEventStream(3, options, GraphShape.GRID, 400);
    SerializedPipeline asked = new SerializedPipeline(options, 3);
    SerializedPipeline twin = new SerializedPipeline(options, 3);
    List<Event> history = new ArrayList<>();
    List<Event> batch = stream.initial();
    int cancelled = 0;
    for (int round = 0; round < 6; round++, batch = stream.next(3)) {
      history.addAll(batch);
      for (SerializedPipeline pipeline : List.of(asked, twin)) {
        batch.forEach(pipeline.keeper::apply);
        pipeline.drain();
      }
      assertEquals(twin.last(), asked.last().withWork(twin.last().work()));
      ReferenceModel model = ReferenceModel.of(options, history);

      List<Event> changes = ReferenceWhatIf.randomChanges(random, options, model);
      WhatIf answer = answerAfterPreemptions(asked, new HypotheticalChanges(changes, round == 5));
      assertEquals(changes, answer.changes());
      assertScoresOf(options, history, answer);

      // So many changes that each worker has more than one batch to be stopped in.
      changes =
          Stream.generate(() -> ReferenceWhatIf.randomChanges(random, options, model))
              .limit(1 + 2 * round)
              .flatMap(List::stream)
              .toList();
      cancelled += cancelMidway(asked, new HypotheticalChanges(changes, false));
    }
    assertTrue(cancelled > 0, "no worker was cancelled midway");
    assertEquals(pagesOf(twin), pagesOf(asked));
    assertEquals(
        Arrays.toString(twin.reducer.savedState()), Arrays.toString(asked.reducer.savedState()));
  }

  /** Stops the reducer ever later. Each time, the real scores must be what they were. */
  private static WhatIf answerAfterPreemptions(
      SerializedPipeline pipeline, HypotheticalChanges hypothesis) {
    List<Ranking.Entry> real = realEntries(pipeline);
    pipeline.deliver(pipeline.whatIf(hypothesis));
    Epoch epoch = pipeline.reducer.computedWhatIf();
    for (int allowed = 1; true; allowed += 1 + allowed / 3) {
      int[] left = {allowed};
      try {
        WhatIfOutcome outcome =
            pipeline.reducer.answerWhatIf(
                epoch,
                () -> {
                  if (--left[0] == 0) {
                    throw new CancellationException();
                  }
                });
        assertTrue(allowed > 100, "the reducer was hardly stopped");
        assertNull(pipeline.reducer.answerWhatIf(epoch, () -> {}));
        return outcome.answer();
      } catch (CancellationException e) {
        assertEquals(real, realEntries(pipeline));
      }
    }
  }

  private static List<Ranking.Entry> realEntries(SerializedPipeline pipeline) {
    ScoreTable scores = pipeline.reducer.publishedScores();
    List<Ranking.Entry> entries = new ArrayList<>();
    scores
        .byScore()
        .forEachRemaining(
            (int item) ->
                entries.add(
                    new Ranking.Entry(
                        item,
                        scores.node(item),
                        scores.target(item),
                        scores.score(item),
                        scores.normalized(item),
                        null,
                        null)));
    return entries;
  }

  /**
   * The first worker finishes, the second is stopped as it works, and the third before it starts.
   */
  private static int cancelMidway(SerializedPipeline pipeline, HypotheticalChanges hypothesis) {
    byte[] sent = EpochCodec.encode(pipeline.whatIf(hypothesis));
    pipeline.reducer.accept(EpochCodec.decodeEpoch(sent));
    int midway = 0;
    for (int shard = 0; shard < 3; shard++) {
      Epoch epoch = EpochCodec.decodeEpoch(sent);
      assertEquals(3, epoch.shards());
      if (shard == 2) {
        epoch.cancel();
      }
      try {
        pipeline.reducer.accept(
            pipeline
                .workers
                .get(shard)
                .compute(epoch, shard, shard == 0 ? done -> {} : done -> epoch.cancel()));
      } catch (CancellationException e) {
        midway += shard == 1 ? 1 : 0;
      }
    }
    return midway;
  }

  private static void assertScoresOf(Options options, List<Event> history, WhatIf answer) {
    List<Event> both = Stream.concat(history.stream(), answer.changes().stream()).toList();
    var expected = Engine.create(options).apply(both).top();
    assertEquals(expected.size(), answer.top().size());
    for (WhatIf.Entry entry : answer.top()) {
      assertEquals(expected.get(entry.rank() - 1).node(), entry.node());
      ReferenceModel.assertScore(
          expected.get(entry.rank() - 1).score(), entry.score(), entry::toString);
    }
  }

  private static Map<Long, String> pagesOf(SerializedPipeline pipeline) {
    Map<Long, String> pages = new HashMap<>();
    pipeline.keeper.save(
        new PageStore() {
          @Override
          public byte[] get(long key) {
            throw new UnsupportedOperationException();
          }

          @Override
          public void put(long key, byte[] page) {
            pages.put(key, Arrays.toString(page));
          }

          @Override
          public void remove(long key) {
            pages.remove(key);
          }
        });
    return pages;
  }

  @Test
  void thePublishedScoresLastWhileASmallChangeIsComputed() {
    SerializedPipeline pipeline = new SerializedPipeline(Options.builder().build(), 1);
    TestGraphs.path(5).forEach(pipeline.keeper::apply);
    assertFalse(pipeline.scheduler.allowsWhatIf(pipeline.keeper));
    pipeline.drain();
    assertTrue(pipeline.scheduler.allowsWhatIf(pipeline.keeper));

    pipeline.keeper.apply(Event.deleteNode("2"));
    pipeline.reducer.accept(pipeline.scheduler.next(pipeline.keeper));
    assertFalse(pipeline.scheduler.allowsWhatIf(pipeline.keeper));
    var scores = pipeline.reducer.publishedScores();
    assertNotNull(scores);
    assertEquals(4, scores.score(scores.findItem("2")));
  }
}
