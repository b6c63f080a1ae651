package dev.linchpin.epoch;

import dev.linchpin.Options;
import dev.linchpin.keeper.Cut;
import dev.linchpin.keeper.Delta;
import dev.linchpin.keeper.Keeper;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Decides, on the keeper's side, when one graph's next epoch starts and what its header says.
 *
 * <p>One epoch is in flight at a time, and the next takes all that arrived meanwhile. The exception
 * is the exact catch-up after an estimate, which gives way to any new event. A pacer checkpoints
 * nothing: a new one starts by sending the whole graph. Not thread-safe.
 */
public final class Pacer {
  /** Below this, sending the graph to a second worker costs more than it saves. */
  private static final int SMALL_GRAPH = 500;

  /** An epoch that is cut this soon after a receipt has events that waited for it. */
  private static final long BACK_TO_BACK_NANOS = 50_000_000;

  private final String graph;
  private final int mostWorkers;
  private final @Nullable Budget budget;

  // Starting from the time keeps an earlier pacer's receipts from passing for ours.
  private long serial = System.currentTimeMillis() << 16;
  private long base = Epoch.NO_BASE;
  private int workers = 1;
  private @Nullable Cut repeat;
  private Receipt.Fate fate = Receipt.Fate.KEPT;
  private boolean flying;
  private boolean cancellable;
  private long sentNanos;
  private long landedNanos;

  /** A pacer that can give a graph up to {@code workers} shares. */
  public Pacer(String graph, Options options, int workers) {
    this.graph = graph;
    mostWorkers = workers;
    Duration maxDelay = options.maxDelay();
    budget = maxDelay == null ? null : new Budget(maxDelay, workers);
  }

  /** The epoch to send now, if any. Ask after events, and after each receipt. */
  public @Nullable Epoch next(Keeper keeper) {
    if (flying && !(cancellable && keeper.hasNews())) {
      return null;
    }
    if (repeat == null) {
      Cut cut = keeper.snapshot();
      if (cut.summary().cut() > 0) {
        workers = keeper.edges() < SMALL_GRAPH ? 1 : mostWorkers;
        return send(cut, false);
      }
    } else if (fate == Receipt.Fate.DRIFTED) {
      return send(repeat, false);
    }
    if (keeper.hasNews()) {
      Cut cut = keeper.cut();
      if (workers < mostWorkers && keeper.edges() >= SMALL_GRAPH) {
        workers = mostWorkers;
        cut = cut.delta().reset() ? cut : new Cut(cut.summary(), keeper.snapshot().delta());
      }
      return send(cut, false);
    }
    return repeat != null && fate == Receipt.Fate.PASSING ? send(repeat, true) : null;
  }

  /** Ends the epoch in flight. Any other receipt is ignored. */
  public void acknowledge(Receipt receipt) {
    if (!flying || receipt.serial() != serial) {
      return;
    }
    flying = false;
    fate = receipt.fate();
    landedNanos = System.nanoTime();
    if (fate != Receipt.Fate.PASSING) {
      base = fate == Receipt.Fate.KEPT ? serial : Epoch.NO_BASE;
    }
    if (budget != null && !cancellable) {
      budget.record(receipt.cost(), (landedNanos - sentNanos) / 1e6);
    }
  }

  /** Whether no epoch is in flight or owed. The keeper may have news all the same. */
  public boolean isIdle() {
    return !flying && fate == Receipt.Fate.KEPT;
  }

  /** The same cut again, as a difference from itself. */
  static Cut again(Cut cut) {
    int[] none = new int[0];
    Delta d = cut.delta();
    return new Cut(
        cut.summary(),
        new Delta(
            false, d.capacity(), d.scale(), none, new String[0], none, none, new long[0], none));
  }

  private Epoch send(Cut cut, boolean catchUp) {
    base = cut.delta().reset() ? Epoch.NO_BASE : base;
    repeat = again(cut);
    fate = Receipt.Fate.KEPT;
    flying = true;
    cancellable = catchUp;
    sentNanos = System.nanoTime();
    double limit =
        budget == null || catchUp
            ? Epoch.UNLIMITED
            : budget.next(sentNanos - landedNanos < BACK_TO_BACK_NANOS);
    return new Epoch(
        new Epoch.Header(graph, ++serial, base, workers, limit, catchUp, Instant.now()), cut);
  }
}
