package dev.linchpin.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded edits in place, against immutable graphs that got the same edits. */
@Tag("slow")
class GraphReplicaTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void followsEditsAndTellsTheNetChangeSinceAnyRecentVersion(int kind) {
    Random random = new Random(kind);
    CsrGraph expected = CsrGraph.empty((kind & 1) != 0, (kind & 2) != 0, (kind & 4) != 0);
    GraphReplica replica = new GraphReplica(expected);
    List<CsrGraph> graphs = new ArrayList<>();
    List<Long> versions = new ArrayList<>();
    int size = 2;
    int remembered = 0;
    for (int round = 0; round < 400; round++) {
      graphs.add(replica.snapshot());
      versions.add(replica.version());
      CsrGraph before = expected;
      size += random.nextInt(6) == 0 ? random.nextInt(3) : 0;
      EdgeEdits edits = CsrGraphTest.edits(random, expected, size, new HashMap<>());
      expected = expected.withEdits(size, edits);
      replica.edit(size, edits, new int[0], new String[0]);

      assertSameGraph(expected, replica.snapshot());
      assertEquals(expected.edgeCount(), replica.graph().edgeCount());
      assertSameGraph(before, graphs.get(round));
      assertNotNull(replica.changesSince(versions.get(round)));
      int earlier = Math.max(0, round - random.nextInt(6));
      GraphChanges changes = replica.changesSince(versions.get(earlier));
      if (changes != null) {
        remembered += earlier < round ? 1 : 0;
        CsrGraph old = graphs.get(earlier).withEdits(size, new EdgeEdits());
        assertSameGraph(expected, old.withEdits(size, changes.edits()));
        assertSameGraph(old, expected.withEdits(size, changes.undo()));
        assertEquals(changedEdges(old, expected), changes.edits().count());
      }
    }
    assertTrue(remembered > 100, "earlier versions known: " + remembered);
  }

  /** So many edits are reordered, though they are too few for a pass over the whole graph. */
  @Test
  void aHubLosesItsEdgesAndGetsThemBack() {
    int size = 200_000;
    EdgeEdits all = new EdgeEdits();
    EdgeEdits atHub = new EdgeEdits();
    for (int node = 2; node < size; node++) {
      all.add(node - 1, node, 1, 1);
      if (node % 40 == 0) {
        all.add(0, node, 1, 1);
        atHub.add(node, 0, 0, 0);
      }
    }
    GraphReplica replica = new GraphReplica(CsrGraph.empty(false, false, false));
    replica.reset(size, BigDecimal.ONE, all, new int[0], new String[0]);
    CsrGraph whole = replica.snapshot();
    assertFalse(replica.graph().isBulk(atHub));
    CsrGraph edited =
        replica.whileEdited(
            size, BigDecimal.ONE, atHub, new int[0], new String[0], changes -> replica.snapshot());
    assertArrayEquals(whole.withEdits(size, atHub).out().heads(), edited.out().heads());
    assertArrayEquals(whole.out().heads(), replica.graph().out().snapshot().heads());
  }

  @Test
  void aResetForgetsTheChanges() {
    GraphReplica replica = new GraphReplica(CsrGraph.empty(false, false, false));
    long empty = replica.version();
    replica.edit(2, new EdgeEdits(), new int[] {1}, new String[] {"a"});
    assertArrayEquals(new int[] {1}, replica.changesSince(empty).renamedNodes());
    long named = replica.version();
    replica.reset(1, BigDecimal.ONE, new EdgeEdits(), new int[] {0}, new String[] {"a"});
    assertNull(replica.changesSince(named));
    assertEquals(0, replica.number("a"));
  }

  private static int changedEdges(CsrGraph before, CsrGraph after) {
    var old = CsrGraphTest.arcs(before.out(), false);
    var now = CsrGraphTest.arcs(after.out(), false);
    Set<List<Integer>> arcs = new HashSet<>(old.keySet());
    arcs.addAll(now.keySet());
    arcs.removeIf(arc -> Objects.equals(old.get(arc), now.get(arc)));
    return arcs.size() / (before.directed() ? 1 : 2);
  }

  private static void assertSameGraph(CsrGraph expected, CsrGraph actual) {
    assertEquals(CsrGraphTest.arcs(expected.out(), false), CsrGraphTest.arcs(actual.out(), false));
    assertEquals(CsrGraphTest.arcs(expected.in(), false), CsrGraphTest.arcs(actual.in(), false));
  }
}
