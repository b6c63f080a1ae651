package dev.linchpin.plan;

import dev.linchpin.graph.Graph;

/** What a plan leaves behind, so that the next one need only compute a difference. Immutable. */
public sealed interface Basis permits Layout, Sample {
  /** The graph whose scores the plan gave. */
  Graph graph();
}
