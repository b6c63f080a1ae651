package dev.linchpin.epoch;

import dev.linchpin.Algorithm;
import dev.linchpin.Mode;
import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.algebraic.Algebraic;
import dev.linchpin.graph.Replica;
import dev.linchpin.keeper.Cut;
import dev.linchpin.keeper.Keeper;
import dev.linchpin.plan.Basis;
import dev.linchpin.plan.Plan;
import dev.linchpin.plan.Planner;
import java.time.Instant;
import java.util.List;
import java.util.Set;

/** Keeper, workers and reducer of one graph in one process, on one replica. Not thread-safe. */
public final class Loop {
  private final String graph;
  private final Options options;
  private final Keeper keeper;
  private final Replica replica;
  private final Planner planner;
  private final Crew crew;
  private final Ranker ranker;
  private final Lineage<Basis> lineage = new Lineage<>();
  private long serial;
  private long base = Epoch.NO_BASE;

  /** An empty graph, whose rankings list the {@code watched} nodes even outside the top. */
  public Loop(String graph, Options options, Set<String> watched) {
    this(graph, options, watched, new Keeper(options));
  }

  /** The same around a new keeper, which may share its room with those of other graphs. */
  public Loop(String graph, Options options, Set<String> watched, Keeper keeper) {
    this.graph = graph;
    this.options = options;
    this.keeper = keeper;
    replica = Epoch.newReplica(options);
    planner = new Planner(options);
    crew = new Crew(options.threads());
    ranker = new Ranker(options, watched, replica, Published.NOTHING);
  }

  /** Where events go. */
  public Keeper keeper() {
    return keeper;
  }

  /** Cuts, computes and ranks one epoch. The outcome always has a ranking and standings. */
  public Outcome step(Progress progress) {
    Instant started = Instant.now();
    Cut cut = keeper.cut();
    Outcome outcome = compute(cut, started, progress);
    return outcome.receipt().fate() == Receipt.Fate.DRIFTED
        ? compute(Pacer.again(cut), started, progress)
        : outcome;
  }

  private Outcome compute(Cut cut, Instant started, Progress progress) {
    long from = cut.delta().reset() ? Epoch.NO_BASE : base;
    Epoch epoch =
        new Epoch(new Epoch.Header(graph, ++serial, from, 1, Epoch.UNLIMITED, false, started), cut);
    epoch.applyTo(replica);
    ranker.begin(epoch);
    Basis basis = lineage.baseOf(epoch);
    base = from;
    List<Partial> partials;
    if (options.algorithm() == Algorithm.AUTO) {
      Plan plan = planner.plan(replica, basis, Epoch.UNLIMITED, Share.pulse(epoch));
      lineage.offer(epoch, plan.basis());
      partials =
          dense(plan)
              ? List.of(Solvers.solve(Algorithm.ALGEBRAIC, epoch, replica, options, progress))
              : crew.compute(epoch, plan, replica.graph(), progress);
    } else {
      lineage.offer(epoch, null);
      partials = List.of(Solvers.solve(options.algorithm(), epoch, replica, options, progress));
    }
    Outcome outcome = ranker.finish(epoch, partials);
    base = outcome.receipt().fate() == Receipt.Fate.KEPT ? serial : Epoch.NO_BASE;
    return outcome;
  }

  /** Whether matrices should stand in for a plan's sweeps. Its basis serves later epochs still. */
  private boolean dense(Plan plan) {
    return plan.fresh()
        && plan.measure().plain()
        && options.mode() == Mode.BLOCKS
        && Algebraic.beatsSweeps(replica.graph());
  }
}
