package dev.linchpin.rank;

import dev.linchpin.Change;
import dev.linchpin.Metric;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.ShardResult;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.graph.NodeOrEdge;
import dev.linchpin.keep.EpochSummary;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes the ranking record of an epoch, from its scores. */
final class RankingBuilder {
  private static final int MAX_LISTED_CHANGES = 20;

  /** A ranking lists the links among this many of its best nodes, for the dashboard's picture. */
  private static final int MAX_LINKED_NODES = 50;

  private final Options options;
  private final Set<String> watched;
  private final GraphReplica replica;

  RankingBuilder(Options options, Set<String> watched, GraphReplica replica) {
    this.options = options;
    this.watched = Set.copyOf(watched);
    this.replica = replica;
  }

  /**
   * The ranking that follows {@code previous}.
   *
   * @param repeated whether the epoch's events were ranked before, so that it changed nothing
   */
  Ranking build(
      Epoch epoch,
      ScoreTable scores,
      List<ShardResult> shards,
      PublishedRanks previous,
      boolean repeated) {
    Map<NodeOrEdge, Integer> previousRanks = new HashMap<>();
    previous.top().forEach(entry -> previousRanks.put(entry, previousRanks.size() + 1));
    int[] best = scores.top(options.top());
    List<Ranking.Entry> top = new ArrayList<>();
    for (int item : best) {
      top.add(entry(scores, item, top.size() + 1, previousRanks));
    }
    List<Ranking.Entry> watchedOutsideTop = new ArrayList<>();
    for (String node : watched) {
      int item = scores.findItem(node);
      int rank = item < 0 ? 0 : scores.rank(item);
      if (rank > best.length) {
        watchedOutsideTop.add(entry(scores, item, rank, previousRanks));
      }
    }
    watchedOutsideTop.sort(Comparator.comparingInt(Ranking.Entry::rank));

    EpochSummary summary = epoch.summary();
    int samples = scores.samples();
    List<Change> changes = repeated ? List.of() : summary.changes();
    return new Ranking(
        epoch.graph(),
        previous.epoch() + 1,
        summary.events(),
        summary.time(),
        options.metric(),
        samples == 0,
        samples == 0 ? null : samples,
        summary.rounded(),
        replica.nodeCount(),
        replica.graph().edgeCount(),
        options.metric() == Metric.BETWEENNESS ? scores.centralization() : null,
        Collections.unmodifiableList(top),
        Collections.unmodifiableList(watchedOutsideTop),
        linksAmong(best, scores.items()),
        List.copyOf(changes.subList(0, Math.min(MAX_LISTED_CHANGES, changes.size()))),
        repeated ? 0 : summary.changeCount(),
        summary.offsets(),
        work(epoch, shards, repeated));
  }

  private static Ranking.Entry entry(
      ScoreTable scores, int item, int rank, Map<NodeOrEdge, Integer> previousRanks) {
    Integer previous = previousRanks.get(new NodeOrEdge(scores.node(item), scores.target(item)));
    return scores.entry(item, rank, previous);
  }

  private List<Ranking.Link> linksAmong(int[] best, RankedItems items) {
    IntLinkedOpenHashSet distinct = new IntLinkedOpenHashSet();
    for (int i = 0; i < best.length && distinct.size() < MAX_LINKED_NODES; i++) {
      distinct.add(items.firstNode(best[i]));
      distinct.add(items.lastNode(best[i]));
    }
    int[] nodes = distinct.toIntArray();
    List<Ranking.Link> links = new ArrayList<>();
    for (int i = 0; i < nodes.length; i++) {
      for (int j = options.directed() ? 0 : i + 1; j < nodes.length; j++) {
        if (replica.graph().out().find(nodes[i], nodes[j]) >= 0) {
          links.add(new Ranking.Link(items.name(nodes[i]), items.name(nodes[j])));
        }
      }
    }
    return Collections.unmodifiableList(links);
  }

  private static Ranking.Work work(Epoch epoch, List<ShardResult> shards, boolean repeated) {
    long sources = 0;
    Map<String, Long> counts = new LinkedHashMap<>();
    for (ShardResult shard : shards) {
      sources += shard.sources();
      shard.counts().forEach((name, count) -> counts.merge(name, count, Long::sum));
    }
    Instant now = Instant.now();
    long arrived = epoch.summary().oldestArrivalMillis();
    return new Ranking.Work(
        shards.get(0).plan().strategy(),
        sources,
        millisBetween(epoch.header().started(), now),
        arrived == 0 || repeated ? null : millisBetween(Instant.ofEpochMilli(arrived), now),
        Collections.unmodifiableMap(counts));
  }

  /** Rounded to microseconds, and never negative, though the two clocks may be different ones. */
  private static double millisBetween(Instant from, Instant to) {
    Duration span = Duration.between(from, to);
    return Math.max(0, Math.rint(span.getSeconds() * 1e6 + span.getNano() / 1e3) / 1e3);
  }
}
