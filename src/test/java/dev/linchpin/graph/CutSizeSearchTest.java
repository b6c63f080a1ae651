package dev.linchpin.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.graph.search.CutSizeSearch;
import dev.linchpin.plan.blocks.CutSizes;
import dev.linchpin.testing.RandomReplica;
import java.math.BigDecimal;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CutSizeSearchTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void answersForTheGraphAtItsStartThoughThatChangesAtEveryStop(boolean directed) {
    int cutNodes = 0;
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      RandomReplica graph = new RandomReplica(random, 60, directed);
      CsrGraph atStart = graph.replica.snapshot();
      int node = random.nextInt(atStart.nodeBound());
      CutSizeSearch search = new CutSizeSearch(new EarlierEdges(graph.replica), node);
      do {
        graph.change(random.nextInt(5));
      } while (isStopped(search, random));

      assertEquals(CutSizes.of(atStart)[node], search.cutSize(), "seed " + seed);
      assertEquals(
          atStart.out().degree(node) + (directed ? atStart.in().degree(node) : 0), search.degree());
      cutNodes += search.cutSize() > 0 ? 1 : 0;
    }
    assertTrue(cutNodes > 15, cutNodes + " cut nodes");
  }

  @Test
  void hasNoAnswerAfterAReset() {
    GraphReplica replica = new RandomReplica(new Random(1), 20, false).replica;
    CutSizeSearch search = new CutSizeSearch(new EarlierEdges(replica), 19);
    replica.reset(1, BigDecimal.ONE, new EdgeEdits(), new int[] {0}, new String[] {"a"});
    assertFalse(search.finish(() -> {}));
  }

  private static boolean isStopped(CutSizeSearch search, Random random) {
    try {
      assertTrue(
          search.finish(
              () -> {
                if (random.nextInt(3) == 0) {
                  throw new CancellationException();
                }
              }));
      return false;
    } catch (CancellationException e) {
      return true;
    }
  }
}
