package dev.linchpin.alert;

import dev.linchpin.Metric;
import dev.linchpin.Mode;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.Sampling;
import dev.linchpin.epoch.Outcome;
import dev.linchpin.epoch.Standings;
import dev.linchpin.keeper.PageReader;
import dev.linchpin.keeper.PageWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns one graph's epochs, and the passing of time, into alerts.
 *
 * <p>It reads no clock: a job gives it the wall's time, and a replay the events'. Time that runs
 * backwards stands still. O(n) per rule and epoch, with bounded memory. Not thread-safe.
 */
public final class Evaluator {
  private static final int VERSION = 1;

  private final String graph;
  private final boolean edges;
  private final boolean paths;
  private final String measure;
  private final Map<String, Watch> watches = new LinkedHashMap<>();

  /** Resolves the alerts of rules that changed across a restart, at the next call. */
  private final List<Notice> ended = new ArrayList<>();

  /** The memory as it was given, which stays true until those alerts are out. */
  private byte[] given;

  /** The graph that was last judged, if scores count paths. Only a hint, so never saved. */
  private @Nullable Atlas earlier;

  private long epoch;
  private long clock = Long.MIN_VALUE;
  private boolean suspended;

  /**
   * Starts, or resumes, perhaps under other rules.
   *
   * @param memory what {@link #memory()} last gave, or nothing
   */
  public Evaluator(String graph, Options options, Rules rules, byte[] memory) {
    this.graph = graph;
    edges = options.metric() == Metric.EDGE_BETWEENNESS;
    paths = edges || options.metric() == Metric.BETWEENNESS || options.metric() == Metric.STRESS;
    boolean unscaled = options.mode() == Mode.SAMPLED && options.sampling() == Sampling.DEGREE;
    measure =
        "%s %s %s %d"
            .formatted(
                options.metric(),
                options.endpoints(),
                options.cutoff(),
                unscaled ? options.samples() : 0);
    for (Rule rule : rules.rules()) {
      if (rule.appliesTo(graph)) {
        watches.put(rule.name(), new Watch(rule));
      }
    }
    given = memory;
    if (memory.length > 0) {
      PageReader in = new PageReader(memory);
      in.version(VERSION, "the saved state of the alerts");
      epoch = in.number();
      clock = in.number();
      suspended = in.flag();
      for (int left = in.integer(); left > 0; left--) {
        Watch.restore(in, watches, measure, ended);
      }
    }
  }

  /**
   * Lets the periods that ended before now elapse, and then judges an epoch.
   *
   * @param outcome an epoch, which may be the last one again
   * @param backlog whether it is only a passing state. No status changes, and no period elapses,
   *     until an epoch is given without this mark.
   */
  public List<Alert> evaluate(Outcome outcome, Instant now, boolean backlog) {
    long time = Math.max(clock, now.toEpochMilli());
    List<Alert> alerts = advance(time - 1, time);
    Ranking ranking = outcome.ranking();
    Standings standings = outcome.standings();
    epoch = ranking == null ? epoch : ranking.epoch();
    if (standings != null && epoch > 0) {
      clock = time;
      suspended = backlog;
      if (!backlog && !watches.isEmpty()) {
        Scene scene = new Scene(standings, edges);
        Causes causes = new Causes(scene, outcome.summary().changes(), earlier);
        watches.values().forEach(watch -> watch.observe(scene, causes, time));
        earlier = paths ? Atlas.of(standings) : null;
        alerts.addAll(advance(time, time));
      }
    }
    return alerts;
  }

  /** Lets the periods that have ended by now elapse, for when no epoch comes. */
  public List<Alert> tick(Instant now) {
    long time = Math.max(clock, now.toEpochMilli());
    return advance(time, time);
  }

  /** When {@link #tick} next has something to do, which may be past; null if never. */
  public @Nullable Instant nextDue() {
    long due = ended.isEmpty() ? Finding.NEVER : clock;
    if (!suspended) {
      for (Watch watch : watches.values()) {
        due = Math.min(due, watch.nextDue());
      }
    }
    return due == Finding.NEVER ? null : Instant.ofEpochMilli(due);
  }

  private List<Alert> advance(long limit, long now) {
    List<Alert> alerts = new ArrayList<>();
    if (!ended.isEmpty()) {
      clock = now;
      ended.forEach(notice -> alerts.add(notice.toAlert(graph, epoch, clock)));
      ended.clear();
    }
    given = new byte[0];
    if (!suspended) {
      for (Watch watch : watches.values()) {
        watch.advance(limit, notice -> alerts.add(notice.toAlert(graph, epoch, clock)));
      }
    }
    alerts.sort(Comparator.comparing(Alert::time));
    if (!alerts.isEmpty()) {
      clock = alerts.get(alerts.size() - 1).time().toEpochMilli();
    }
    return alerts;
  }

  /** The state to checkpoint, together with the alerts given out so far. */
  public byte[] memory() {
    if (!ended.isEmpty()) {
      return given;
    }
    PageWriter out = new PageWriter().number(VERSION).number(epoch).number(clock).flag(suspended);
    out.number(watches.size());
    watches.values().forEach(watch -> watch.write(out, measure));
    return out.toBytes();
  }
}
