package dev.linchpin.alert;

import dev.linchpin.epoch.Standings;
import org.jspecify.annotations.Nullable;

/** The nodes' normalised scores at the epoch before. A hint for {@link Causes}, so never saved. */
final class Earlier {
  private @Nullable String[] names = {};
  private float[] scores = {};

  /** Keeps an epoch's scores for the next. O(n). */
  void remember(Scene scene) {
    Standings standings = scene.standings();
    int size = scene.edges() ? 0 : standings.size();
    if (size > scores.length || size < scores.length / 2) {
      names = new String[size + size / 8];
      scores = new float[names.length];
    }
    for (int item = 0; item < size; item++) {
      boolean exists = standings.exists(item);
      names[item] = exists ? standings.node(item) : null;
      scores[item] = exists ? (float) standings.normalized(item) : 0;
    }
  }

  /** How far a node's score has moved. Where only edges have scores, its degree stands in. */
  double shift(Scene scene, String node) {
    if (scene.edges()) {
      return (double) scene.degree(node) / (1 + scene.standings().graph().edges());
    }
    int item = scene.standings().find(node);
    boolean known = item >= 0 && item < names.length && node.equals(names[item]);
    return Math.abs(scene.normalized(item) - (known ? scores[item] : 0));
  }
}
