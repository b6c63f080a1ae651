package dev.linchpin.epoch;

import dev.linchpin.Options;
import dev.linchpin.graph.Edits;
import dev.linchpin.graph.Graph;
import dev.linchpin.graph.Replica;
import dev.linchpin.keeper.Cut;
import dev.linchpin.keeper.Delta;
import dev.linchpin.keeper.Summary;
import java.time.Instant;

/** A cut, with the orders for computing it. It gets an epoch number only when it is published. */
public final class Epoch {
  /** The base of an epoch that starts from nothing. */
  static final long NO_BASE = 0;

  /** The budget of an epoch that may take as long as it needs. */
  static final double UNLIMITED = Double.POSITIVE_INFINITY;

  private final Header header;
  private final Cut cut;
  private volatile boolean cancelled;

  /**
   * Everything that a plan depends on besides the graph.
   *
   * @param graph the graph's name
   * @param serial rises with each epoch that is sent
   * @param base the serial of the epoch whose scores this one changes, which the reducer confirmed
   * @param workers how many shares the work has
   * @param budget the most that an exact plan may cost
   * @param cancellable whether this only repeats a published cut, so that another may replace it
   * @param started when it was cut
   */
  record Header(
      String graph,
      long serial,
      long base,
      int workers,
      double budget,
      boolean cancellable,
      Instant started) {}

  Epoch(Header header, Cut cut) {
    this.header = header;
    this.cut = cut;
  }

  /** A replica that the epochs of a graph with these options can be applied to. */
  static Replica newReplica(Options options) {
    return new Replica(
        Graph.empty(options.directed(), options.weighted(), options.countParallelEdges()));
  }

  /** The graph's name. */
  public String graph() {
    return header.graph();
  }

  /** Rises with each epoch that is sent for a graph. */
  public long serial() {
    return header.serial();
  }

  /** The reducer and the shares from 0 up to this must get the epoch. */
  public int workers() {
    return header.workers();
  }

  /** Whether a later epoch may be sent before this one is finished. */
  public boolean cancellable() {
    return header.cancellable();
  }

  /** What its ranking reports. */
  public Summary summary() {
    return cut.summary();
  }

  /** Stops the worker that computes this object. Any thread may call it. */
  public void cancel() {
    cancelled = true;
  }

  boolean cancelled() {
    return cancelled;
  }

  Header header() {
    return header;
  }

  Delta delta() {
    return cut.delta();
  }

  void applyTo(Replica replica) {
    Delta delta = cut.delta();
    Edits edits = new Edits(delta.sources(), delta.targets(), delta.lengths(), delta.copies());
    if (delta.reset()) {
      replica.reset(delta.capacity(), delta.scale(), edits);
    } else {
      replica.edit(delta.capacity(), edits);
    }
    for (int i = 0; i < delta.nodes().length; i++) {
      replica.rename(delta.nodes()[i], delta.names()[i]);
    }
  }
}
