package dev.linchpin.keeper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.BadEventException;
import dev.linchpin.Change;
import dev.linchpin.Event;
import dev.linchpin.Options;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class KeeperTest {
  private static final Options PLAIN = Options.builder().build();

  private final Keeper keeper = new Keeper(PLAIN);
  private final MapJournal journal = new MapJournal();

  private void path(int edges) {
    for (int i = 0; i < edges; i++) {
      keeper.apply(Event.insert("n" + i, "n" + (i + 1)));
    }
  }

  @Test
  void leavingAndReturningNetsOut() {
    path(2);
    keeper.cut();
    keeper.apply(Event.clear());
    keeper.apply(Event.insert("passing", "by"));
    keeper.apply(Event.deleteNode("by"));
    path(2);
    assertTrue(keeper.hasNews());
    Delta delta = keeper.cut().delta();
    assertEquals(0, delta.nodes().length + delta.sources().length);
    assertFalse(delta.reset() || keeper.hasNews());
  }

  @Test
  void aChangeIsListedAsItsEventWroteIt() {
    path(Summary.LISTED + 5);
    Summary first = keeper.cut().summary();
    assertEquals(List.of(1000, 1005L), List.of(first.changes().size(), first.changed()));
    keeper.apply(Event.delete("n2", "n1"));
    assertEquals(
        List.of(new Change(Event.Op.DELETE, "n2", "n1", null)), keeper.cut().summary().changes());
  }

  @Test
  void aCutKnowsItsOffsetsAndItsOldestAcceptedRecord() {
    keeper.position("edges-0", 3, 500);
    path(1);
    keeper.position("edges-0", 4, 2000);
    keeper.position("edges-1", 9, 1000);
    keeper.save(journal);
    Keeper restored = Keeper.restore(PLAIN, journal);
    Summary summary = restored.cut().summary();
    assertEquals(Map.of("edges-0", 4L, "edges-1", 9L), summary.offsets());
    assertEquals(1000, summary.arrivedMillis());
    assertEquals(0, restored.cut().summary().arrivedMillis());
  }

  @Test
  void aSaveWritesOnlyWhatChanged() {
    path(100_000);
    keeper.cut();
    keeper.save(journal);
    assertTrue(journal.bytes() > 1_000_000);
    journal.written = 0;
    keeper.save(journal);
    assertEquals(0, journal.written);
    keeper.apply(Event.delete("n500", "n501"));
    keeper.cut();
    keeper.save(journal);
    assertTrue(journal.written < 2000, journal.written + " bytes");
  }

  @Test
  void aGraphThatShrinksGivesBackItsNumbersAndPages() {
    path(20_000);
    Mirror mirror = new Mirror(PLAIN).apply(keeper.cut().delta());
    keeper.save(journal);
    keeper.apply(Event.insertNode("alone"));
    for (int i = 0; i < 19_999; i++) {
      keeper.apply(Event.deleteNode("n" + i));
    }
    Cut cut = keeper.cut();
    assertEquals(19_999, cut.summary().changed());
    assertEquals(3, mirror.apply(cut.delta()).capacity);
    keeper.save(journal);
    assertEquals(5, journal.pages.size());
    Keeper restored = Keeper.restore(PLAIN, journal);
    restored.snapshot();
    restored.apply(Event.insert("n20000", "x"));
    assertEquals(2, mirror.apply(restored.cut().delta()).arcs().size());
    assertEquals(Set.of("alone", "n19999", "n20000", "x"), mirror.nodes());
  }

  @Test
  void anyTextSurvivesARestoreAndTheFirstCutAfterItIsWhole() {
    Set<String> names = Set.of("", "\0", "é😀", "\ud800", "\ud801", "x".repeat(70_000));
    names.forEach(name -> keeper.apply(Event.insertNode(name)));
    keeper.cut();
    keeper.save(journal);
    assertEquals(
        names, new Mirror(PLAIN).apply(Keeper.restore(PLAIN, journal).cut().delta()).nodes());
  }

  @Test
  void aRestoreRefusesAnotherMeaningOrFormat() {
    keeper.save(journal);
    assertEquals(0, Keeper.restore(PLAIN.toBuilder().top(3).build(), journal).nodes());
    assertEquals(
        "the graph was saved with no --window, and cannot resume with --window 30d: go back to no"
            + " --window, or start afresh",
        refusal(PLAIN.toBuilder().window(Duration.ofDays(30))));
    assertTrue(refusal(PLAIN.toBuilder().directed(true)).contains("with --directed"));
    assertTrue(refusal(PLAIN.toBuilder().weighted(true)).contains("with --weighted"));
    journal.put(0, new PageWriter().number(2).toBytes());
    assertTrue(refusal(PLAIN.toBuilder()).contains("has format 2"));
  }

  private String refusal(Options.Builder options) {
    return assertThrows(
            IllegalArgumentException.class, () -> Keeper.restore(options.build(), journal))
        .getMessage();
  }

  @Test
  void graphsThatFillTheirRoomRefuseToGrowUntilOneShrinks() {
    Room room = new Room(1 << 20);
    Keeper first = new Keeper(PLAIN, room);
    Keeper second = new Keeper(PLAIN, room);
    BadEventException refusal =
        assertThrows(
            BadEventException.class,
            () -> {
              for (int i = 0; i < 100_000; i++) {
                first.apply(Event.insert("hub", "n" + i));
              }
            });
    assertTrue(refusal.getMessage().matches(".*edges that fit the heap.*-Xmx.*"));
    first.apply(Event.insert("hub", "n0"));
    assertThrows(BadEventException.class, () -> second.apply(Event.insertNode("a")));
    first.apply(Event.deleteNode("hub"));
    second.apply(Event.insertNode("a"));
    assertEquals(1, second.cut().summary().events());
  }

  @Test
  void roomsOfOneProcessFillTogetherUntilOneIsReleased() {
    Room one = Room.ofProcess(1000);
    Room other = Room.ofProcess(1);
    assertFalse(one.isFull());
    one.claim(Runtime.getRuntime().maxMemory());
    assertTrue(other.isFull());
    one.release();
    assertFalse(other.isFull());
  }
}
