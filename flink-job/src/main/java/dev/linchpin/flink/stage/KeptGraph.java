package dev.linchpin.flink.stage;

import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.Pacer;
import dev.linchpin.epoch.Receipt;
import dev.linchpin.flink.feedback.Address;
import dev.linchpin.flink.message.Batch;
import dev.linchpin.flink.message.Beat;
import dev.linchpin.flink.message.Refused;
import dev.linchpin.keeper.Keeper;
import java.io.IOException;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One graph in its keeper subtask: the engine's keeper, and when to cut it. */
final class KeptGraph {
  /** Edges that expire close together share an epoch. */
  private static final long EXPIRY_GRAIN_MILLIS = 20;

  private final String name;
  private final Keeper keeper;
  private final Pacer pacer;
  private final Backlog backlog;
  private final boolean wallClock;

  /** The frontier before the oldest event that is not cut yet. */
  private @Nullable Frontier uncut;

  /** The frontier before the oldest event that is cut, but whose final ranking is not out. */
  private @Nullable Frontier unranked;

  private long newsSince;
  private long serial;
  private long computingSince;
  private boolean passing;

  KeptGraph(String name, Keeper keeper, Stage stage, int workers, Frontier frontier) {
    this.name = name;
    this.keeper = keeper;
    pacer = new Pacer(name, stage.options(), workers);
    backlog = new Backlog(stage.options(), keeper.edges());
    wallClock = stage.wallClock();
    unranked = frontier;
    uncut = keeper.hasNews() ? frontier : null;
  }

  Keeper keeper() {
    return keeper;
  }

  void apply(Batch batch, Frontier frontier, Consumer<Refused> refusals) throws IOException {
    followClock(System.currentTimeMillis());
    long offset = batch.play(keeper::apply, refusals);
    if (!batch.topic().isEmpty()) {
      keeper.position(batch.topic() + "-" + batch.partition(), offset, batch.arrivedMillis());
    }
    if (uncut == null && keeper.hasNews()) {
      uncut = frontier;
    }
  }

  void acknowledge(Receipt receipt) {
    pacer.acknowledge(receipt);
    if (receipt.serial() == serial) {
      computingSince = 0;
    }
  }

  /** The epoch that should start now, if any. */
  @Nullable Epoch next(long now, boolean lagging) {
    followClock(now);
    backlog.observe(now, keeper.edges(), lagging);
    boolean news = keeper.hasNews();
    newsSince = !news ? 0 : newsSince == 0 ? now : newsSince;
    boolean held = news && backlog.holds(now - newsSince, keeper.nodes(), keeper.edges());
    Epoch epoch = held ? null : pacer.next(keeper);
    if (epoch != null) {
      if (news && !keeper.hasNews()) {
        unranked = unranked != null && computingSince != 0 ? unranked : uncut;
        uncut = null;
        newsSince = 0;
        backlog.cut(keeper.edges());
      }
      serial = epoch.serial();
      computingSince = now;
      passing = backlog.active() || keeper.hasNews();
    } else if (isIdle()) {
      unranked = null;
      passing &= backlog.active();
    }
    return epoch;
  }

  /** When {@link #next} should be called, even if nothing happens. */
  long wakeAt(long now) {
    long wake = backlog.active() ? now + Backlog.PERIOD_MILLIS : Long.MAX_VALUE;
    Instant expiry = wallClock ? keeper.nextExpiry() : null;
    return expiry == null
        ? wake
        : Math.min(wake, Math.max(expiry.toEpochMilli(), now + EXPIRY_GRAIN_MILLIS));
  }

  /** Whether the last ranking is out, and no other is due. */
  boolean isIdle() {
    return pacer.isIdle() && !keeper.hasNews();
  }

  /** The frontier up to which every event is ranked, or null if all are. */
  @Nullable Frontier settled() {
    return unranked == null ? uncut : unranked;
  }

  /** Whether the latest epoch is a passing state of a backlog. */
  boolean isPassing() {
    return passing;
  }

  private void followClock(long now) {
    if (wallClock) {
      keeper.advance(Instant.ofEpochMilli(now));
    }
  }

  Beat beat(Address address) {
    return new Beat(name, address, keeper.events(), keeper.dropped(), computingSince, passing);
  }
}
