package dev.linchpin.congest;

import java.util.BitSet;

/**
 * One node's part in the depth-first walk that spaces the waves out.
 *
 * <p>The token waits a round at each new node, so it stays behind every earlier wave. A node hears
 * its neighbours start their waves, so the token never tries one twice: under 3N rounds in all.
 */
final class Token {
  private static final int NONE = -1;

  private final int degree;
  private final Message message;
  private final BitSet visited = new BitSet();
  private int parent = NONE;
  private int leaves = NONE;
  private boolean seen;

  Token(int degree, Format format) {
    this.degree = degree;
    message = format.signal(Kind.TOKEN, 0);
  }

  /** Takes the token, from a negative port at the root, and says if this is its first visit. */
  boolean arrive(int port, int round) {
    boolean first = !seen;
    parent = first ? port : parent;
    leaves = first ? round + 1 : round;
    seen = true;
    return first;
  }

  /** Notes that a neighbour has had the token. */
  void skip(int port) {
    visited.set(port);
  }

  /** Passes the token on if it is due, and says whether the walk has just ended here. */
  boolean step(Ports ports) {
    if (ports.round() != leaves) {
      return false;
    }
    int unvisited = visited.nextClearBit(0);
    int port = unvisited < degree ? unvisited : parent;
    if (port >= 0) {
      ports.send(port, message);
    }
    return port < 0;
  }
}
