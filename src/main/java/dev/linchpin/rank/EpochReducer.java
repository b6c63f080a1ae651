package dev.linchpin.rank;

import static java.util.Objects.requireNonNull;

import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.WhatIf;
import dev.linchpin.epoch.AckedState;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochAck;
import dev.linchpin.epoch.ShardResult;
import dev.linchpin.graph.DynamicGraph;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.graph.NodeOrEdge;
import dev.linchpin.keep.EpochSummary;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows one graph, gathers each epoch's shard results, adds them to the totals, and ranks. Epochs
 * must come in order; results may come at any time, even before their epoch. Not thread-safe.
 */
public final class EpochReducer {
  private final Options options;
  private final String settings;
  private final GraphReplica replica;
  private final ScoringContext context;
  private final RankingBuilder rankingBuilder;
  private final AckedState<ScoreTotals> sweepTotals = new AckedState<>();

  /** The results that wait for the rest of their epoch, by serial and then by shard. */
  private final TreeMap<Long, Map<Integer, ShardResult>> results = new TreeMap<>();

  private @Nullable Epoch open;
  private @Nullable ScoreTotals baseTotals;

  /** Under {@code maxDelay} these live on beside the exact totals, as the workers' pairs do. */
  private @Nullable ScoreTotals pairTotals;

  private long oldestWantedSerial;
  private PublishedRanks published;

  /**
   * The scores behind the last ranking, for as long as the replica is the graph that they score.
   */
  private @Nullable ScoreTable publishedScores;

  /** Made for the first what-if since the replica was reset. */
  private @Nullable StrandedNodes strandedNodes;

  /** An epoch whose delta waits for its results, so that questions can be answered meanwhile. */
  private @Nullable Epoch unapplied;

  /** A reducer with a replica of its own. */
  public EpochReducer(Options options, Set<String> watched, byte[] savedState) {
    this(options, watched, savedState, GraphReplica.empty(options));
  }

  /**
   * A reducer that waits for a whole graph.
   *
   * @param watched the nodes that a ranking lists even outside the top
   * @param savedState an earlier reducer's {@link #savedState}, or no bytes
   */
  public EpochReducer(
      Options options, Set<String> watched, byte[] savedState, GraphReplica replica) {
    this.options = options;
    this.replica = replica;
    settings = PublishedRanks.settingsOf(options);
    rankingBuilder = new RankingBuilder(options, watched, replica);
    published = PublishedRanks.of(savedState);
    context = ScoringContext.of(options, replica);
  }

  /**
   * Opens an epoch, in place of any that is still open. Ranks it if all its results are here,
   * unless it is a what-if.
   */
  public @Nullable RankedEpoch accept(Epoch epoch) {
    if (!epoch.cancellable()) {
      applyWaitingDelta();
      unapplied = epoch;
      if (!epoch.isSmallChangeTo(replica)) {
        // This takes a while, which is best spent while the workers compute.
        applyWaitingDelta();
      }
    }
    baseTotals = sweepTotals.baseOf(epoch);
    open = epoch;
    oldestWantedSerial = epoch.serial();
    results.headMap(oldestWantedSerial).clear();
    return rankIfComplete();
  }

  /** Takes a shard's result. Ranks the open epoch if that completes it, unless it is a what-if. */
  public @Nullable RankedEpoch accept(ShardResult result) {
    if (result.serial() >= oldestWantedSerial) {
      results
          .computeIfAbsent(result.serial(), serial -> new TreeMap<>())
          .put(result.shard(), result);
    }
    return rankIfComplete();
  }

  /** The open epoch if it is a what-if and all its results are here, and otherwise null. */
  public @Nullable Epoch computedWhatIf() {
    return open != null && open.hypothesis() != null && hasAllResults(open) ? open : null;
  }

  /**
   * Answers a what-if, at about the cost of ranking its changes. The real scores and the graph stay
   * as they are. It may be called again after {@code checkCancelled} has thrown.
   *
   * @return null if it is not the {@link #computedWhatIf}, as when a later epoch has replaced it
   */
  public @Nullable WhatIfOutcome answerWhatIf(Epoch epoch, Runnable checkCancelled) {
    if (!epoch.equals(computedWhatIf())) {
      return null;
    }
    if (strandedNodes == null) {
      strandedNodes = new StrandedNodes(replica);
    }
    List<ShardResult> shards = resultsOf(epoch);
    WhatIf answer =
        new WhatIfBuilder(epoch, requireNonNull(publishedScores), strandedNodes, checkCancelled)
            .build(shards, published.epoch());
    close(epoch);
    EpochAck.Disposition disposition =
        answer != null ? EpochAck.Disposition.KEPT : EpochAck.Disposition.DRIFTED;
    return new WhatIfOutcome(answer, ack(epoch, disposition, shards.get(0).plan()));
  }

  /** The scores behind the last ranking, or null while a large change is being ranked. */
  public @Nullable ScoreTable publishedScores() {
    return publishedScores;
  }

