package dev.linchpin.epoch;

import static java.util.Objects.requireNonNull;

import dev.linchpin.graph.GraphChanges;
import dev.linchpin.graph.GraphReplica;
import dev.linchpin.keep.EpochSummary;
import dev.linchpin.keep.GraphDelta;
import java.time.Instant;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The events of one graph that are ranked together, as the keeper sends them out. An epoch is known
 * by its serial; it gets the number that users see only if its ranking is published.
 */
public final class Epoch {
  /** The base of an epoch that starts from nothing. */
  static final long NO_BASE = 0;

  private final Header header;
  private final EpochSummary summary;
  private final GraphDelta delta;
  private final @Nullable HypotheticalChanges hypothesis;
  private volatile boolean cancelled;

  /**
   * Everything that a plan depends on besides the graph, so that all workers derive the same.
   *
   * @param graph the graph's name
   * @param serial rises with each epoch that is sent
   * @param base the serial of the acked epoch whose scores this one changes
   * @param shards how many workers share the work
   * @param maxPlanCost the most that an exact plan may cost before an estimate replaces it
   * @param cancellable whether another may replace it: it repeats a published epoch, or is a
   *     what-if
   * @param started when the keeper closed it
   */
  public record Header(
      String graph,
      long serial,
      long base,
      int shards,
      double maxPlanCost,
      boolean cancellable,
      Instant started) {}

  Epoch(
      Header header,
      EpochSummary summary,
      GraphDelta delta,
      @Nullable HypotheticalChanges hypothesis) {
    this.hypothesis = hypothesis;
    this.header = header;
    this.summary = summary;
    this.delta = delta;
  }

  public Header header() {
    return header;
  }

  public String graph() {
    return header.graph();
  }

  public long serial() {
    return header.serial();
  }

  public int shards() {
    return header.shards();
  }

  public boolean cancellable() {
    return header.cancellable();
  }

  public EpochSummary summary() {
    return summary;
  }

  /** Null unless this is a what-if. */
  public @Nullable HypotheticalChanges hypothesis() {
    return hypothesis;
  }

  /** Whether this epoch's delta is a whole graph, which replaces that of a replica. */
  public boolean resetsGraph() {
    return delta.reset();
  }

  /** Whether a replica takes this epoch's delta in about the time that it takes to read it. */
  public boolean isSmallChangeTo(GraphReplica replica) {
    return !delta.reset() && !replica.graph().isBulk(delta.edges());
  }

  /** Whether this what-if cannot build on the real scores. */
  public boolean needsWholeComputation(GraphReplica replica) {
    return requireNonNull(hypothesis).fromScratch()
        || delta.scale().compareTo(replica.scale()) != 0;
  }

  /** Gives a replica this what-if's delta while {@code work} runs. */
  public <T> T whileAppliedTo(GraphReplica replica, Function<GraphChanges, T> work) {
    return replica.whileEdited(
        delta.nodeCapacity(),
        delta.scale(),
        delta.edges(),
        delta.renamedNodes(),
        delta.newNames(),
        work);
  }

  /** Whether the graph has no node after this epoch. The next one is then a reset. */
  public boolean leavesGraphEmpty() {
    return delta.isEmptyGraph();
  }

  GraphDelta delta() {
    return delta;
  }

  /** Stops the worker that computes this object. Any thread may call it. */
  public void cancel() {
    cancelled = true;
  }

  /** Throws if the epoch was cancelled or this thread interrupted. Long work calls it often. */
  public void checkCancelled() {
    if (cancelled || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the epoch was cancelled");
    }
  }

  /** Brings a replica up to this epoch, unless another role that shares it already has. */
  public void applyTo(GraphReplica replica) {
    if (!replica.advanceTo(serial())) {
      return;
    }
    int[] nodes = delta.renamedNodes();
    if (delta.reset()) {
      replica.reset(delta.nodeCapacity(), delta.scale(), delta.edges(), nodes, delta.newNames());
    } else {
      replica.edit(delta.nodeCapacity(), delta.edges(), nodes, delta.newNames());
    }
  }
}
