package dev.linchpin.dashboard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Ranking;
import dev.linchpin.connectors.records.Rejected;
import dev.linchpin.connectors.records.Status;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoardTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  private final Board board = new Board();

  @Test
  void historyIsBoundedAndEachRangeSpansItsPeriod() {
    Ranking ranking = Samples.ranking("g", 1, "a");
    for (int second = 0; second < 2 * 86_400; second++) {
      board.rank(ranking, millis(second));
    }
    for (Range range : Range.values()) {
      List<Point> points = board.history("g", range);
      assertEquals(range.slots() + 1, points.size());
      assertEquals(
          1000L * List.of(300, 3600, 86_400).get(range.ordinal()),
          points.get(range.slots()).millis() - points.get(0).millis());
    }
  }

  @Test
  void manyGraphsShareOneBudget() {
    for (int graph = 0; graph < 1000; graph++) {
      Ranking ranking = Samples.ranking("g" + graph, 1, "a");
      for (int second = 0; second < 100; second++) {
        board.rank(ranking, millis(second));
      }
    }
    assertEquals(
        Board.POINTS,
        board.names().stream().mapToInt(name -> board.history(name, Range.MINUTES).size()).sum());
  }

  @Test
  void movementIsFromTheRankingInForceHalfAMinuteEarlier() {
    board.rank(Samples.ranking("g", 1, "a", "b", "c"), millis(0));
    assertNull(board.since(0, "g").get(0).earlier());
    board.rank(Samples.ranking("g", 2, "b", "a", "c"), millis(20));
    board.rank(Samples.ranking("g", 3, "b", "c", "a"), millis(50));
    board.rank(Samples.ranking("g", 4, "c", "b", "a"), millis(60));
    assertEquals(2, board.since(0, "g").get(0).earlier().rank(new Item("a", null)));
  }

  @Test
  void aQuietGraphIsLiveAndASilentOrStuckJobIsNot() {
    board.rank(Samples.ranking("g", 1, "a"), millis(0));
    assertEquals(Health.State.LIVE, beat(1000, 10, null).state());
    assertEquals(Health.State.SILENT, board.health("g", START.plusSeconds(1016)).get(0).state());

    beat(1020, 12, START);
    assertEquals(Health.State.LIVE, beat(1100, 12, START).state(), "a long epoch");
    beat(1101, 12, null);
    Health stuck = beat(1120, 12, null);
    assertEquals(Health.State.STUCK, stuck.state());
    assertEquals(2, stuck.unrankedEvents());

    board.rank(Samples.ranking("g", 2, "a"), millis(1121));
    assertEquals(Health.State.LIVE, beat(1122, 20, null).state());
  }

  @Test
  void theRateCoversTheLastSecondsAndSurvivesARestore() {
    beat(0, 0, null);
    for (int second = 100; second < 120; second++) {
      beat(second, 50 * second, null);
    }
    assertEquals(50.0, beat(120, 6000, null).eventsPerSecond());
    assertNull(beat(121, 5000, null).eventsPerSecond());
    assertEquals(7.0, beat(122, 5007, null).eventsPerSecond());
  }

  @Test
  void onlyFiringAlertsAreHeldWithoutBound() {
    Alerts alerts = new Alerts();
    Rejections rejections = new Rejections();
    alerts.add(Samples.firing("stays"), millis(0), millis(0));
    for (int second = 0; second < 10_000; second++) {
      alerts.add(Samples.firing("n" + second), millis(second), millis(second));
      alerts.add(Samples.resolved("n" + second), millis(second), millis(second));
      rejections.add(new Rejected("t", 0, second, "cause", new byte[1000]), millis(second));
    }
    assertEquals(Alerts.RECENT, alerts.recent(0, null).size());
    assertEquals(1 + 15 * 60, alerts.due(0, millis(10_000)).size());
    assertEquals(List.of(1), List.copyOf(alerts.counts().values()));
    assertEquals(10_000, rejections.summary().count());
    assertEquals(Rejections.KEPT, rejections.summary().recent().size());
    assertTrue(rejections.summary().recent().get(0).value().length() < 300);
  }

  private Health beat(int second, long events, Instant computingSince) {
    Instant time = START.plusSeconds(second);
    board.beat(new Status("g", time, events, 0, computingSince, 0));
    board.hear(millis(second));
    return board.health("g", time).get(0);
  }

  private static long millis(int second) {
    return START.plusSeconds(second).toEpochMilli();
  }
}
