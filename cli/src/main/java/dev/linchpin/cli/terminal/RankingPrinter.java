package dev.linchpin.cli.terminal;

import dev.linchpin.Ranking;

/** Writes rankings to standard output, each flushed. Not thread-safe. */
@FunctionalInterface
public interface RankingPrinter {
  /** Writes one ranking. */
  void print(Ranking ranking);
}
