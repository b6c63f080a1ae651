package dev.linchpin.rank;

import static java.util.Objects.requireNonNull;

import dev.linchpin.Event;
import dev.linchpin.WhatIf;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.graph.GraphChanges;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.graph.search.BypassSearch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nodes that a what-if takes out of the largest strong component.
 *
 * <p>A node by itself is no component, so one that loses its last edge is stranded. Of components
 * of one size, the largest is the one with most of the earlier largest, and then the one with the
 * first of those names.
 *
 * <p>The first what-if that needs the real component labels the whole graph. Later ones {@linkplain
 * ComponentRepair repair} it, so real epochs never work on it.
 */
final class StrandedNodes {
  static final WhatIf.Stranded NONE = new WhatIf.Stranded(0, List.of());

  private static final int MAX_NAMED = 100;

  /** One search for a way round an edge may cover much of the graph, so only a few are tried. */
  private static final int MAX_BYPASS_SEARCHES = 4;

  private final GraphReplica replica;

  private final BypassSearch bypass;
  private final ComponentRepair.Workspace workspace;

  /** The real graph's largest component, as of {@link #version}. */
  private @Nullable LargestComponent real;

  private long version;

  /** Serves a replica until that is reset, which replaces its graph. */
  StrandedNodes(GraphReplica replica) {
    this.replica = replica;
    bypass = new BypassSearch(replica.graph());
    workspace = new ComponentRepair.Workspace(replica.graph());
  }

  /**
   * True if the ends of each edge that came or went are joined by edges that did neither, so that
   * no node is stranded. False says nothing. The replica has the changes.
   */
  boolean keepsReachability(GraphChanges changes, Runnable checkCancelled) {
    EdgeEdits edits = changes.edits();
    IntArrayList cameOrWent = new IntArrayList();
    bypass.allowAllEdges();
    for (int i = 0; i < edits.count() && cameOrWent.size() <= MAX_BYPASS_SEARCHES; i++) {
      if (edits.length(i) == 0 || changes.undo().length(i) == 0) {
        cameOrWent.add(i);
        bypass.avoid(edits.source(i), edits.target(i));
      }
    }
    return cameOrWent.size() <= MAX_BYPASS_SEARCHES
        && cameOrWent
            .intStream()
            .allMatch(i -> bypass.exists(edits.source(i), edits.target(i), checkCancelled));
  }

  /** The nodes that a what-if strands. The replica is the real graph, before and afterwards. */
  WhatIf.Stranded find(Epoch whatIf, Runnable checkCancelled) {
    List<Event> events = requireNonNull(whatIf.hypothesis()).changes();
    if (events.stream().anyMatch(event -> event.op() == Event.Op.CLEAR)) {
      return NONE;
    }
    LargestComponent before = realComponent(checkCancelled);
    if (before.size() == 0) {
      return NONE;
    }
    LargestComponent after =
        whatIf.whileAppliedTo(
            replica, changes -> follow(before, changes, before.members()::get, checkCancelled));
    BitSet outside = (BitSet) before.members().clone();
    outside.andNot(after.members());
    return name(outside, events, checkCancelled);
  }

  private LargestComponent realComponent(Runnable checkCancelled) {
    LargestComponent known = real;
    if (known == null || version != replica.version()) {
      GraphChanges changes = known == null ? null : replica.changesSince(version);
      known = follow(known, changes, node -> true, checkCancelled);
      real = known;
      version = replica.version();
    }
    return known;
  }

  private LargestComponent follow(
      @Nullable LargestComponent before,
      @Nullable GraphChanges changes,
      IntPredicate preferred,
      Runnable checkCancelled) {
    LargestComponent repaired =
        before == null || changes == null
            ? null
            : new ComponentRepair(before, workspace, checkCancelled).after(changes);
    return repaired != null ? repaired : LargestComponent.find(replica, preferred, checkCancelled);
  }

  /** Counts some nodes, apart from those that the events remove, and names the first. */
  private WhatIf.Stranded name(BitSet nodes, List<Event> events, Runnable checkCancelled) {
    Set<String> removed =
        events.stream()
            .filter(event -> event.op() == Event.Op.DELETE_NODE)
            .map(event -> requireNonNull(event.source()))
            .collect(Collectors.toSet());
    TreeSet<String> first = new TreeSet<>(TieRule::compareNames);
    int count = 0;
    for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
      checkCancelled.run();
      String name = requireNonNull(replica.name(node));
      if (!removed.contains(name)) {
        count++;
        first.add(name);
        if (first.size() > MAX_NAMED) {
          first.pollLast();
        }
      }
    }
    return new WhatIf.Stranded(count, List.copyOf(first));
  }
}
