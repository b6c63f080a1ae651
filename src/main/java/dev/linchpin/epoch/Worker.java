package dev.linchpin.epoch;

import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.graph.Replica;
import dev.linchpin.kernel.Kernel;
import dev.linchpin.plan.Basis;
import dev.linchpin.plan.Plan;
import dev.linchpin.plan.Planner;
import java.util.concurrent.CancellationException;

/** Follows one graph, and computes one share of each epoch. O(n + m) memory. Not thread-safe. */
public final class Worker {
  private final Replica replica;
  private final Planner planner;
  private final Lineage<Basis> lineage = new Lineage<>();
  private final Kernel kernel = newKernel(Runtime.getRuntime().availableProcessors());

  /** A worker that waits for a whole graph. */
  public Worker(Options options) {
    replica = Epoch.newReplica(options);
    planner = new Planner(options);
  }

  /** A kernel that leaves most of the heap to the graph, even with this many others beside it. */
  static Kernel newKernel(int threads) {
    return new Kernel(Runtime.getRuntime().maxMemory() / 5 / threads);
  }

  /**
   * Computes a share. Every epoch of the graph must be passed in, in order, even a cancelled one.
   *
   * @throws CancellationException if the epoch is cancelled or the thread interrupted; the worker
   *     can go on with the next epoch
   */
  public Partial compute(Epoch epoch, int share, Progress progress) {
    epoch.applyTo(replica);
    Basis base = lineage.baseOf(epoch);
    Runnable pulse = Share.pulse(epoch);
    pulse.run();
    Plan plan = planner.plan(replica, base, epoch.header().budget(), pulse);
    lineage.offer(epoch, plan.basis());
    return new Share(epoch, plan, share, epoch.workers(), kernel)
        .compute(replica.graph(), progress);
  }
}
