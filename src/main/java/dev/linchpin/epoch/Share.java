package dev.linchpin.epoch;

import dev.linchpin.Progress;
import dev.linchpin.graph.Graph;
import dev.linchpin.kernel.Kernel;
import dev.linchpin.kernel.Sweep;
import dev.linchpin.kernel.Tally;
import dev.linchpin.plan.Plan;
import dev.linchpin.plan.Planner;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;

/**
 * One worker's part of a plan. Each group of sources goes to the share with the least work so far,
 * so small blocks and the inside of a large one spread alike, and every worker deals the same.
 */
final class Share {
  private static final boolean COUNT_BYTES = Boolean.getBoolean("linchpin.count");

  private final Epoch epoch;
  private final Plan plan;
  private final int index;
  private final double[] loads;
  private final Kernel kernel;
  private long sources;

  Share(Epoch epoch, Plan plan, int index, int shares, Kernel kernel) {
    this.epoch = epoch;
    this.plan = plan;
    this.index = index;
    this.loads = new double[shares];
    this.kernel = kernel;
  }

  /** What long work runs now and then, to stop when it is no longer wanted. */
  static Runnable pulse(Epoch epoch) {
    return () -> {
      if (epoch.cancelled() || Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the epoch was cancelled");
      }
    };
  }

  Partial compute(Graph graph, Progress progress) {
    double cost = plan.cost();
    long bytes = kernel.rowBytes();
    Channels channels = new Channels(plan, graph);
    try {
      channels.add(sweep(plan.gains(), cost, progress), 1);
      if (!plan.losses().isEmpty()) {
        channels.add(sweep(plan.losses(), cost, progress), -1);
      }
    } finally {
      kernel.release();
    }
    if (index == 0) {
      channels.addConstants();
    }
    Partial.Method method =
        new Partial.Method(
            plan.strategy(),
            plan.fresh(),
            plan.basis() != null,
            plan.sample().length > 0 ? Planner.SAMPLE_COST * cost : cost,
            plan.sample(),
            graph.directed() && plan.measure().scaled());
    Map<String, Long> counts =
        COUNT_BYTES ? Map.of("row_bytes", kernel.rowBytes() - bytes) : Map.of();
    return new Partial(
        epoch.graph(), epoch.serial(), index, method, channels.sums(), sources, counts);
  }

  private Tally sweep(List<Sweep> sweeps, double cost, Progress progress) {
    Tally tally = new Tally(plan.measure(), plan.nodes().length);
    Runnable pulse = pulse(epoch);
    for (Sweep sweep : sweeps) {
      double each = Plan.sourceCost(sweep.graph(), sweep.from(), sweep.to(), plan.measure());
      for (int first = 0; first < sweep.sources().length; first += Kernel.GROUP) {
        int end = Math.min(first + Kernel.GROUP, sweep.sources().length);
        int share = lightest();
        loads[share] += each * (end - first);
        if (share == index) {
          pulse.run();
          kernel.sweep(sweep, first, end, tally, pulse);
          sources += end - first;
          progress.at(Math.min(1, loads[share] * loads.length / cost));
        }
      }
    }
    return tally;
  }

  private int lightest() {
    int lightest = 0;
    for (int share = 1; share < loads.length; share++) {
      lightest = loads[share] < loads[lightest] ? share : lightest;
    }
    return lightest;
  }
}
