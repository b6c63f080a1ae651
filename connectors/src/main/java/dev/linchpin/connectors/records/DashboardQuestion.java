package dev.linchpin.connectors.records;

import dev.linchpin.Event;
import java.time.Duration;
import java.util.List;

/**
 * A dashboard's question to a live job.
 *
 * @param id tells this question from all others, of any dashboard
 * @param job the rankings topic of the job that is asked; any other job ignores the question
 * @param graph the graph that it is about
 * @param kind what is asked
 * @param text the node to look up or the text to search for, and else empty
 * @param events the changes of a what-if, and else empty
 * @param timeout how long the dashboard waits. It is not a time of day, because the two clocks may
 *     differ.
 */
public record DashboardQuestion(
    String id,
    String job,
    String graph,
    Kind kind,
    String text,
    List<Event> events,
    Duration timeout) {

  /** The most nodes that a search finds. */
  public static final int MAX_MATCHES = 10;

  /** What a question asks for. */
  public enum Kind {
    /** One node's {@link NodeStanding}. */
    NODE,
    /** The nodes whose ids contain a text, ignoring case. */
    SEARCH,
    /** Every score. */
    SCORES,
    /** The ranking as it would be after some events. */
    WHAT_IF
  }
}
