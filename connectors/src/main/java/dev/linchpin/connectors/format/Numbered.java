package dev.linchpin.connectors.format;

import dev.linchpin.BadEventException;

/** The nodes 1 to n that a file's header declares. */
final class Numbered {
  /** No node takes less heap than this. */
  private static final int NODE_BYTES = 48;

  private final String prefix;
  private final int count;
  private int declared;

  /** {@code prefix} tells the sides of a bipartite graph apart. */
  Numbered(String prefix, String count) {
    long size = count(count, "the number of nodes");
    long fit = Math.min(Runtime.getRuntime().maxMemory() / NODE_BYTES, Integer.MAX_VALUE - 8);
    if (size > fit) {
      throw new BadEventException(
          Limits.over("the declared size", fit, "nodes")
              + " that fit the heap: raise it, as in JAVA_OPTS=-Xmx8g");
    }
    this.prefix = prefix;
    this.count = (int) size;
  }

  /** A whole number from 0. */
  static long count(String text, String what) {
    if (!Decimals.isDigits(text) || text.length() > 18) {
      throw new BadEventException(what + " must be a whole number, not " + Notes.quote(text));
    }
    return Long.parseLong(text);
  }

  /** Refuses a file that holds another number of {@code things} than its header declares. */
  static void requireCount(long found, long declared, String things) {
    if (found != declared) {
      throw new BadEventException(
          "the header declares "
              + declared
              + " "
              + things
              + ", but the file holds "
              + found
              + ": it is cut short, or was edited");
    }
  }

  int size() {
    return count;
  }

  /** Declares one more node, or returns false when all are. */
  boolean declareNext(Sink sink) {
    if (declared == count) {
      return false;
    }
    sink.node(prefix + ++declared);
    return true;
  }

  /** A node's number, checked. */
  int number(String text) {
    long number = count(text, "a node");
    if (number < 1 || number > count) {
      throw new BadEventException(
          "node " + number + " is outside 1 to " + count + ", which the header declares");
    }
    return (int) number;
  }

  /** A node's name, checked. */
  String name(String text) {
    return prefix + number(text);
  }
}
