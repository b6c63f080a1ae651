package dev.linchpin.rank;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.alert.AlertEvaluator;
import dev.linchpin.alert.rules.AlertCondition;
import dev.linchpin.alert.rules.AlertRule;
import dev.linchpin.alert.rules.AlertRules;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochScheduler;
import dev.linchpin.epoch.ShardResult;
import dev.linchpin.keep.GraphKeeper;
import dev.linchpin.testing.TestGraphs;
import dev.linchpin.worker.EpochWorker;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The reducer and the rules copy nothing that grows with the graph. */
class ReducerEpochCostTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int WARM_UP_EPOCHS = 4;
  private static final int EPOCHS = 10;

  @ParameterizedTest
  @EnumSource(names = {"BETWEENNESS", "EDGE_BETWEENNESS", "CLOSENESS"})
  void anUpdateInAnIslandAllocatesAsMuchInALargeGraphAsInASmallOne(Metric metric) {
    long small = bytesPerEpoch(metric, 1000);
    long large = bytesPerEpoch(metric, 200_000);
    assertTrue(large < 1.5 * small, large + " bytes against " + small);
  }

  /** A ring of 20 nodes among lone edges, whose scores all tie. One of those nodes is watched. */
  private static long bytesPerEpoch(Metric metric, int nodes) {
    Options options = Options.builder().metric(metric).top(30).build();
    GraphKeeper keeper = new GraphKeeper(options);
    TestGraphs.ringAmongLoneEdges(20, nodes).forEach(keeper::apply);
    EpochScheduler scheduler = new EpochScheduler("default", null, 1);
    EpochWorker worker = new EpochWorker(options);
    EpochReducer reducer = new EpochReducer(options, Set.of("777"), new byte[0]);
    AlertRules rules =
        new AlertRules(
            List.of(
                rule("top", new AlertCondition.RankAtMost(3)),
                rule("high", new AlertCondition.NormalizedAbove(0.9)),
                rule("rise", new AlertCondition.Move(true, 2, Duration.ofHours(1), 0.9))));
    AlertEvaluator evaluator = new AlertEvaluator("default", options, rules, new byte[0]);
    long bytes = 0;
    for (int i = -WARM_UP_EPOCHS; i < EPOCHS; i++) {
      // Two changes, so that the alerts' causes are searched for.
      for (String end : List.of("12", "17")) {
        keeper.apply(i % 2 == 0 ? Event.insert("5", end) : Event.delete("5", end));
      }
      Epoch epoch = scheduler.start(keeper);
      ShardResult result = worker.compute(epoch, 0, Progress.NONE);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      reducer.accept(epoch);
      RankedEpoch ranked = reducer.accept(result);
      int alerts = evaluator.evaluate(ranked, Instant.EPOCH, false).size();
      bytes += i < 0 ? 0 : THREADS.getCurrentThreadAllocatedBytes() - before;
      scheduler.acknowledge(ranked.ack());
      assertTrue(alerts > 0);
      assertEquals(metric == Metric.EDGE_BETWEENNESS ? 0 : 1, ranked.ranking().watched().size());
    }
    return bytes / EPOCHS;
  }

  private static AlertRule rule(String name, AlertCondition condition) {
    return new AlertRule(
        name, condition, List.of(), List.of(), Duration.ZERO, Duration.ZERO, Map.of());
  }
}
