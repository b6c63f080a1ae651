package dev.linchpin;

/** Hears how far a computation has come. It may be called often, from any computing thread. */
@FunctionalInterface
public interface Progress {
  /** Ignores every report. */
  Progress NONE = fraction -> {};

  /** Reports the share of the work that is done, from 0 to 1. */
  void at(double fraction);
}
