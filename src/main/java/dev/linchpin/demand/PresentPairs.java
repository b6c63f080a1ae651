package dev.linchpin.demand;

import dev.linchpin.graph.GraphChanges;
import dev.linchpin.graph.GraphReplica;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The counted pairs whose two ends are both in one graph. Its sums depend only on the set of names.
 * An epoch in which a listed node comes or goes costs all listed nodes, or all trips; any other
 * costs its own changes. Not thread-safe.
 */
public final class PresentPairs {
  private static final long NO_VERSION = -1;

  private final PairCounts counts;
  private final GraphReplica replica;
  private final BitSet presentIds = new BitSet();
  private final Int2IntOpenHashMap nodeOfId = new Int2IntOpenHashMap();
  private long version = NO_VERSION;
  private int unlistedNodes;

  // Over the listed nodes that are present: the sums of their weights, or of their trips.
  private PairCountSum listedSum = PairCountSum.of(0, 0, 0);
  private double tripCount;

  /** The same sums, with 1 for each weight above 0. */
  private PairCountSum listedCount = listedSum;

  private int listedAtBothEnds;

  /** Takes back what was followed of a temporary edit, from which no later change is known. */
  private @Nullable Runnable undoTemporaryEdit;

  /** Call {@link #follow} before any question. */
  public PresentPairs(PairCounts counts, GraphReplica replica) {
    this.counts = counts;
    this.replica = replica;
  }

  /** Catches up with the replica. */
  public void follow() {
    if (version == replica.version()) {
      return;
    }
    if (undoTemporaryEdit != null) {
      undoTemporaryEdit.run();
    }
    GraphChanges changes = version == NO_VERSION ? null : replica.changesSince(version);
    undoTemporaryEdit = changes != null && replica.isTemporarilyEdited() ? undoOf(changes) : null;
    version = replica.version();
    boolean changed = changes == null;
    if (changes == null) {
      presentIds.clear();
      nodeOfId.clear();
      IntStream.range(0, replica.nodeBound()).forEach(this::addIfListed);
    } else {
      for (String oldName : changes.oldNames()) {
        changed |= removeIfListed(oldName);
      }
      for (int node : changes.renamedNodes()) {
        changed |= addIfListed(node);
      }
    }
    unlistedNodes = replica.nodeCount() - nodeOfId.size();
    if (changed) {
      listedSum = sumOfListed(PairCounts.UNLISTED);
      countListed();
    }
  }

  /** The action that restores the present state, once these changes have been followed. */
  private Runnable undoOf(GraphChanges changes) {
    long oldVersion = version;
    PairCountSum oldSum = listedSum;
    PairCountSum oldCount = listedCount;
    double oldTripCount = tripCount;
    int oldAtBothEnds = listedAtBothEnds;
    int[] nodes = changes.renamedNodes();
    List<@Nullable String> newNames = IntStream.of(nodes).mapToObj(replica::name).toList();
    return () -> {
      newNames.forEach(this::removeIfListed);
      for (int i = 0; i < nodes.length; i++) {
        addIfListed(nodes[i], changes.oldNames()[i]);
      }
      version = oldVersion;
      listedSum = oldSum;
      listedCount = oldCount;
      tripCount = oldTripCount;
      listedAtBothEnds = oldAtBothEnds;
    };
  }

  /** The number of a listed node, or -1 if it is absent. */
  public int nodeOf(int id) {
    return nodeOfId.getOrDefault(id, -1);
  }

  public int absentCount() {
    return counts.listedCount() - nodeOfId.size();
  }

  /** The first few listed nodes that are absent, in the order of their names. */
  public List<String> absentNames(int limit) {
    return IntStream.iterate(
            presentIds.nextClearBit(0),
            id -> id < counts.listedCount(),
            id -> presentIds.nextClearBit(id + 1))
        .limit(limit)
        .mapToObj(counts::name)
        .toList();
  }

  /** What all pairs count together, which is the most that an edge could score. */
  public double total() {
    return orderedPairWeight() * listedSum.plus(sumOfUnlisted(unlistedNodes)).pairs();
  }

