package dev.linchpin.benchmarks.sections;

import dev.linchpin.Engine;
import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import dev.linchpin.WhatIf;
import dev.linchpin.benchmarks.harness.BenchmarkContext;
import dev.linchpin.benchmarks.harness.LargeGraph;
import dev.linchpin.benchmarks.harness.LoadedDataset;
import dev.linchpin.benchmarks.harness.MarkdownTable;
import dev.linchpin.benchmarks.harness.MeasuredDurations;
import dev.linchpin.benchmarks.harness.PublicDataset;
import dev.linchpin.benchmarks.harness.ResultChecks;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Times what-ifs beside the same changes as real updates, whose rankings check the answers. */
public final class WhatIfBenchmark {
  // So many edges fail. Sampled updates are quick, and a few heavy ones decide their mean.
  private static final int EDGES_IF_EXACT = 400;
  private static final int EDGES_IF_SAMPLED = 2000;
  private static final int NODES = 4;
  private static final double WARM_UP_SECONDS = 6;
  private static final int MAX_WARM_UP_EDGES = 1_000_000;

  private final Engine engine;
  private final MeasuredDurations updates = new MeasuredDurations();
  private final MeasuredDurations answers = new MeasuredDurations();

  /** An event, and those that take it back. */
  private record UndoableChange(Event event, List<Event> undo) {}

  private WhatIfBenchmark(Engine engine) {
    this.engine = engine;
  }

  public static void run(BenchmarkContext context) {
    MarkdownTable table =
        new MarkdownTable(
            "The mean time of a what-if, and of the same change as a real update.",
            "Graph",
            "Scores",
            "Change",
            "Update",
            "What-if",
            "Ratio",
            "Ratio of medians");
    for (PublicDataset dataset :
        context.graphs(
            PublicDataset.PGP, PublicDataset.WIKI_VOTE, PublicDataset.CAL, PublicDataset.ENRON)) {
      Options exact = dataset.options().threads(1).build();
      measure(context, table, dataset.title(), exact, context.load(dataset).edges());
    }
    int pairs = context.sizeOrSmoke(100_000, 500);
    List<LargeGraph> large = new ArrayList<>();
    if (!context.smoke()) {
      large.add(LargeGraph.read("soc-douban", "soc-douban.mtx.gz", false));
      large.add(LargeGraph.read("soc-Slashdot0902, directed", "soc-Slashdot0902.txt.gz", true));
    }
    large.add(LargeGraph.powerLaw(context.sizeOrSmoke(context.largeGraphNodes(), 2000)));
    for (LargeGraph graph : large) {
      measure(context, table, graph.title(), graph.pairOptions(pairs), graph.edges());
    }
  }

  private static void measure(
      BenchmarkContext context,
      MarkdownTable table,
      String title,
      Options options,
      List<Event> edges) {
    if (!context.smoke()) {
      warmUp(options, edges.subList(0, Math.min(edges.size(), MAX_WARM_UP_EDGES)));
    }
    // This engine has had no what-if, so the times include all that the first one prepares.
    Engine engine = Engine.create(options);
    Ranking before = engine.apply(edges);
    for (UndoableChange change : edgeFailures(edges, context.sizeOrSmoke(10, 1), 2)) {
      new WhatIfBenchmark(engine).timeUpdate(change);
      engine.apply(change.undo());
    }
    Map<String, List<UndoableChange>> kinds = new LinkedHashMap<>();
    int failures = context.sizeOrSmoke(before.exact() ? EDGES_IF_EXACT : EDGES_IF_SAMPLED, 2);
    kinds.put("a random edge fails", edgeFailures(edges, failures, 1));
    kinds.put("a top node fails", nodeFailures(edges, before));
    kinds.forEach(
        (kind, changes) -> {
          WhatIfBenchmark timed = new WhatIfBenchmark(engine);
          timed.time(changes);
          table.row(
              title,
              before.exact() ? "exact" : "pairs",
              kind,
              MarkdownTable.time(timed.updates.mean()),
              MarkdownTable.time(timed.answers.mean()),
              MarkdownTable.ratio(timed.answers.mean() / timed.updates.mean()),
              MarkdownTable.ratio(timed.answers.median() / timed.updates.median()));
        });
    ResultChecks.checkSameTop(before, engine.ranking());
  }

  private static void warmUp(Options options, List<Event> edges) {
    Engine engine = Engine.create(options);
    engine.apply(edges);
    long start = System.nanoTime();
    for (int seed = 3; MeasuredDurations.secondsSince(start) < WARM_UP_SECONDS; seed++) {
      new WhatIfBenchmark(engine).time(edgeFailures(edges, 10, seed));
    }
  }

  private static List<UndoableChange> edgeFailures(List<Event> edges, int count, long seed) {
    return new Random(seed)
        .ints(0, edges.size())
        .distinct()
        .limit(Math.min(count, edges.size()))
        .mapToObj(edges::get)
        .map(edge -> new UndoableChange(LoadedDataset.deletion(edge), List.of(edge)))
        .toList();
  }

  private static List<UndoableChange> nodeFailures(List<Event> edges, Ranking ranking) {
    List<UndoableChange> changes = new ArrayList<>();
    for (Ranking.Entry entry : ranking.top().subList(0, NODES)) {
      String node = entry.node();
      List<Event> undo =
          edges.stream()
              .filter(edge -> node.equals(edge.source()) || node.equals(edge.target()))
              .toList();
      changes.add(new UndoableChange(Event.deleteNode(node), undo));
    }
    return changes;
  }

  /**
   * The two take turns to go first, so that neither always finds the caches warm. Where the update
   * comes second it stays until the end, so that what-ifs meet a graph that keeps changing.
   */
  private void time(List<UndoableChange> changes) {
    Set<Event> undoAtEnd = new LinkedHashSet<>();
    for (UndoableChange change : changes) {
      if (answers.count() % 2 == 0) {
        WhatIf answer = timeAnswer(change);
        check(timeUpdate(change), answer);
        undoAtEnd.addAll(change.undo());
      } else {
        Ranking ranking = timeUpdate(change);
        engine.apply(change.undo().stream().filter(edge -> !undoAtEnd.contains(edge)).toList());
        check(ranking, timeAnswer(change));
      }
    }
    engine.apply(undoAtEnd);
  }

  private WhatIf timeAnswer(UndoableChange change) {
    Ranking real = engine.ranking();
    long start = System.nanoTime();
    WhatIf answer = engine.whatIf(List.of(change.event()));
    answers.add(MeasuredDurations.secondsSince(start));
    for (Ranking.Entry entry : real.top()) {
      ResultChecks.require(
          entry.score() == engine.score(entry.node()), "a what-if has changed " + entry);
    }
    return answer;
  }

  private Ranking timeUpdate(UndoableChange change) {
    long start = System.nanoTime();
    Ranking ranking = engine.apply(List.of(change.event()));
    updates.add(MeasuredDurations.secondsSince(start));
    return ranking;
  }

  private static void check(Ranking expected, WhatIf answer) {
    ResultChecks.require(expected.top().size() == answer.top().size(), "the tops differ in size");
    for (Ranking.Entry wanted : expected.top()) {
      WhatIf.Entry entry = answer.top().get(wanted.rank() - 1);
      ResultChecks.require(
          wanted.node().equals(entry.node()), entry + " stands in place of " + wanted);
      ResultChecks.checkScore(entry.node(), wanted.score(), entry.score());
    }
  }
}
