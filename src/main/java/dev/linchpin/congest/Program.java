package dev.linchpin.congest;

/** What runs on one node. */
@FunctionalInterface
interface Program {
  /** Plays one round, and says whether the node needs another even if nothing is sent to it. */
  boolean step(Ports ports);
}
