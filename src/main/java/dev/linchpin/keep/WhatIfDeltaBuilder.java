package dev.linchpin.keep;

import static java.util.Objects.requireNonNull;

import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.graph.EdgeEdits;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the delta that some events would make, and leaves the graph as it is.
 *
 * <p>The rows that the events can touch are copied to a second keeper, which applies the events by
 * the usual rules. So the cost is that of those rows, unless the lengths need another scale: the
 * delta then sets every edge. Nodes keep their numbers, and new ones get numbers above all others.
 */
final class WhatIfDeltaBuilder {
  private final Options options;
  private final GraphTables real;
  private final GraphKeeper copyKeeper;
  private final GraphTables copy;
  private final int maxRows;
  private final Runnable checkCancelled;

  /** The copied edges, by their real numbers. */
  private final IntSet copiedEdges = new IntLinkedOpenHashSet();

  /** The nodes that may come or go. */
  private final Set<String> names = new LinkedHashSet<>();

  private final Map<String, Integer> newNumbers = new LinkedHashMap<>();

  WhatIfDeltaBuilder(Options options, GraphKeeper keeper, int maxRows, Runnable checkCancelled) {
    this.options = options;
    this.maxRows = maxRows;
    this.checkCancelled = checkCancelled;
    real = keeper.tables();
    copyKeeper = new GraphKeeper(options);
    copy = copyKeeper.tables();
    copy.checkCancelled = checkCancelled;
    copyKeeper.window().copyFrom(keeper.window());
  }

  /** Call once. */
  GraphDelta build(List<Event> events) {
    // Phase 1: copy what the events can touch.
    events.forEach(this::copyTouchedBy);
    long horizon =
        events.stream().mapToLong(copyKeeper.window()::horizonAfter).max().orElse(Long.MIN_VALUE);
    real.rows.forEachRowUpTo(horizon, row -> copyEdge(real.rows.edge(row)));
    names.forEach(this::keepIfReferencedElsewhere);
    copy.quantizer.copyFrom(real.quantizer);
    int otherNodes = real.nodes.count() - copy.nodes.count();

    // Phase 2: apply the events. One without a time happens now.
    for (Event event : events) {
      checkCancelled.run();
      requireRemovable(event);
      copyKeeper.apply(
          event.time() == null && options.window() != null
              ? event.withTime(copyKeeper.window().latestRowTime())
              : event);
    }
    int nodesAfter = otherNodes + copy.nodes.count();
    if (!copy.quantizer.canRepresent(nodesAfter) && real.quantizer.canRepresent(nodesAfter)) {
      throw new BadEventException(
          "the weights would run %s, too far apart to add up in 18 digits: bring them closer together"
              .formatted(copy.quantizer.describeRange()));
    }

    // Phase 3: compare.
    boolean rescaled = copy.quantizer.rescale(nodesAfter);
    if (rescaled) {
      requireFew(real.edgeCount(), "need another unit of length for");
    }
    return toDelta(rescaled);
  }

  private void requireFew(long rows, String effect) {
    if (rows > maxRows) {
      throw new BadEventException(
          String.format(
              Locale.ROOT,
              "the changes %s over %,d edges or rows, which would hold up real events: try them on a file,"
                  + " with linchpin what-if",
              effect,
              maxRows));
    }
  }

  private void copyTouchedBy(Event event) {
    if (event.op() == Event.Op.CLEAR) {
      requireFew(real.edgeCount(), "touch");
      IntStream.range(0, real.edges.capacity()).filter(real.edges::isUsed).forEach(this::copyEdge);
      IntStream.range(0, real.nodes.capacity()).forEach(this::copyDeclaration);
      return;
    }
    if (event.source() != null) {
      names.add(event.source());
    }
    if (event.target() != null) {
      names.add(event.target());
    }
    copyEdge(edgeOf(event, real));
    copyEdge(edgeOfRow(event, real));
    int node = event.op() == Event.Op.DELETE_NODE ? nodeOf(event, real) : -1;
    if (node >= 0) {
      copyDeclaration(node);
      IntStream.of(real.edges.incidentEdges(node, checkCancelled)).forEach(this::copyEdge);
    }
  }

  private void copyEdge(int edge) {
    checkCancelled.run();
    if (edge < 0 || !copiedEdges.add(edge)) {
      return;
    }
    int source = copyNode(real.edges.source(edge));
    int copied = copy.edges.add(source, copyNode(real.edges.target(edge)));
    for (int row = real.rows.first(edge); row >= 0; row = real.rows.next(row)) {
      checkCancelled.run();
      requireFew(copy.rows.size() + 1L, "touch");
      copy.addRow(copied, real.rows.id(row), real.rows.weight(row), real.rows.time(row));
    }
  }

  private void copyDeclaration(int node) {
    checkCancelled.run();
    if (real.nodes.isDeclared(node)) {
      copy.nodes.setDeclared(copyNode(node), true);
    }
  }

