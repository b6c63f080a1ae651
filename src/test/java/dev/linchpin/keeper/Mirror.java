package dev.linchpin.keeper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Options;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A replica made of maps, which checks each promise of {@link Delta} as it applies one. */
final class Mirror {
  record Arc(long length, int copies) {}

  private final Options options;
  private final Map<Integer, String> names = new HashMap<>();
  private final Map<List<Integer>, Arc> arcs = new HashMap<>();
  BigDecimal scale;
  int capacity;

  Mirror(Options options) {
    this.options = options;
  }

  Mirror apply(Delta delta) {
    if (delta.reset()) {
      names.clear();
      arcs.clear();
    } else {
      assertTrue(delta.capacity() >= capacity, "capacity shrank");
      assertEquals(scale, delta.scale(), "the scale changed without a reset");
    }
    scale = delta.scale();
    capacity = delta.capacity();
    Set<Object> seen = new HashSet<>();
    for (int i = 0; i < delta.nodes().length; i++) {
      int node = delta.nodes()[i];
      String name = delta.names()[i];
      assertTrue(node < capacity && seen.add(node));
      assertNotEquals(name, name == null ? names.remove(node) : names.put(node, name));
    }
    for (int i = 0; i < delta.sources().length; i++) {
      int u = delta.sources()[i];
      int v = delta.targets()[i];
      List<Integer> ends = options.directed() || u < v ? List.of(u, v) : List.of(v, u);
      assertTrue(u != v && seen.add(ends));
      Arc arc = new Arc(delta.lengths()[i], options.countParallelEdges() ? delta.copies()[i] : 1);
      if (arc.length == 0) {
        Objects.requireNonNull(arcs.remove(ends), "deleted an absent edge");
      } else {
        arcs.put(ends, arc);
      }
    }
    return this;
  }

  Set<String> nodes() {
    Set<String> nodes = new HashSet<>(names.values());
    assertEquals(names.size(), nodes.size(), "a name has two numbers");
    return nodes;
  }

  Map<List<String>, Arc> arcs() {
    Map<List<String>, Arc> named = new HashMap<>();
    arcs.forEach(
        (ends, arc) ->
            named.put(
                NaiveRows.pair(options, names.get(ends.get(0)), names.get(ends.get(1))), arc));
    return named;
  }

  long length(String source, String target) {
    return arcs().get(NaiveRows.pair(options, source, target)).length;
  }
}
