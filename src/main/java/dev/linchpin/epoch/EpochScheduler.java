package dev.linchpin.epoch;

import dev.linchpin.keep.GraphDelta;
import dev.linchpin.keep.GraphKeeper;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Decides, on the keeper's side, when one graph's next epoch starts and what its header says.
 *
 * <p>One epoch is in flight at a time, and the next takes all that arrived meanwhile. The
 * exceptions are the exact catch-up after an estimate, and a what-if, which give way to any new
 * event. A scheduler checkpoints nothing: a new one starts by sending the whole graph. Not
 * thread-safe.
 */
public final class EpochScheduler {
  /** Below this many edges, sending the graph to a second worker costs more than it saves. */
  private static final int SMALL_GRAPH_EDGES = 500;

  /** An epoch that starts this soon after an ack has events that waited for that ack. */
  private static final long BACK_TO_BACK_NANOS = 50_000_000;

  private final String graph;
  private final int workers;
  private final @Nullable DelayBudget delayBudget;

  // Serials start from the time, so that the acks of an earlier scheduler cannot pass for ours.
  private long serial = System.currentTimeMillis() << 16;
  private long base = Epoch.NO_BASE;
  private int shards = 1;

  /** The empty delta that sends the last epoch's graph again; null before the first epoch. */
  private @Nullable GraphDelta repeat;

  private EpochAck.Disposition lastDisposition = EpochAck.Disposition.KEPT;
  private boolean replicasStale;
  private boolean inFlight;
  private boolean catchingUp;
  private long sentNanos;
  private long ackedNanos;

  /** A scheduler whose exact epochs give way to estimates if they would pass {@code maxDelay}. */
  public EpochScheduler(String graph, @Nullable Duration maxDelay, int workers) {
    this.graph = graph;
    this.workers = workers;
    delayBudget = maxDelay == null ? null : new DelayBudget(maxDelay, workers);
  }

  /** The epoch to send now, if any. Ask after events, and after each ack. */
  public @Nullable Epoch next(GraphKeeper keeper) {
    if (inFlight && !(catchingUp && keeper.hasPendingChanges())) {
      return null;
    }
    if (repeat == null && keeper.summary().sequence() > 0) {
      // The keeper was restored, and the replicas are empty.
      shards = shardsFor(keeper);
      return send(keeper, keeper.snapshot(), false);
    }
    if (repeat != null && lastDisposition == EpochAck.Disposition.DRIFTED) {
      return send(keeper, repeat, false);
    }
    if (keeper.hasPendingChanges()) {
      return start(keeper);
    }
    boolean exactOwed = lastDisposition == EpochAck.Disposition.PROVISIONAL;
    return repeat != null && exactOwed ? send(keeper, repeat, true) : null;
  }

  /** Starts an epoch at once, even one without changes, in place of any that is in flight. */
  public Epoch start(GraphKeeper keeper) {
    GraphDelta delta = keeper.closeEpoch();
    if (shards < shardsFor(keeper)) {
      // The workers that join now have no replica yet.
      shards = workers;
      replicasStale = true;
    }
    delta = replicasStale && !delta.reset() ? keeper.snapshot() : delta;
    replicasStale = false;
    return send(keeper, delta, false);
  }

  /** Makes the next {@link #start} send the whole graph, so that it builds on no earlier state. */
  public void startOver() {
    replicasStale = true;
  }

  /** Ends the epoch in flight. An ack of any other epoch is ignored. */
  public void acknowledge(EpochAck ack) {
    if (!inFlight || ack.serial() != serial) {
      return;
    }
    inFlight = false;
    lastDisposition = ack.disposition();
    ackedNanos = System.nanoTime();
    base =
        switch (lastDisposition) {
          case KEPT -> serial;
          case PROVISIONAL -> base;
          case DRIFTED -> Epoch.NO_BASE;
        };
    if (delayBudget != null && !catchingUp) {
      delayBudget.recordEpoch(ack.cost(), (ackedNanos - sentNanos) / 1e6);
    }
  }

  /** Whether no epoch is in flight or owed. The keeper may still have pending changes. */
  public boolean isIdle() {
    return !inFlight && lastDisposition == EpochAck.Disposition.KEPT;
  }

  /** Whether the last epoch holds every event and has its final ranking, as a what-if needs. */
  public boolean allowsWhatIf(GraphKeeper keeper) {
    return repeat != null && !replicasStale && isIdle() && !keeper.hasPendingChanges();
  }

  /**
   * A what-if on the last epoch, if that is {@linkplain #allowsWhatIf allowed}. It does not count
   * as in flight, so any later epoch replaces it, and its ack changes nothing here.
   *
   * @param delta what {@link GraphKeeper#whatIf} has made of its changes, since the last epoch
   */
  public Epoch whatIf(GraphKeeper keeper, HypotheticalChanges hypothesis, GraphDelta delta) {
    Epoch.Header header =
        new Epoch.Header(
            graph, ++serial, base, shards, Double.POSITIVE_INFINITY, true, Instant.now());
    return new Epoch(header, keeper.summary(), delta, hypothesis);
  }

  private int shardsFor(GraphKeeper keeper) {
    return keeper.edgeCount() < SMALL_GRAPH_EDGES ? 1 : workers;
  }

  private Epoch send(GraphKeeper keeper, GraphDelta delta, boolean catchUp) {
    base = delta.reset() ? Epoch.NO_BASE : base;
    repeat = delta.unchanged();
    lastDisposition = EpochAck.Disposition.KEPT;
    inFlight = true;
    catchingUp = catchUp;
    sentNanos = System.nanoTime();
    double maxPlanCost =
        delayBudget == null || catchUp
            ? Double.POSITIVE_INFINITY
            : delayBudget.maxPlanCost(sentNanos - ackedNanos < BACK_TO_BACK_NANOS);
    return new Epoch(
        new Epoch.Header(graph, ++serial, base, shards, maxPlanCost, catchUp, Instant.now()),
        keeper.summary(),
        delta,
        null);
  }
}
