package dev.linchpin.epoch;

import dev.linchpin.Options;
import dev.linchpin.graph.Replica;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows one graph, gathers each epoch's partial results, and ranks. Epochs must come in order;
 * partial results may come at any time, even before their epoch. Not thread-safe.
 */
public final class Reducer {
  private final Replica replica;
  private final Ranker ranker;
  private final TreeMap<Long, Map<Integer, Partial>> partials = new TreeMap<>();
  private @Nullable Epoch open;
  private long oldestWanted;

  /**
   * A reducer that waits for a whole graph.
   *
   * @param watched the nodes that a ranking lists even outside the top
   * @param memory an earlier reducer's {@link #memory}, or no bytes
   */
  public Reducer(Options options, Set<String> watched, byte[] memory) {
    replica = Epoch.newReplica(options);
    ranker = new Ranker(options, watched, replica, Published.of(memory));
  }

  /** Opens an epoch, in place of any that is still open. Returns its outcome if it is complete. */
  public @Nullable Outcome accept(Epoch epoch) {
    epoch.applyTo(replica);
    ranker.begin(epoch);
    open = epoch;
    oldestWanted = epoch.serial();
    partials.headMap(oldestWanted).clear();
    return finish();
  }

  /** Takes a share. Returns the open epoch's outcome if that completes it. */
  public @Nullable Outcome accept(Partial partial) {
    if (partial.serial() >= oldestWanted) {
      partials
          .computeIfAbsent(partial.serial(), serial -> new TreeMap<>())
          .put(partial.share(), partial);
    }
    return finish();
  }

  /** What to checkpoint: the last ranking's number and order. It changes only with a ranking. */
  public byte[] memory() {
    return ranker.published().bytes();
  }

  private @Nullable Outcome finish() {
    Epoch epoch = open;
    Map<Integer, Partial> shares = epoch == null ? null : partials.get(epoch.serial());
    if (epoch == null || shares == null || shares.size() < epoch.workers()) {
      return null;
    }
    List<Partial> complete = new ArrayList<>(shares.values());
    partials.remove(epoch.serial());
    open = null;
    oldestWanted = epoch.serial() + 1;
    return ranker.finish(epoch, complete);
  }
}
