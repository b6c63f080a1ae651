package dev.linchpin.algebraic;

import static dev.linchpin.algebraic.Product.BLOCK;
import static dev.linchpin.algebraic.Product.SIDE;
import static dev.linchpin.algebraic.Product.WIDTH;
import static dev.linchpin.testing.Graphs.parse;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.graph.Edits;
import dev.linchpin.graph.Graph;
import dev.linchpin.graph.Solution;
import dev.linchpin.solver.Numbered;
import dev.linchpin.testing.Graphs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlgebraicTest {
  private static final Options WEIGHTED = Options.builder().weighted(true).build();

  private static Solution solve(Numbered input) {
    return Algebraic.solve(input.graph(), input.options(), Progress.NONE);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5})
  void bothProductsMatchTheDefinition(int thinning) {
    Random random = new Random(thinning);
    long[] rows = new long[SIDE];
    Arrays.setAll(rows, row -> random.longs(thinning).reduce(-1, (a, b) -> a & b));
    Column column = new Column();
    column.add(new Column.Tile(0, rows));
    double[] block = random.ints(BLOCK, 0, 1000).asDoubleStream().toArray();
    double[] start = random.ints(BLOCK, 0, 1000).asDoubleStream().toArray();
    double[] expected = start.clone();
    for (int i = 0; i < BLOCK; i++) {
      for (int k = 0; k < SIDE; k++) {
        expected[i] += (rows[i / WIDTH] >>> k & 1) * block[k * WIDTH + i % WIDTH];
      }
    }
    for (Product product : List.of(new ScalarProduct(), Product.fastest())) {
      double[] table = new double[Product.place(Product.GROUPS, 0)];
      double[] sums = start.clone();
      column.tabulate(block, table, product);
      for (int row = 0; row < SIDE; row++) {
        product.add(rows[row], table, sums, row * WIDTH);
      }
      assertArrayEquals(expected, sums);
    }
  }

  @Test
  void theVectorProductIsChosenWhereTheModuleIsPresent() {
    assertInstanceOf(VectorProduct.class, Product.fastest());
  }

  @ParameterizedTest
  @ValueSource(ints = {47, 48, 49, 64, 65, 129})
  void denseGraphsMatchTheReferenceAtTheEdgesOfTiles(int nodes) {
    Random random = new Random(nodes);
    double density = 0.1 + 0.8 * random.nextDouble();
    List<Event> events = new ArrayList<>();
    for (int pair = 0; pair < nodes * nodes; pair++) {
      if (random.nextDouble() < density / 2) {
        events.add(Graphs.edge(pair / nodes, pair % nodes));
      }
    }
    Numbered input = Numbered.of(Options.builder().directed(nodes % 2 == 1).build(), events);
    input.check(solve(input));
    input.check(Algebraic.solve(input.graph(), 3, new ScalarProduct(), Progress.NONE));
  }

  /** The paper's weighted version steps by 1, and gives zeros here. */
  @Test
  void levelsStepByEachWeight() {
    Numbered input = Numbered.of(WEIGHTED, parse("a-b:2 b-c:2 c-d:3 d-e:100"));
    assertEquals(4, input.score(solve(input), "c"));
  }

  @Test
  void weightsCountAfterDividingByTheirGreatestCommonDivisor() {
    Numbered input = Numbered.of(WEIGHTED, parse("a-b:7000 b-c:14000 a-c:21000"));
    assertTrue(Algebraic.suits(input.graph()));
    assertEquals(0.5, input.score(solve(input), "b"));
  }

  @Test
  void largeWeightsAreRefusedByName() {
    Numbered input = Numbered.of(WEIGHTED, parse("a-b:1 b-c:101"));
    assertFalse(Algebraic.suits(input.graph()));
    assertEquals(
        "--algorithm algebraic takes weights up to 100 times their greatest common divisor, and"
            + " this graph has one of 101 times: use --algorithm auto",
        assertThrows(IllegalArgumentException.class, () -> solve(input)).getMessage());
  }

  @Test
  void beatsSweepsOnlyWhereLevelsAreFewAndDense() {
    assertTrue(Algebraic.beatsSweeps(clique(300, 0, 8)));
    assertFalse(Algebraic.beatsSweeps(clique(300, 0, 9)), "long arcs");
    assertFalse(Algebraic.beatsSweeps(clique(300, 100, 1)), "a tail");
    assertFalse(Algebraic.beatsSweeps(clique(50, 0, 1)), "small");
    assertFalse(Algebraic.beatsSweeps(Numbered.of(Graphs.grid(20, 20)).graph()), "sparse");
  }

  private static Graph clique(int nodes, int tail, int lengths) {
    Edits edits = new Edits();
    for (int v = 1; v < nodes + tail; v++) {
      for (int u = v < nodes ? 0 : v - 1; u < v; u++) {
        edits.add(u, v, 1 + (u + v) % lengths, 1);
      }
    }
    return Graph.empty(false, true, false).with(nodes + tail, edits);
  }

  @Test
  void suitsNeitherHugeGraphsNorCountedCopies() {
    assertFalse(Algebraic.suits(Numbered.of(Graphs.star(46_343)).graph()));
    assertFalse(Algebraic.suits(Graph.empty(false, false, true)));
  }
}
