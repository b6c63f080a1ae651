package dev.linchpin.flink.stage;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The log that {@code run} shows on the terminal. */
public final class Notes {
  private static final Logger LOG = LoggerFactory.getLogger("dev.linchpin.notes");
  private static final int QUOTED = 60;

  private Notes() {}

  /** Tells the user something that no record says. */
  public static void tell(String note) {
    LOG.warn(note.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?"));
  }

  /** Tells the user something about a graph, in words that follow its name. */
  public static void tell(String graph, String note) {
    tell(
        "graph '"
            + (graph.length() > QUOTED ? graph.substring(0, QUOTED) + "..." : graph)
            + "' "
            + note);
  }
}