  /** What the pairs count that neither start nor end at a node: the most that it could score. */
  public double totalWithout(int node) {
    int id = counts.idOf(replica.name(node));
    PairCountSum all = listedSum.plus(sumOfUnlisted(unlistedNodes));
    double own;
    double subtracted;
    if (counts.hasTrips()) {
      own = id == PairCounts.UNLISTED ? 0 : sumOfTrips(id, false, id) + sumOfTrips(id, true, id);
      subtracted = own;
    } else {
      double asSource = counts.sources().weight(id);
      double asTarget = counts.targets().weight(id);
      subtracted = asSource * all.targets() + asTarget * all.sources();
      own = subtracted - 2 * asSource * asTarget;
    }
    if (subtracted <= all.pairs() / 2) {
      return orderedPairWeight() * (all.pairs() - own);
    }
    // The difference could lose all precision. Only a few nodes can have so large a part.
    PairCountSum others =
        id == PairCounts.UNLISTED
            ? listedSum.plus(sumOfUnlisted(unlistedNodes - 1))
            : sumOfListed(id).plus(sumOfUnlisted(unlistedNodes));
    return orderedPairWeight() * others.pairs();
  }

  /** How many pairs count at all. Without directions, (s, t) and (t, s) are one pair. */
  public double distinctPairs() {
    if (counts.hasTrips()) {
      return tripCount;
    }
    PairCountSum unlisted = sumOfUnlisted(unlistedNodes);
    double both = listedAtBothEnds + Math.min(unlisted.sources(), unlisted.targets());
    double mutual = replica.graph().directed() ? 0 : both * (both - 1) / 2;
    return listedCount.plus(unlisted).pairs() - mutual;
  }

  private double orderedPairWeight() {
    return counts.orderedPairWeight(replica.graph().directed());
  }

  private boolean addIfListed(int node) {
    return addIfListed(node, replica.name(node));
  }

  private boolean addIfListed(int node, @Nullable String name) {
    int id = counts.idOf(name);
    if (id != PairCounts.UNLISTED) {
      presentIds.set(id);
      nodeOfId.put(id, node);
    }
    return id != PairCounts.UNLISTED;
  }

  private boolean removeIfListed(@Nullable String name) {
    int id = counts.idOf(name);
    if (id != PairCounts.UNLISTED) {
      presentIds.clear(id);
      nodeOfId.remove(id);
    }
    return id != PairCounts.UNLISTED;
  }

  private PairCountSum sumOfUnlisted(int nodes) {
    return counts.hasTrips() ? PairCountSum.of(0, 0, 0) : sumOfWeights(PairCounts.UNLISTED, nodes);
  }

  private PairCountSum sumOfWeights(int id, int nodes) {
    return PairCountSum.of(counts.sources().weight(id), counts.targets().weight(id), nodes);
  }

  private PairCountSum sumOfListed(int excludedId) {
    PairCountSum sum = PairCountSum.of(0, 0, 0);
    for (int id = presentIds.nextSetBit(0); id >= 0; id = presentIds.nextSetBit(id + 1)) {
      if (id != excludedId) {
        sum =
            sum.plus(
                counts.hasTrips()
                    ? new PairCountSum(0, 0, sumOfTrips(id, false, excludedId))
                    : sumOfWeights(id, 1));
      }
    }
    return sum;
  }

  private double sumOfTrips(int id, boolean reversed, int excludedId) {
    TripMatrix trips = counts.trips(reversed);
    double sum = 0;
    for (int trip = trips.start(id); trip < trips.end(id); trip++) {
      int farEnd = trips.farEnds()[trip];
      sum += presentIds.get(farEnd) && farEnd != excludedId ? trips.amounts()[trip] : 0;
    }
    return sum;
  }

  private void countListed() {
    tripCount = 0;
    listedCount = PairCountSum.of(0, 0, 0);
    listedAtBothEnds = 0;
    for (int id = presentIds.nextSetBit(0); id >= 0; id = presentIds.nextSetBit(id + 1)) {
      if (counts.hasTrips()) {
        countTrips(id);
      } else {
        double isSource = Math.signum(counts.sources().weight(id));
        double isTarget = Math.signum(counts.targets().weight(id));
        listedCount = listedCount.plus(PairCountSum.of(isSource, isTarget, 1));
        listedAtBothEnds += (int) (isSource * isTarget);
      }
    }
  }

  private void countTrips(int id) {
    TripMatrix trips = counts.trips(false);
    for (int trip = trips.start(id); trip < trips.end(id); trip++) {
      int target = trips.farEnds()[trip];
      boolean isReturn = !replica.graph().directed() && target < id && trips.contains(target, id);
      tripCount += presentIds.get(target) && !isReturn ? 1 : 0;
    }
  }
}
