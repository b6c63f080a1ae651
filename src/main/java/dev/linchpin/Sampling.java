package dev.linchpin;

/** How sources are drawn in sampled mode. */
public enum Sampling {
  /** Uniformly: an unbiased estimate of the exact score, with an error bar. */
  UNIFORM,
  /** In proportion to out-degree: the unscaled sum over the drawn sources. */
  DEGREE
}
