package dev.linchpin.flink.keep;

import dev.linchpin.Event;
import dev.linchpin.codec.PageStore;
import dev.linchpin.concurrent.PreemptibleLock;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochAck;
import dev.linchpin.epoch.EpochScheduler;
import dev.linchpin.epoch.HypotheticalChanges;
import dev.linchpin.flink.message.EventBatch;
import dev.linchpin.flink.message.GraphHeartbeat;
import dev.linchpin.flink.message.KeeperAddress;
import dev.linchpin.flink.message.RejectionMessage;
import dev.linchpin.flink.operator.StageSettings;
import dev.linchpin.keep.GraphDelta;
import dev.linchpin.keep.GraphKeeper;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One graph in a keeper subtask. Adds to the engine's keeper and epoch scheduler what only a live
 * job needs: the wall clock, backlog detection, and a record of how much input is ranked.
 */
final class KeptGraph {
  /** Edges that expire within this time of each other share an epoch. */
  private static final long MIN_EXPIRY_INTERVAL_MILLIS = 20;

  private final String name;
  private final GraphKeeper keeper;
  private final EpochScheduler scheduler;
  private final BacklogDetector backlog;
  private final boolean wallClock;

  /**
   * Guards the keeper's rows, which a what-if reads on another thread. A checkpoint needs no lock:
   * it changes only the marks on unsaved pages, and a what-if only the lists of incident edges.
   */
  private final PreemptibleLock rowsLock = new PreemptibleLock();

  /**
   * The frontier before the oldest event that is in no epoch yet; null if there is no such event.
   */
  private @Nullable InputFrontier beforeOpenEpoch;

  /**
   * The frontier before the oldest event that is in an epoch but still lacks its final ranking;
   * null if there is no such event.
   */
  private @Nullable InputFrontier beforeUnrankedEpoch;

  /** When the keeper's pending changes were first seen, or 0 if it has none. */
  private long pendingSinceMillis;

  /** The serial number of the latest epoch. */
  private long serial;

  /** When the latest epoch started, or 0 once it is acked. */
  private long computingSince;

  private boolean inBacklog;

  KeptGraph(
      String name, GraphKeeper keeper, StageSettings stage, int workers, InputFrontier frontier) {
    this.name = name;
    this.keeper = keeper;
    scheduler = new EpochScheduler(name, stage.options().maxDelay(), workers);
    backlog = new BacklogDetector(stage.options(), keeper.edgeCount());
    wallClock = stage.wallClock();
    beforeUnrankedEpoch = frontier;
    beforeOpenEpoch = keeper.hasPendingChanges() ? frontier : null;
  }

  GraphKeeper keeper() {
    return keeper;
  }

  void apply(EventBatch batch, InputFrontier frontier, Consumer<RejectionMessage> rejections)
      throws IOException {
    rowsLock.preempt();
    try {
      advanceWallClock(System.currentTimeMillis());
      long offset = batch.forEachEvent(keeper::apply, rejections);
      if (batch.isFromKafka()) {
        keeper.recordOffset(batch.topic() + "-" + batch.partition(), offset, batch.arrivedMillis());
      }
    } finally {
      rowsLock.release();
    }
    if (beforeOpenEpoch == null && keeper.hasPendingChanges()) {
      beforeOpenEpoch = frontier;
    }
  }

  void acknowledge(EpochAck ack) {
    scheduler.acknowledge(ack);
    if (ack.serial() == serial) {
      computingSince = 0;
    }
  }

  /** The epoch that should start now, if any. */
  @Nullable Epoch nextEpoch(long now, boolean lagging) {
    rowsLock.preempt();
    try {
      return closeEpochIfDue(now, lagging);
    } finally {
      rowsLock.release();
    }
  }

