package dev.linchpin.alert;

import static dev.linchpin.alert.Story.events;
import static dev.linchpin.alert.Story.rule;
import static dev.linchpin.alert.Story.timed;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Change;
import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Options;
import dev.linchpin.keeper.PageWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EvaluatorTest {
  private static final Condition FIRST = new Condition.RankAtMost(1);
  private static final Condition RISE = new Condition.Move(true, 2, Duration.ofSeconds(60), 0.01);
  private static final Condition FALL = new Condition.Move(false, 2, Duration.ofSeconds(60), 0.01);

  @Test
  void anAlertSaysWhoWhenAndWhy() {
    Story story = new Story(rule(new Condition.RankAtMost(5)));
    assertEquals("", story.at(1, "a-b b-c a-c"), "a score of 0 meets no rank");
    story.at(2, "a/c");
    Alert expected =
        new Alert(
            "r",
            Alert.Status.FIRING,
            "g",
            "b",
            null,
            2,
            Instant.ofEpochSecond(2),
            1,
            1,
            1,
            "ranks 1, within the top 5",
            Map.of("severity", "page"),
            List.of(new Change(Event.Op.DELETE, "a", "c", null)));
    assertEquals(List.of(expected), story.alerts);
    assertEquals("", story.at(3, ""));
    assertEquals("-b@4", story.at(4, "a-c"));
    assertEquals("is no longer within the top 5", story.alerts.get(0).reason());
  }

  @Test
  void periodsElapseOnASilentTopicAndStopFlapping() {
    Story story = new Story(timed(FIRST, 10, 20));
    assertEquals("", story.at(0, "a-b b-c") + story.at(9, "a-c") + story.at(11, "a/c"));
    assertEquals("", story.at(15, "x-y") + story.tick(20));
    assertEquals(Instant.ofEpochSecond(21), story.evaluator.nextDue());
    assertEquals("+b@21", story.tick(22));
    assertEquals("a", story.alerts.get(0).changes().get(0).source(), "the change that began it");
    assertNull(story.evaluator.nextDue());
    assertEquals("", story.at(30, "a-c") + story.at(49, "a/c") + story.at(60, "a-c"));
    assertEquals("", story.tick(79));
    assertEquals("-b@80", story.tick(80));
    assertEquals(0, story.alerts.get(0).score());
  }

  @Test
  void aReplayLetsPeriodsElapseBetweenEpochs() {
    Story story = new Story(timed(FIRST, 10, 0));
    story.at(0, "a-b b-c");
    assertEquals("+b@10 -b@1000", story.at(1000, "a-c"));
    assertEquals(List.of(1L, 2L), story.alerts.stream().map(Alert::epoch).toList());
  }

  @Test
  void aWatchedNodeThatLosesEveryLinkPagesUntilItReturns() {
    for (Condition condition : List.of(new Condition.RankWorseThan(3), FALL)) {
      for (String declared : List.of("", "a")) {
        Story story = new Story(rule(condition, "a"));
        assertEquals("", story.at(0, "a-b b-c " + declared));
        assertEquals("+a@1", story.at(1, "a/b"));
        assertEquals(declared.isEmpty(), story.alerts.get(0).rank() == null);
        assertEquals("", story.tick(1000) + story.at(1001, ""));
        assertEquals("-a@1002", story.at(1002, "a-b"));
      }
    }
  }

  @Test
  void aNodeNeverSeenRanksBadlyButHasNotFallen() {
    assertEquals("+z@0", new Story(rule(new Condition.RankWorseThan(9), "z")).at(0, "a-b"));
    Story story = new Story(rule(FALL, "z"));
    assertEquals("", story.at(0, "a-b") + story.at(1, "b-c"));
  }

  @Test
  void aRiseLastsWhileTheLowScoreIsWithinThePeriod() {
    Story story = new Story(rule(RISE, "h"));
    assertEquals("", story.at(0, "h-a h-b h-c h-d"), "the first ranking has no past");
    assertEquals("", story.at(10, "h-e"));
    assertEquals("+h@50", story.at(50, "h-f"));
    assertEquals("rose from a score of 6 to 15 within 1m", story.alerts.get(0).reason());
    assertEquals("-h@70", story.tick(100));
    assertEquals("", story.at(110, "h-g"), "10 left the period just now");
  }

  @Test
  void theFloorSilencesSmallScores() {
    Story story = new Story(rule(RISE), rule2(FALL));
    story.at(0, IntStream.range(0, 300).mapToObj(i -> Event.insert("h", "n" + i)).toList(), false);
    assertEquals("", story.at(1, "n1-x") + story.at(2, "n1/x"));
    assertEquals("+n1@3", story.at(3, "n1-x n1-y n1-z"));
    assertEquals("-n1@4 +n1@4", story.at(4, "n1/x n1/y"));
  }

  private static Rule rule2(Condition condition) {
    return new Rule("r2", condition, List.of(), List.of(), Duration.ZERO, Duration.ZERO, Map.of());
  }

  @Test
  void aNewSinglePointOfFailureFires() {
    Story story = new Story(rule(new Condition.CutsOffAtLeast(2)));
    assertEquals("", story.at(0, "a-b b-c c-d d-e e-a"));
    assertEquals("+c@1", story.at(1, "e/a"));
    assertEquals("is a single point of failure for 2 nodes", story.alerts.get(0).reason());
  }

  @Test
  void thePassingStatesOfABacklogPageNobody() {
    Story story = new Story(timed(FIRST, 0, 5), rule2(RISE));
    assertEquals("", story.at(0, events("a-b b-c"), true) + story.at(1, events("a-c c-d"), true));
    assertEquals("+c@2", story.again(2, false));
    assertEquals("", story.at(3, "c/d") + story.at(4, events("a-x"), true));
    assertNull(story.evaluator.nextDue());
    assertEquals("", story.tick(50));
    assertEquals("+c@60", story.at(60, "a/x c-d"));
    assertEquals(List.of("r2"), story.alerts.stream().map(Alert::rule).toList());
  }

  @Test
  void aRuleAppliesOnlyToItsGraphs() {
    Rule elsewhere =
        new Rule("r", FIRST, List.of(), List.of("other"), Duration.ZERO, Duration.ZERO, Map.of());
    assertEquals("", new Story(elsewhere).at(0, "a-b b-c"));
  }

  @Test
  void edgesAlertUnderEdgeBetweenness() {
    Options.Builder edges = Options.builder().metric(Metric.EDGE_BETWEENNESS);
    Story story = new Story(edges, rule(FIRST), rule2(FALL));
    assertEquals("+b,c@0", story.at(0, "d-c c-b b-a"));
    assertEquals("-b,c@1 +a,b@1 +b,c@1 +c,d@1 +a,b@1", story.at(1, "b/c"));
    Story named = new Story(edges, rule(new Condition.NormalizedAbove(0.4), "a"));
    assertEquals("+a,b@0", named.at(0, "d-c c-b b-a"));
  }

  @Test
  void theAlertsOfARemovedRuleResolveOnceEvenAfterAnotherRestart() {
    Story story = new Story(rule(FIRST));
    story.at(0, "a-b b-c");
    story.restart();
    story.restart();
    assertEquals(Instant.EPOCH, story.evaluator.nextDue());
    assertEquals("-b@5", story.tick(5));
    assertEquals(Map.of("severity", "page"), story.alerts.get(0).labels());
    story.restart(rule(FIRST));
    assertEquals("", story.tick(6));
    assertEquals("+b@7", story.again(7, false));
  }

  @Test
  void newLabelsResolveTheOldAlertFirst() {
    Story story = new Story(rule(FIRST));
    story.at(0, "a-b b-c");
    story.restart(
        new Rule("r", FIRST, List.of(), List.of(), Duration.ZERO, Duration.ZERO, Map.of()));
    assertEquals("-b@5 +b@5", story.again(5, false));
    assertEquals(List.of(1, 0), story.alerts.stream().map(a -> a.labels().size()).toList());
  }

  @Test
  void aChangedConditionKeepsWhatStillHolds() {
    Story story = new Story(rule(new Condition.RankAtMost(2)));
    assertEquals("+b@0 +c@0", story.at(0, "a-b b-c c-d"));
    story.restart(rule(FIRST));
    assertEquals("-c@1", story.again(1, false));
  }

  @Test
  void scoresOfAnotherMeasureAreNoPast() {
    Story story = new Story(rule(RISE));
    story.at(0, "h-a h-b");
    story.restartUnder(Options.builder().endpoints(true).build(), rule(RISE));
    assertEquals("", story.at(1, "h-c"));
    story.restart(rule(RISE));
    assertEquals("+h@2", story.at(2, "h-d"));
  }

  @Test
  void memoryStaysBoundedWhileScoresDriftAndIdsChange() {
    Condition drift = new Condition.Move(true, 1e6, Duration.ofDays(1), 0.5);
    Story story = new Story(rule(drift, "h"), rule2(FALL));
    int early = 0;
    for (int step = 1000; step < 1300; step++) {
      story.at(
          10 * step, "h-n%1$d x%1$d-y%1$d y%2$d/h y%1$d-h x%2$d/y%2$d".formatted(step, step - 1));
      early = step <= 1060 ? Math.max(early, story.evaluator.memory().length) : early;
    }
    assertTrue(story.evaluator.memory().length <= early);
  }

  @Test
  void aLaterFormatIsRefused() {
    byte[] later = new PageWriter().number(2).toBytes();
    assertThrows(
        IllegalArgumentException.class,
        () -> new Evaluator("g", Options.builder().build(), Rules.NONE, later));
  }
}