  /** The number of the last ranking. */
  public long publishedEpoch() {
    return published.epoch();
  }

  /** The graph of the latest epoch, but for a small change that is still being computed. */
  public DynamicGraph graph() {
    return replica.graph();
  }

  /** What to checkpoint: the last ranking's number and order. It changes only with a ranking. */
  public byte[] savedState() {
    return published.bytes();
  }

  private @Nullable RankedEpoch rankIfComplete() {
    Epoch epoch = open;
    if (epoch == null || epoch.hypothesis() != null || !hasAllResults(epoch)) {
      return null;
    }
    List<ShardResult> all = resultsOf(epoch);
    close(epoch);
    applyWaitingDelta();
    RankedEpoch ranked = rank(epoch, all);
    publishedScores = ranked.scores() != null ? ranked.scores() : publishedScores;
    return ranked;
  }

  private boolean hasAllResults(Epoch epoch) {
    return results.getOrDefault(epoch.serial(), Map.of()).size() >= epoch.shards();
  }

  private List<ShardResult> resultsOf(Epoch epoch) {
    List<ShardResult> shards = List.copyOf(requireNonNull(results.get(epoch.serial())).values());
    checkSamePlan(shards);
    return shards;
  }

  private void close(Epoch epoch) {
    results.remove(epoch.serial());
    open = null;
    oldestWantedSerial = epoch.serial() + 1;
  }

  /** A cancellable epoch never waits here: it repeats the graph, or takes its delta back. */
  private void applyWaitingDelta() {
    Epoch epoch = unapplied;
    if (epoch != null) {
      unapplied = null;
      publishedScores = null;
      strandedNodes = epoch.resetsGraph() ? null : strandedNodes;
      epoch.applyTo(replica);
    }
  }

  private RankedEpoch rank(Epoch epoch, List<ShardResult> shards) {
    ShardResult.PlanSummary plan = shards.get(0).plan();
    EpochSummary summary = epoch.summary();
    ScoreTotals totals = totalsFor(epoch, shards.get(0));
    if (!totals.add(shards)) {
      return new RankedEpoch(null, null, summary, ack(epoch, EpochAck.Disposition.DRIFTED, plan));
    }
    EpochAck ack =
        ack(
            epoch,
            plan.provisional() ? EpochAck.Disposition.PROVISIONAL : EpochAck.Disposition.KEPT,
            plan);

    // The same events come again after a restore, and in the catch-up after an estimate. They are
    // published again only if the scores have become exact, or the options have changed.
    boolean exact = totals.samples() == 0;
    boolean repeated = summary.sequence() <= published.sequence();
    if (repeated && (published.exact() || !exact) && settings.equals(published.settings())) {
      // The rules may have changed in a restart, so they get the scores behind what is published.
      return new RankedEpoch(null, plan.provisional() ? null : totals.scores(), summary, ack);
    }
    ScoreTable scores = totals.scores();
    Ranking ranking = rankingBuilder.build(epoch, scores, shards, published, repeated);
    List<NodeOrEdge> top =
        ranking.top().stream().map(entry -> new NodeOrEdge(entry.node(), entry.target())).toList();
    published = new PublishedRanks(ranking.epoch(), summary.sequence(), exact, settings, top);
    return new RankedEpoch(ranking, scores, summary, ack);
  }

  /** The totals that an epoch's results are to be added to. Later epochs will find them. */
  private ScoreTotals totalsFor(Epoch epoch, ShardResult shard) {
    ShardResult.PlanSummary plan = shard.plan();
    boolean ofPairs = shard.sums() instanceof ShardResult.PairDelta;
    ScoreTotals totals =
        plan.fromScratch()
            ? ScoreTotals.ofZeros(context, shard)
            : requireNonNull(ofPairs ? pairTotals : baseTotals);
    if (ofPairs) {
      pairTotals = totals;
    } else if (!plan.fromScratch() && (epoch.cancellable() || plan.provisional())) {
      // The next epoch may build on the base again.
      totals = totals.lastingCopy();
    }
    sweepTotals.setPending(epoch, ofPairs ? null : totals);
    return totals;
  }

  /** Shards of different plans would add up to wrong scores. */
  private static void checkSamePlan(List<ShardResult> shards) {
    ShardResult first = shards.get(0);
    for (ShardResult other : shards) {
      if (other.planHash() != first.planHash()) {
        throw new PlanMismatchException(
            ("workers %d and %d derived different plans (%s and %s) for one epoch, so their sums"
                    + " do not add up: run the same release of Linchpin on every TaskManager, with"
                    + " the same linchpin.* system properties")
                .formatted(
                    first.shard(),
                    other.shard(),
                    first.plan().strategy(),
                    other.plan().strategy()));
      }
    }
  }

  private static EpochAck ack(
      Epoch epoch, EpochAck.Disposition disposition, ShardResult.PlanSummary plan) {
    return new EpochAck(epoch.graph(), epoch.serial(), disposition, plan.cost());
  }
}
