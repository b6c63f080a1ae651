package dev.linchpin.congest;

/**
 * One node's part in agreeing on the diameter, and on the round in which aggregation starts.
 *
 * <p>Three sweeps of the root's breadth-first tree: a question down, behind the last wave; the
 * greatest eccentricity up, deepest nodes first; and the answer down.
 */
final class Survey {
  private static final int UNKNOWN = -1;

  private final int degree;
  private final Format format;
  private final Ledger ledger;
  private int depth;
  private int parent = UNKNOWN;
  private int farthest;
  private int levelsBelow = UNKNOWN;
  private int reportRound = UNKNOWN;
  private int zero = UNKNOWN;

  Survey(int degree, Format format, Ledger ledger) {
    this.degree = degree;
    this.format = format;
    this.ledger = ledger;
  }

  /** Takes this node's place in the tree from the root's wave. */
  void place(int distance, int port) {
    depth = distance;
    parent = port;
  }

  /** Notes that two nodes lie so far apart. */
  void measure(int distance) {
    farthest = Math.max(farthest, distance);
  }

  /** Starts the survey at the root, whose eccentricity is the tree's height. */
  void begin(Ports ports) {
    ask(farthest, ports);
  }

  void ask(int height, Ports ports) {
    if (levelsBelow == UNKNOWN) {
      levelsBelow = height - depth;
      reportRound = ports.round() + 2 * levelsBelow;
      flood(format.signal(Kind.ASK, height), ports);
    }
  }

  void announce(int diameter, Ports ports) {
    if (zero == UNKNOWN) {
      farthest = diameter;
      zero = ports.round() + levelsBelow + 1;
      flood(format.signal(Kind.DIAMETER, diameter), ports);
    }
  }

  /** Reports upwards if that is due. */
  void step(Ports ports) {
    if (ports.round() == reportRound) {
      if (depth == 0) {
        announce(farthest, ports);
      } else {
        ports.send(parent, format.signal(Kind.REPORT, farthest));
      }
    }
  }

  boolean finished() {
    return zero != UNKNOWN;
  }

  /** The round to which every node resets its clock, once finished. */
  int zero() {
    return zero;
  }

  /** The diameter, once finished. */
  int diameter() {
    return farthest;
  }

  private void flood(Message message, Ports ports) {
    for (int port = 0; port < degree; port++) {
      if (!ledger.isPredecessor(0, port)) {
        ports.send(port, message);
      }
    }
  }
}
