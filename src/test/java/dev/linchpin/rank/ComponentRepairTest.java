package dev.linchpin.rank;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.graph.DynamicAdjacency;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.testing.RandomReplica;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComponentRepairTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRepairedComponentIsTheOneThatSearchesFromEveryNodeFind(boolean directed) {
    int resized = 0;
    int givenUp = 0;
    for (int seed = 0; seed < Integer.getInteger("seeds", 40); seed++) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      RandomReplica graph = new RandomReplica(random, 8 + random.nextInt(70), directed);
      GraphReplica replica = graph.replica;
      ComponentRepair.Workspace workspace = new ComponentRepair.Workspace(replica.graph());
      LargestComponent known = LargestComponent.find(replica, node -> true, () -> {});
      for (int round = 0; round < 40; round++) {
        long version = replica.version();
        graph.change(1 + random.nextInt(random.nextBoolean() ? 2 : 12));
        LargestComponent repaired =
            new ComponentRepair(known, workspace, () -> {}).after(replica.changesSince(version));
        givenUp += repaired == null ? 1 : 0;
        resized += repaired != null && repaired.size() != known.size() ? 1 : 0;
        known =
            repaired != null ? repaired : LargestComponent.find(replica, node -> true, () -> {});
        check(known, replica);
      }
    }
    assertTrue(resized > 200 && givenUp > 20, resized + " resized, " + givenUp + " given up");
  }

  private static void check(LargestComponent largest, GraphReplica replica) {
    int greatestSize = 0;
    for (int node = 0; node < replica.nodeBound(); node++) {
      BitSet component = reach(replica.graph().out(), node);
      component.and(reach(replica.graph().in(), node));
      int size = component.cardinality();
      greatestSize = Math.max(greatestSize, size > 1 ? size : 0);
      if (largest.members().get(node)) {
        assertEquals(component, largest.members());
      } else {
        assertTrue(size <= largest.maxOtherSize());
      }
    }
    assertEquals(greatestSize, largest.size());
    assertEquals(greatestSize, largest.members().cardinality());
  }

  private static BitSet reach(DynamicAdjacency arcs, int start) {
    BitSet seen = new BitSet();
    seen.set(start);
    for (IntArrayList open = IntArrayList.of(start); !open.isEmpty(); ) {
      int node = open.popInt();
      for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
        if (!seen.get(arcs.head(arc))) {
          seen.set(arcs.head(arc));
          open.push(arcs.head(arc));
        }
      }
    }
    return seen;
  }
}
