package dev.linchpin;

/** Which exact algorithm ranks a graph. All give the same scores. */
public enum Algorithm {
  /** The fastest for the graph, and the only one that updates incrementally. */
  AUTO,
  /** Brandes' algorithm, one source at a time. */
  BRANDES,
  /** Kintali's method on dense matrices. */
  ALGEBRAIC,
  /** Kintali's randomized parallel algorithm. */
  HUBS,
  /** A simulation of the distributed algorithm of Hua et al. */
  CONGEST
}