  private int copyNode(int node) {
    names.add(real.nodes.name(node));
    return copy.nodes.findOrAdd(real.nodes.name(node));
  }

  /** One reference stands for all of a node's that were not copied, since none of those can go. */
  private void keepIfReferencedElsewhere(String name) {
    checkCancelled.run();
    int node = real.nodes.find(name);
    if (real.nodes.exists(node)) {
      int copied = copy.nodes.findOrAdd(name);
      if (real.nodes.references(node) > copy.nodes.references(copied)) {
        copy.nodes.addReference(copied);
      }
    }
  }

  /** What is real may be removed even if an earlier event has already taken it away. */
  private void requireRemovable(Event event) {
    if (event.op() == Event.Op.DELETE_NODE) {
      if (nodeOf(event, real) < 0 && nodeOf(event, copy) < 0) {
        throw absent("node '" + event.source() + "'", "its id");
      }
    } else if (event.op() == Event.Op.DELETE && event.id() != null) {
      if (edgeOfRow(event, real) < 0 && edgeOfRow(event, copy) < 0) {
        throw absent("row with the id '" + event.id() + "'", "the id");
      }
    } else if (event.op() == Event.Op.DELETE
        && edgeOf(event, real) < 0
        && edgeOf(event, copy) < 0) {
      throw absent(
          (options.directed() ? "edge from '%s' to '%s'" : "edge between '%s' and '%s'")
              .formatted(event.source(), event.target()),
          options.directed() ? "its ends and their order" : "its ends");
    }
  }

  private static BadEventException absent(String what, String toCheck) {
    return new BadEventException("the graph has no " + what + " to remove: check " + toCheck);
  }

  private GraphDelta toDelta(boolean rescaled) {
    IntArrayList renamed = new IntArrayList();
    List<@Nullable String> newNames = new ArrayList<>();
    for (String name : names) {
      checkCancelled.run();
      boolean exists = copy.nodes.exists(copy.nodes.find(name));
      if (exists != real.nodes.exists(real.nodes.find(name))) {
        if (exists) {
          newNumbers.put(name, real.nodes.capacity() + newNumbers.size());
        }
        renamed.add(numberOf(name));
        newNames.add(exists ? name : null);
      }
    }
    return new GraphDelta(
        false,
        real.nodes.capacity() + newNumbers.size(),
        copy.quantizer.scale(),
        renamed.toIntArray(),
        newNames.toArray(new String[0]),
        edits(rescaled));
  }

  private EdgeEdits edits(boolean rescaled) {
    EdgeEdits edits = new EdgeEdits();
    IntStream realEdges =
        rescaled ? IntStream.range(0, real.edges.capacity()) : copiedEdges.intStream();
    realEdges
        .filter(real.edges::isPublished)
        .forEach(
            edge -> {
              checkCancelled.run();
              EffectiveWeight before = real.edges.publishedWeight(edge);
              EffectiveWeight after = copiedEdges.contains(edge) ? weightAfter(edge) : before;
              if (rescaled || !Objects.equals(before, after)) {
                add(edits, real.edges.source(edge), real.edges.target(edge), after);
              }
            });
    for (int edge = 0; edge < copy.edges.capacity(); edge++) {
      if (copy.edges.isUsed(edge) && !copy.edges.isLoop(edge)) {
        int source = numberOf(copy.nodes.name(copy.edges.source(edge)));
        int target = numberOf(copy.nodes.name(copy.edges.target(edge)));
        if (real.edges.find(source, target) < 0) {
          add(edits, source, target, copy.rows.effectiveWeight(edge));
        }
      }
    }
    return edits;
  }

  private @Nullable EffectiveWeight weightAfter(int realEdge) {
    int edge =
        copy.edges.find(
            copy.nodes.find(real.nodes.name(real.edges.source(realEdge))),
            copy.nodes.find(real.nodes.name(real.edges.target(realEdge))));
    return edge < 0 ? null : copy.rows.effectiveWeight(edge);
  }

  private void add(EdgeEdits edits, int source, int target, @Nullable EffectiveWeight weight) {
    if (weight == null) {
      edits.add(source, target, 0, 0);
    } else {
      edits.add(source, target, copy.quantizer.lengthOf(weight.weight()), weight.copies());
    }
  }

  private int numberOf(String name) {
    return newNumbers.getOrDefault(name, real.nodes.find(name));
  }

  // Each of these is -1 if the tables lack what the event names.

  private static int nodeOf(Event event, GraphTables tables) {
    return tables.nodes.find(requireNonNull(event.source()));
  }

  private static int edgeOf(Event event, GraphTables tables) {
    return event.source() == null || event.target() == null
        ? -1
        : tables.edges.find(nodeOf(event, tables), tables.nodes.find(event.target()));
  }

  private static int edgeOfRow(Event event, GraphTables tables) {
    int row = event.id() == null ? -1 : tables.rows.find(event.id(), -1);
    return row < 0 ? -1 : tables.rows.edge(row);
  }
}
