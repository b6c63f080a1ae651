package dev.linchpin.keep;

import static java.util.Objects.requireNonNull;

import dev.linchpin.BadEventException;
import dev.linchpin.Change;
import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.WeightFrom;
import dev.linchpin.codec.PageReader;
import dev.linchpin.codec.PageStore;
import dev.linchpin.codec.PageWriter;
import dev.linchpin.keep.weights.DecimalWeight;
import dev.linchpin.keep.weights.WeightSum;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stores one graph. It applies events as they come, and {@link #closeEpoch} returns their net
 * effect as a delta for the replicas.
 *
 * <p>Under a window, an event never changes a row that was inserted with a later time than its own.
 * So the graph does not depend on the order in which different partitions are read.
 *
 * <p>An event costs O(1), or O(log rows) under a window. Closing an epoch costs O(changes). Not
 * thread-safe.
 */
public final class GraphKeeper {
  private static final int FORMAT_VERSION = 1;
  private static final long HEADER_PAGE_KEY = 0;

  /** An empty page under this key marks a graph as {@linkplain #retire retired}. */
  private static final long RETIRED_PAGE_KEY = 2;

  /** Up to this many node numbers, unused ones cost too little to be worth renumbering. */
  private static final int MAX_UNCOMPACTED_CAPACITY = 4096;

  private final Options options;
  private final GraphMemoryQuota quota;
  private final SlidingWindow window;
  private final IngestProgress progress = new IngestProgress();
  private GraphTables tables;
  private DeltaBuilder deltas;
  private long claimedBytes;

  /** Whether the replicas hold a graph that a delta can change. They may forget an empty one. */
  private boolean replicasHoldGraph;

  private boolean unsaved = true;
  private boolean retiredInStore;

  /** An empty graph with a memory quota of its own. */
  public GraphKeeper(Options options) {
    this(options, GraphMemoryQuota.standalone());
  }

  /** An empty graph that shares a memory quota with others. */
  public GraphKeeper(Options options, GraphMemoryQuota quota) {
    this.options = options;
    this.quota = quota;
    window = new SlidingWindow(options.window());
    tables = new GraphTables(options);
    deltas = new DeltaBuilder(options, tables);
  }

  /**
   * Applies an event. The graph that it names is not checked.
   *
   * @throws BadEventException if it is refused; it then changes nothing, and is not counted
   */
  public void apply(Event event) {
    long time = window.timeOf(event);
    boolean late = time <= window.horizon();
    switch (event.op()) {
      case INSERT -> insert(event, time);
      case DELETE -> delete(event, time);
      case INSERT_NODE -> declareNode(event);
      case DELETE_NODE -> {
        int node = tables.nodes.find(requireNonNull(event.source()));
        if (node >= 0) {
          tables.removeNode(node, time);
        }
      }
      case CLEAR -> tables.clear(time);
    }
    progress.recordEvent(late && (event.op() == Event.Op.INSERT || event.op() == Event.Op.DELETE));
    window.observeEventTime(event.time());
    afterChange();
  }

  private void insert(Event event, long time) {
    boolean readsWeights = options.weighted() && options.weightFrom() != WeightFrom.COUNT;
    BigDecimal givenWeight = readsWeights ? event.weight() : null;
    DecimalWeight weight = givenWeight == null ? DecimalWeight.ONE : DecimalWeight.of(givenWeight);
    String sourceName = requireNonNull(event.source());
    String targetName = requireNonNull(event.target());

    // Look up what exists. Each number is -1 if it does not.
    NodeTable nodes = tables.nodes;
    int source = nodes.find(sourceName);
    int target = nodes.find(targetName);
    int edge = tables.edges.find(source, target);
    int row = tables.rows.find(event.id(), edge);
    if (tables.rows.sumsWeights && event.id() == null && row >= 0) {
      // Rows without an id that have one time can only leave together, so they share a stored row
      // while its 18 digits hold their sum. Without a window, memory then grows only with pairs.
      DecimalWeight both = WeightSum.ZERO.plus(tables.rows.weight(row)).plus(weight).toWeight();
      boolean shares = time == tables.rows.time(row) && !both.inexact();
      weight = shares ? both : weight;
      row = shares ? row : -1;
    }
    if (time <= window.horizon() || (row >= 0 && time < tables.rows.time(row))) {
      return;
    }
    if (givenWeight == null && row >= 0 && event.id() != null) {
      weight = tables.rows.weight(row);
    }

    // Run every check before the first change, so that a refusal leaves the graph as it was.
    long horizon = window.horizonAfter(event);
    if (row < 0) {
      CapacityCheck.checkSize(tables, quota, horizon);
    }
    if (options.weighted()) {
      boolean loop = sourceName.equals(targetName);
      int nodesAfter = nodes.count() + (nodes.exists(source) ? 0 : 1);
      nodesAfter += loop || nodes.exists(target) ? 0 : 1;
      CapacityCheck.checkWeights(tables, loop ? null : weight, edge, row, nodesAfter, horizon);
    }

    if (edge < 0) {
      source = source < 0 ? nodes.findOrAdd(sourceName) : source;
      edge = tables.edges.add(source, target < 0 ? nodes.findOrAdd(targetName) : target);
    } else {
      tables.edges.orient(edge, source);
    }
    if (row < 0) {
      tables.addRow(edge, event.id(), weight, time);
    } else {
      tables.updateRow(row, edge, weight, time);
    }
  }

  private void delete(Event event, long time) {
    if (event.id() != null) {
      int row = tables.rows.find(event.id(), -1);
      if (row >= 0) {
        tables.removeRow(row, time);
      }
      return;
    }
    int source = tables.nodes.find(requireNonNull(event.source()));
    int edge = tables.edges.find(source, tables.nodes.find(requireNonNull(event.target())));
    if (edge >= 0) {
      tables.edges.orient(edge, source);
      tables.removeEdge(edge, time);
    }
  }

  private void declareNode(Event event) {
    String name = requireNonNull(event.source());
    if (!tables.nodes.exists(tables.nodes.find(name))) {
      long horizon = window.horizonAfter(event);
      CapacityCheck.checkSize(tables, quota, horizon);
      CapacityCheck.checkWeights(tables, null, -1, -1, tables.nodes.count() + 1, horizon);
    }
    tables.nodes.setDeclared(tables.nodes.findOrAdd(name), true);
  }

  /** Removes expired rows, and reports the graph's new size to the quota. */
  private void afterChange() {
    if (tables.removeExpiredRows(window.horizon())) {
      progress.recordExpiry();
    }
    long bytes = tables.estimatedBytes(quota);
    quota.claim(bytes - claimedBytes);
    claimedBytes = bytes;
    unsaved = true;
  }

  /** Notes the offset of the record just applied or rejected, and its arrival in Unix millis. */
  public void recordOffset(String topicPartition, long offset, long arrivalMillis) {
    progress.recordOffset(topicPartition, offset, arrivalMillis);
    unsaved = true;
  }

  /** Moves the clock to the present and expires rows. Event times no longer move it afterwards. */
  public void advanceWallClock(Instant now) {
    window.observeWallClock(now);
    afterChange();
  }

  /** When the next row expires, or null if none ever will. */
  public @Nullable Instant nextExpiry() {
    int row = tables.rows.oldest();
    return row < 0 ? null : window.expiryOf(tables.rows.time(row));
  }

  /** Whether an event was accepted, or a row expired, since the last epoch was closed. */
  public boolean hasPendingChanges() {
    return progress.hasPendingChanges();
  }

  /**
   * Closes the open epoch, even an empty one, updates the {@link #summary}, and returns the epoch's
   * delta. The first delta that this object hands out, here or as a snapshot, is a reset. So is
   * that of an empty graph, and the one after it.
   */
  public GraphDelta closeEpoch() {
    // Replicas take memory for each node number, so renumber once 3/4 of them are unused.
    boolean compact =
        tables.nodes.capacity() > Math.max(MAX_UNCOMPACTED_CAPACITY, 4L * tables.nodes.count());
    boolean reset = !replicasHoldGraph || compact || nodeCount() == 0 || summary().sequence() == 0;
    GraphDelta delta = deltas.publish(reset);
    List<Change> changes = deltas.listedChanges();
    long changeCount = deltas.changeCount();
    if (compact) {
      compact();
    }
    afterChange();
    progress.closeEpoch(window.clock(), deltas.hasRoundedLengths(), changes, changeCount);
    return delta == null ? snapshot() : delta;
  }

  private void compact() {
    tables = tables.compacted();
    deltas = new DeltaBuilder(options, tables);
    deltas.publish(true);
  }

  /** The whole graph as of the last closed epoch, as a reset. */
  public GraphDelta snapshot() {
    GraphDelta whole = deltas.snapshot();
    replicasHoldGraph = !whole.isEmptyGraph();
    return whole;
  }

  /**
   * The delta that some events would make, though they are not applied. It is never a reset. There
   * must be no {@linkplain #hasPendingChanges pending changes}.
   *
   * @param maxRows the most rows, and so edges, that they may touch
   * @param checkCancelled runs often, and may throw to stop the work
   * @throws BadEventException if an event would be refused or removes what does not exist, or if
   *     they touch too many rows
   */
  public GraphDelta whatIf(List<Event> events, int maxRows, Runnable checkCancelled) {
    return new WhatIfDeltaBuilder(options, this, maxRows, checkCancelled).build(events);
  }

  GraphTables tables() {
    return tables;
  }

  SlidingWindow window() {
    return window;
  }

  /** The summary of the last closed epoch. Before the first, its sequence number is 0. */
  public EpochSummary summary() {
    return progress.summary();
  }

  public int nodeCount() {
    return tables.nodes.count();
  }

  /** How many edges the graph has now, not counting loops. */
  public long edgeCount() {
    return tables.edgeCount();
  }

  public long acceptedEvents() {
    return progress.acceptedEvents();
  }

  /** How many of the accepted inserts and deletes were already outside the window. */
  public long lateEvents() {
    return progress.lateEvents();
  }

  /** Writes the pages that changed since the last save or restore. Always pass the same store. */
  public void save(PageStore store) {
    if (unsaved) {
      PageWriter header = new PageWriter().writeLong(FORMAT_VERSION);
      SavedOptionsCheck.write(options, header);
      header.writeInstant(window.clock());
      progress.save(store, header);
      tables.save(store, header);
      deltas.save(header);
      store.put(HEADER_PAGE_KEY, header.toBytes());
      if (retiredInStore) {
        store.remove(RETIRED_PAGE_KEY);
        retiredInStore = false;
      }
      unsaved = false;
    }
  }

  /**
   * Saves an empty graph whose last epoch is ranked, so that this object can be dropped. Only its
   * counts, clock and offsets stay in the store, and {@link #restore} goes on from them.
   */
  public void retire(PageStore store) {
    compact();
    progress.forgetListedChanges();
    unsaved = true;
    save(store);
    store.put(RETIRED_PAGE_KEY, new byte[0]);
    retiredInStore = true;
  }

  /** Whether the graph was {@linkplain #retire retired}, and has not been saved since. */
  public boolean isRetired() {
    return retiredInStore;
  }

  /** Restores a keeper with a memory quota of its own. */
  public static GraphKeeper restore(Options options, PageStore store) {
    return restore(options, GraphMemoryQuota.standalone(), store);
  }

  /**
   * The keeper as it was last saved, or an empty one if the store is empty.
   *
   * @throws IllegalArgumentException if the format is unknown, or if an option would change what
   *     the saved rows mean
   */
  public static GraphKeeper restore(Options options, GraphMemoryQuota quota, PageStore store) {
    GraphKeeper keeper = new GraphKeeper(options, quota);
    byte[] page = store.get(HEADER_PAGE_KEY);
    if (page != null) {
      PageReader header = new PageReader(page);
      header.checkVersion(FORMAT_VERSION, "the saved graph");
      SavedOptionsCheck.check(options, header);
      keeper.window.advanceTo(header.readInstant());
      keeper.progress.restore(store, header);
      keeper.tables.restore(store, header);
      keeper.deltas.restore(header);
      keeper.afterChange();
      keeper.unsaved = false;
      keeper.retiredInStore = store.get(RETIRED_PAGE_KEY) != null;
    }
    return keeper;
  }
}
