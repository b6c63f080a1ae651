package dev.linchpin.alert;

import dev.linchpin.epoch.Standings;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Finds the subjects that meet a condition which needs no history. */
final class Survey {
  private Survey() {}

  /** The findings of any rule but a {@link Condition.Move}, best rank first. */
  static Map<Subject, Finding> of(Rule rule, Scene scene) {
    Standings standings = scene.standings();
    List<String> nodes = rule.nodes();
    if (rule.condition() instanceof Condition.RankAtMost most) {
      IntStream top = Arrays.stream(standings.top(most.rank()));
      return findings(
          scene,
          top.filter(scene.among(nodes).and(i -> scene.score(i) > 0)).limit(Scene.MOST).toArray(),
          item -> "ranks " + standings.rank(item) + ", within the top " + most.rank());
    }
    if (rule.condition() instanceof Condition.NormalizedAbove above) {
      double border = above.threshold() * (1 + Finding.TOLERANCE);
      return findings(
          scene,
          scene.select(nodes, item -> standings.normalized(item) > border),
          item ->
              "has a normalised score of %s, above %s"
                  .formatted(
                      Words.number(scene.normalized(item)), Words.number(above.threshold())));
    }
    if (rule.condition() instanceof Condition.CutsOffAtLeast least) {
      return findings(
          scene,
          scene.select(nodes, item -> standings.cutsOff(item) >= least.nodes()),
          item -> "is a single point of failure for " + Words.nodes(standings.cutsOff(item)));
    }
    return worseThan(((Condition.RankWorseThan) rule.condition()).rank(), nodes, scene);
  }

  /** A declared node without links can win a tie at 0 by its name, but must page all the same. */
  private static Map<Subject, Finding> worseThan(int worst, List<String> nodes, Scene scene) {
    Map<Subject, Finding> found = new LinkedHashMap<>();
    IntSet fine = new IntOpenHashSet(scene.standings().top(worst));
    for (String node : nodes) {
      Subject subject = new Subject(node, null);
      int item = scene.item(subject);
      if (item < 0 || scene.degree(node) == 0) {
        found.put(subject, Finding.lasting(() -> item < 0 ? Words.ABSENT : Words.UNLINKED));
      } else if (!fine.contains(item)) {
        found.put(
            subject,
            Finding.lasting(
                () -> "ranks " + scene.standings().rank(item) + ", outside the top " + worst));
      }
    }
    return found;
  }

  private static Map<Subject, Finding> findings(Scene scene, int[] items, IntFunction<String> why) {
    Map<Subject, Finding> found = new LinkedHashMap<>();
    for (int item : items) {
      found.put(scene.subject(item), Finding.lasting(() -> why.apply(item)));
    }
    return found;
  }
}
