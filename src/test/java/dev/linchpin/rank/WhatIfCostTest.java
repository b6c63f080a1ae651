package dev.linchpin.rank;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.Metric;
import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.WhatIf;
import dev.linchpin.epoch.Epoch;
import dev.linchpin.epoch.EpochScheduler;
import dev.linchpin.epoch.HypotheticalChanges;
import dev.linchpin.keep.GraphKeeper;
import dev.linchpin.testing.TestGraphs;
import dev.linchpin.worker.EpochWorker;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The reducer checks for cancellation at each step of a what-if, so the checks count its work. */
@Tag("slow")
class WhatIfCostTest {
  @ParameterizedTest
  @EnumSource(names = {"BETWEENNESS", "EDGE_BETWEENNESS"})
  void aWhatIfThatChangesLittleTakesAsManyStepsInALargeGraphAsInASmallOne(Metric metric) {
    long small = steps(metric, 2000);
    long large = steps(metric, 100_000);
    assertTrue(large < 1.5 * small, large + " steps against " + small);
  }

  /** A ring of 20 nodes among lone edges. Real changes alternate with failures of two nodes. */
  private static long steps(Metric metric, int nodes) {
    Options options = Options.builder().metric(metric).top(5).build();
    GraphKeeper keeper = new GraphKeeper(options);
    TestGraphs.ringAmongLoneEdges(20, nodes).forEach(keeper::apply);
    EpochScheduler scheduler = new EpochScheduler("default", null, 1);
    EpochWorker worker = new EpochWorker(options);
    EpochReducer reducer = new EpochReducer(options, Set.of(), new byte[0]);
    HypotheticalChanges failures =
        new HypotheticalChanges(List.of(Event.deleteNode("0"), Event.deleteNode("4")), false);
    long[] steps = {0};
    for (int round = 0; round < 3; round++) {
      keeper.apply(Event.insert("2", "leaf" + round));
      Epoch real = scheduler.start(keeper);
      reducer.accept(real);
      scheduler.acknowledge(reducer.accept(worker.compute(real, 0, Progress.NONE)).ack());

      Epoch whatIf =
          scheduler.whatIf(keeper, failures, keeper.whatIf(failures.changes(), 4, () -> {}));
      reducer.accept(whatIf);
      reducer.accept(worker.compute(whatIf, 0, Progress.NONE));
      // Only the last round counts, since the first labels the components.
      steps[0] = 0;
      WhatIf answer = reducer.answerWhatIf(whatIf, () -> steps[0]++).answer();
      assertEquals(4 + round, answer.stranded().count());
    }
    return steps[0];
  }
}