  private @Nullable Epoch closeEpochIfDue(long now, boolean lagging) {
    advanceWallClock(now);
    backlog.observe(now, keeper.edgeCount(), lagging);
    boolean hadPendingChanges = keeper.hasPendingChanges();
    if (!hadPendingChanges) {
      pendingSinceMillis = 0;
    } else if (pendingSinceMillis == 0) {
      pendingSinceMillis = now;
    }
    boolean delayed =
        hadPendingChanges
            && backlog.shouldDelayEpoch(
                now - pendingSinceMillis, keeper.nodeCount(), keeper.edgeCount());
    Epoch epoch = delayed ? null : scheduler.next(keeper);
    if (epoch != null) {
      // The epoch need not hold the pending changes: the scheduler may first repeat the last one,
      // after a restore or to correct rounding drift.
      if (hadPendingChanges && !keeper.hasPendingChanges()) {
        // If this epoch cancels one in flight, that one's events are still unranked too.
        if (beforeUnrankedEpoch == null || computingSince == 0) {
          beforeUnrankedEpoch = beforeOpenEpoch;
        }
        beforeOpenEpoch = null;
        pendingSinceMillis = 0;
        backlog.onEpochClosed(keeper.edgeCount());
      }
      serial = epoch.serial();
      computingSince = now;
      inBacklog = backlog.isActive() || keeper.hasPendingChanges();
    } else if (isIdle()) {
      beforeUnrankedEpoch = null;
      inBacklog &= backlog.isActive();
    }
    return epoch;
  }

  /** See {@link GraphKeeper#retire}. */
  void retire(PageStore store) {
    rowsLock.preempt();
    try {
      keeper.retire(store);
    } finally {
      rowsLock.release();
    }
  }

  boolean allowsWhatIf() {
    return scheduler.allowsWhatIf(keeper);
  }

  /**
   * See {@link GraphKeeper#whatIf}. Call it on a thread other than the operator's, to which it
   * gives way.
   *
   * @throws CancellationException if the graph has changes to rank, or the delta is no longer
   *     wanted
   */
  GraphDelta whatIfDelta(List<Event> events, int maxRows, BooleanSupplier isWanted)
      throws InterruptedException {
    return rowsLock.runInBackground(
        isWanted,
        check -> {
          if (keeper.hasPendingChanges()) {
            throw new CancellationException();
          }
          return keeper.whatIf(events, maxRows, check);
        });
  }

  /** See {@link EpochScheduler#whatIf}. */
  Epoch whatIf(HypotheticalChanges hypothesis, GraphDelta delta) {
    return scheduler.whatIf(keeper, hypothesis, delta);
  }

  /** The Unix time at which {@link #nextEpoch} must be called, even if no event arrives. */
  long nextWakeMillis(long now) {
    long wake = backlog.isActive() ? now + BacklogDetector.PERIOD_MILLIS : Long.MAX_VALUE;
    Instant expiry = wallClock ? keeper.nextExpiry() : null;
    return expiry == null
        ? wake
        : Math.min(wake, Math.max(expiry.toEpochMilli(), now + MIN_EXPIRY_INTERVAL_MILLIS));
  }

  /** Whether the last ranking has been emitted, and no other is due. */
  boolean isIdle() {
    return scheduler.isIdle() && !keeper.hasPendingChanges();
  }

  boolean isIdleAndEmpty() {
    return isIdle() && keeper.nodeCount() == 0;
  }

  /** The frontier up to which every event is ranked, or null if all are. */
  @Nullable InputFrontier settledFrontier() {
    return beforeUnrankedEpoch == null ? beforeOpenEpoch : beforeUnrankedEpoch;
  }

  /** Whether the latest epoch is an intermediate state of a backlog. */
  boolean isInBacklog() {
    return inBacklog;
  }

  private void advanceWallClock(long now) {
    if (wallClock) {
      keeper.advanceWallClock(Instant.ofEpochMilli(now));
    }
  }

  GraphHeartbeat heartbeat(KeeperAddress address) {
    return new GraphHeartbeat(
        name,
        address,
        keeper.acceptedEvents(),
        keeper.lateEvents(),
        computingSince,
        inBacklog,
        isIdleAndEmpty());
  }
}
