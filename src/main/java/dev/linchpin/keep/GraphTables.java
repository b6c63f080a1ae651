package dev.linchpin.keep;

import dev.linchpin.Options;
import dev.linchpin.codec.PageReader;
import dev.linchpin.codec.PageStore;
import dev.linchpin.codec.PageWriter;
import dev.linchpin.collections.DirtySet;
import dev.linchpin.collections.NameIndex;
import dev.linchpin.keep.weights.DecimalWeight;
import dev.linchpin.keep.weights.WeightQuantizer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One graph's node, edge and row tables, and the updates that keep them consistent: an edge exists
 * while it has a row, it references its two nodes, and the quantizer counts each row's weight, or
 * each edge's if that is the sum of its rows.
 *
 * <p>Every removal takes a time, and leaves alone the rows that were inserted after that time.
 */
final class GraphTables {
  final NodeTable nodes = new NodeTable();
  final EdgeTable edges;
  final RowTable rows;
  final WeightQuantizer quantizer;

  /** The edges, except loops, whose rows have changed in the open epoch. */
  final DirtySet touchedEdges = new DirtySet();

  private final Options options;
  private long edgeCount;

  /** Runs often while rows are removed. Only in a what-if's own tables may it throw. */
  Runnable checkCancelled = () -> {};

  GraphTables(Options options) {
    this.options = options;
    edges = new EdgeTable(options.directed());
    rows = new RowTable(options);
    quantizer = new WeightQuantizer(options);
  }

  /** How many edges exist, not counting loops. */
  long edgeCount() {
    return edgeCount;
  }

  long estimatedBytes(GraphMemoryQuota quota) {
    NameIndex ids = rows.ids();
    return quota.estimateBytes(
        options, nodes.count(), rows.size(), ids.size(), nodes.nameChars() + ids.totalChars());
  }

  void addRow(int edge, @Nullable String id, DecimalWeight weight, long time) {
    countSum(edge, -1);
    beforeRowAdded(edge, weight);
    rows.add(edge, id, weight, time);
    countSum(edge, 1);
  }

  void updateRow(int row, int edge, DecimalWeight weight, long time) {
    int oldEdge = rows.edge(row);
    DecimalWeight oldWeight = rows.weight(row);
    rows.advanceTime(row, time);
    if (edge != oldEdge || !weight.equals(oldWeight)) {
      countSums(oldEdge, edge, -1);
      beforeRowAdded(edge, weight);
      rows.setEdgeAndWeight(row, edge, weight);
      countSums(oldEdge, edge, 1);
      afterRowRemoved(oldEdge, oldWeight);
    }
  }

  void removeRow(int row, long time) {
    checkCancelled.run();
    if (rows.time(row) <= time) {
      int edge = rows.edge(row);
      DecimalWeight weight = rows.weight(row);
      countSum(edge, -1);
      rows.remove(row);
      countSum(edge, 1);
      afterRowRemoved(edge, weight);
    }
  }

  void removeEdge(int edge, long time) {
    rows.drainUpTo(edge, time, row -> removeRow(row, time));
  }

  void removeNode(int node, long time) {
    for (int edge : edges.incidentEdges(node, checkCancelled)) {
      removeEdge(edge, time);
    }
    nodes.setDeclared(node, false);
  }

  void clear(long time) {
    for (int edge = 0; edge < edges.capacity() && rows.size() > 0; edge++) {
      removeEdge(edge, time);
    }
    for (int node = 0; node < nodes.capacity() && nodes.count() > 0; node++) {
      nodes.setDeclared(node, false);
    }
  }

  /** Removes the rows whose time is at most the horizon, and returns whether there were any. */
  boolean removeExpiredRows(long horizon) {
    boolean any = hasExpiredRows(horizon);
    while (hasExpiredRows(horizon)) {
      removeRow(rows.oldest(), horizon);
    }
    return any;
  }

  boolean hasExpiredRows(long horizon) {
    return rows.oldest() >= 0 && rows.time(rows.oldest()) <= horizon;
  }

