package dev.linchpin.local;

import static java.util.Objects.requireNonNull;

import dev.linchpin.Algorithm;
import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.Mode;
import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.WhatIf;
import dev.linchpin.demand.PairCounts;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochScheduler;
import dev.linchpin.epoch.HypotheticalChanges;
import dev.linchpin.epoch.ShardResult;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.keep.GraphDelta;
import dev.linchpin.keep.GraphKeeper;
import dev.linchpin.papers.algebraic.AlgebraicBetweenness;
import dev.linchpin.plan.CostModel;
import dev.linchpin.plan.Plan;
import dev.linchpin.rank.EpochReducer;
import dev.linchpin.rank.RankedEpoch;
import dev.linchpin.worker.EpochWorker;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs one graph's epochs in this process. It drives the same scheduler, worker and reducer as the
 * Flink operators do, by direct calls, and lets them share one replica. Not thread-safe.
 */
public final class LocalPipeline {

  private final Options options;
  private final GraphKeeper keeper;
  private final GraphReplica replica;
  private final EpochScheduler scheduler;
  private final EpochWorker worker;
  private final EpochReducer reducer;

  /** An empty graph, whose rankings list the {@code watched} nodes even outside the top. */
  public LocalPipeline(String graph, Options options, Set<String> watched) {
    this(graph, options, watched, new GraphKeeper(options));
  }

  /** The same around a new keeper, which may share its memory quota with those of other graphs. */
  public LocalPipeline(String graph, Options options, Set<String> watched, GraphKeeper keeper) {
    this.options = options;
    this.keeper = keeper;
    replica = GraphReplica.empty(options);
    // The caller waits for each ranking, so there is no delay to keep.
    scheduler = new EpochScheduler(graph, null, 1);
    worker = new EpochWorker(options, replica, options.threads(), options.threads());
    reducer = new EpochReducer(options, watched, new byte[0], replica);
  }

  /**
   * A pipeline that takes this one's graph over, and ranks it under other options, from epoch 1.
   * They must agree with these on what the graph is.
   */
  public LocalPipeline handOver(String graph, Options other) {
    LocalPipeline next = new LocalPipeline(graph, other, Set.of(), keeper);
    next.scheduler.startOver();
    return next;
  }

  /** Where events go. */
  public GraphKeeper keeper() {
    return keeper;
  }

  /** Ranks the events so far, even if there are none. The result has a ranking and scores. */
  public RankedEpoch rankNextEpoch(Progress progress) {
    return rankNextEpoch(progress, seconds -> {});
  }

  /** The same, where {@code forecast} is told before any sweep about how many seconds they take. */
  public RankedEpoch rankNextEpoch(Progress progress, DoubleConsumer forecast) {
    RankedEpoch ranked = run(scheduler.start(keeper), progress, forecast);
    // An epoch whose totals have drifted is owed once more, from scratch.
    return scheduler.isIdle()
        ? ranked
        : run(requireNonNull(scheduler.next(keeper)), progress, forecast);
  }

  /**
   * How the graph of the last ranking would rank after some events. The graph that they name is not
   * checked.
   *
   * @throws BadEventException if an event would be refused, or removes what does not exist
   * @throws IllegalStateException if some events are not ranked yet
   */
  public WhatIf whatIf(List<Event> changes, Progress progress) {
    if (!scheduler.allowsWhatIf(keeper)) {
      throw new IllegalStateException("some events are not ranked yet: call apply first");
    }
    GraphDelta delta = keeper.whatIf(changes, Integer.MAX_VALUE, () -> {});
    WhatIf answer = answer(new HypotheticalChanges(changes, false), delta, progress);
    return answer != null
        ? answer
        : requireNonNull(answer(new HypotheticalChanges(changes, true), delta, progress));
  }

  /** Null if the totals have drifted. A failure leaves the real state as it was. */
  private @Nullable WhatIf answer(
      HypotheticalChanges hypothesis, GraphDelta delta, Progress progress) {
    Epoch epoch = scheduler.whatIf(keeper, hypothesis, delta);
    reducer.accept(epoch);
    reducer.accept(compute(epoch, progress, seconds -> {}));
    return requireNonNull(reducer.answerWhatIf(epoch, () -> {})).answer();
  }

  private RankedEpoch run(Epoch epoch, Progress progress, DoubleConsumer forecast) {
    try {
      reducer.accept(epoch);
      RankedEpoch ranked = requireNonNull(reducer.accept(compute(epoch, progress, forecast)));
      scheduler.acknowledge(ranked.ack());
      return ranked;
    } catch (RuntimeException | Error e) {
      // The replica or the totals may be half edited.
      scheduler.startOver();
      throw e;
    }
  }

  private ShardResult compute(Epoch epoch, Progress progress, DoubleConsumer forecast) {
    if (options.algorithm() != Algorithm.AUTO && epoch.hypothesis() != null) {
      return epoch.whileAppliedTo(
          replica, changes -> WholeGraphAlgorithms.solve(epoch, replica, options, progress));
    }
    if (options.algorithm() != Algorithm.AUTO) {
      epoch.applyTo(replica);
      return WholeGraphAlgorithms.solve(epoch, replica, options, progress);
    }
    return worker.compute(
        epoch,
        0,
        progress,
        plan -> {
          ShardResult byMatrices = byMatricesIfFaster(epoch, plan, progress);
          if (byMatrices == null) {
            int threads = Math.min(options.threads(), Runtime.getRuntime().availableProcessors());
            forecast.accept(CostModel.seconds(plan) / threads);
          }
          return byMatrices;
        });
  }

  /** Matrices give the same totals as the plan's sweeps, so later epochs can still build on it. */
  private @Nullable ShardResult byMatricesIfFaster(Epoch epoch, Plan plan, Progress progress) {
    boolean faster =
        plan.fromScratch()
            && plan.measure().isPlainBetweenness()
            && PairCounts.of(options).countsEveryPair()
            && options.mode() == Mode.BLOCKS
            && AlgebraicBetweenness.isFasterThanSweeps(replica.snapshot());
    return faster ? WholeGraphAlgorithms.solve(epoch, replica, options, progress) : null;
  }
}
