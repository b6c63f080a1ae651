package dev.linchpin.connectors.settings;

import dev.linchpin.Options;
import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How to turn a file or a topic's records into events.
 *
 * @param format the shape of the input
 * @param fields the names, paths or column numbers that the user gave
 * @param dialect how text is spelled
 * @param clock where times come from
 * @param directed the direction that the user chose, if any
 * @param weighted whether weights count, so that a bad one is refused
 * @param countParallelEdges whether the copies of an edge count
 * @param windowed whether edges expire, so that events need a time
 * @param skipBad whether a file's bad lines are reported and passed over
 */
public record Reading(
    Format format,
    Map<Field, String> fields,
    Dialect dialect,
    Clock clock,
    @Nullable Boolean directed,
    boolean weighted,
    boolean countParallelEdges,
    boolean windowed,
    boolean skipBad)
    implements Serializable {

  /** Copies the fields, in a fixed order. */
  public Reading {
    fields = Collections.unmodifiableMap(new TreeMap<>(fields));
  }

  /** Linchpin's own JSON events, on event time. */
  public static Reading json(Options options) {
    return new FormatSettings().reading(options).ownJson();
  }

  /** This reading for a file whose format is to be recognised by its content. */
  public Reading anyFormat() {
    return new Reading(
        Format.AUTO,
        fields,
        dialect,
        clock,
        directed,
        weighted,
        countParallelEdges,
        windowed,
        skipBad);
  }

  /** How to read the topic after a file with this reading was fed to it. */
  public Reading ownJson() {
    return new Reading(
        Format.JSON,
        Map.of(),
        Dialect.OPEN,
        clock,
        directed,
        weighted,
        countParallelEdges,
        windowed,
        skipBad);
  }
}