  /** Adds (1) or removes (-1) a row's weight in the quantizer. Loops lie on no shortest path. */
  private void countRow(int edge, DecimalWeight weight, int change) {
    if (!rows.sumsWeights && !edges.isLoop(edge)) {
      quantizer.count(weight, change);
    }
  }

  /** Does the same for the sum of an edge's rows, before (-1) and after (1) they change. */
  private void countSum(int edge, int change) {
    EffectiveWeight sum =
        rows.sumsWeights && !edges.isLoop(edge) ? rows.effectiveWeight(edge) : null;
    if (sum != null) {
      quantizer.count(sum.weight(), change);
    }
  }

  private void countSums(int edge, int sameOrOtherEdge, int change) {
    countSum(edge, change);
    if (sameOrOtherEdge != edge) {
      countSum(sameOrOtherEdge, change);
    }
  }

  private void beforeRowAdded(int edge, DecimalWeight weight) {
    if (rows.first(edge) < 0) {
      onFirstRow(edge);
    }
    countRow(edge, weight, 1);
    if (!edges.isLoop(edge)) {
      touchedEdges.add(edge);
    }
  }

  private void onFirstRow(int edge) {
    nodes.addReference(edges.source(edge));
    nodes.addReference(edges.target(edge));
    edgeCount += edges.isLoop(edge) ? 0 : 1;
  }

  private void afterRowRemoved(int edge, DecimalWeight weight) {
    countRow(edge, weight, -1);
    if (!edges.isLoop(edge)) {
      touchedEdges.add(edge);
    }
    if (rows.first(edge) < 0) {
      nodes.removeReference(edges.source(edge));
      nodes.removeReference(edges.target(edge));
      edgeCount -= edges.isLoop(edge) ? 0 : 1;
      // A published edge keeps its slot until a delta has told the replicas of its deletion.
      if (!edges.isPublished(edge)) {
        edges.remove(edge);
      }
    }
  }

  /** A copy of the graph that is renumbered without gaps, and in which nothing is published. */
  GraphTables compacted() {
    GraphTables copy = new GraphTables(options);
    for (int node = 0; node < nodes.capacity(); node++) {
      if (nodes.isDeclared(node)) {
        copy.nodes.setDeclared(copy.nodes.findOrAdd(nodes.name(node)), true);
      }
    }
    for (int row = 0; row < rows.capacity(); row++) {
      if (rows.isUsed(row)) {
        int source = copy.nodes.findOrAdd(nodes.name(edges.source(rows.edge(row))));
        int target = copy.nodes.findOrAdd(nodes.name(edges.target(rows.edge(row))));
        int edge = copy.edges.find(source, target);
        edge = edge < 0 ? copy.edges.add(source, target) : edge;
        copy.addRow(edge, rows.id(row), rows.weight(row), rows.time(row));
      }
    }
    copy.nodes.inheritSavedPages(nodes);
    copy.edges.inheritSavedPages(edges);
    copy.rows.inheritSavedPages(rows);
    return copy;
  }

  void save(PageStore store, PageWriter header) {
    quantizer.save(header);
    for (PagedTable table : List.of(nodes, edges, rows)) {
      header.writeLong(table.capacity());
      table.save(store);
    }
  }

  /** Loads empty tables, and rebuilds what is not saved: the counts and the touched edges. */
  void restore(PageStore store, PageReader header) {
    quantizer.restore(header);
    for (PagedTable table : List.of(nodes, edges, rows)) {
      table.restore(store, header.readInt());
    }
    for (int edge = 0; edge < edges.capacity(); edge++) {
      if (rows.first(edge) >= 0) {
        onFirstRow(edge);
      }
      for (int row = rows.first(edge); row >= 0; row = rows.next(row)) {
        countRow(edge, rows.weight(row), 1);
      }
      countSum(edge, 1);
      if (!edges.isLoop(edge)
          && !Objects.equals(rows.effectiveWeight(edge), edges.publishedWeight(edge))) {
        touchedEdges.add(edge);
      }
    }
  }
}
