package dev.linchpin.connectors.settings;

import dev.linchpin.Options;
import java.nio.charset.Charset;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that describe a file or a topic's records. */
public final class FormatSettings {
  @Option(
      names = "--format",
      paramLabel = "F",
      converter = Formats.class,
      description =
          "auto (default), json, csv, edges, konect, mtx, metis, dimacs, graphml, gml, gexf, debezium or neo4j-cdc.")
  private Format format = Format.AUTO;

  @Option(
      names = "--source-field",
      paramLabel = "FIELD",
      description =
          "Where the edge's first end is: a name, a path like from.id, or a column from 1.")
  private @Nullable String source;

  @Option(names = "--target-field", paramLabel = "FIELD", description = "Where its second end is.")
  private @Nullable String target;

  @Option(names = "--weight-field", paramLabel = "FIELD", description = "Where its weight is.")
  private @Nullable String weight;

  @Option(names = "--time-field", paramLabel = "FIELD", description = "Where its time is.")
  private @Nullable String time;

  @Option(names = "--graph-field", paramLabel = "FIELD", description = "Where its graph's name is.")
  private @Nullable String graph;

  @Option(names = "--id-field", paramLabel = "FIELD", description = "Where its row id is.")
  private @Nullable String id;

  @Option(names = "--op-field", paramLabel = "FIELD", description = "Where its operation is.")
  private @Nullable String op;

  @Option(
      names = "--clock",
      paramLabel = "event|kafka|wall",
      converter = Clocks.class,
      description =
          "What moves --window: events' times (default), records' timestamps, or the present.")
  private Clock clock = Clock.EVENT;

  @Option(names = "--skip-bad", description = "Report a file's bad lines and go on.")
  private boolean skipBad;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = Encodings.class,
      description = "A file's character set, such as windows-1250. Default: detected.")
  private @Nullable String encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "C",
      converter = Delimiters.class,
      description = "One character, 'tab' or 'space'. Default: detected.")
  private @Nullable Character delimiter;

  @Option(names = "--header", description = "The first row names the columns. Default: detected.")
  private boolean header;

  @Option(names = "--no-header", description = "The first row is an edge.")
  private boolean noHeader;

  @Option(
      names = "--decimal-mark",
      paramLabel = "point|comma",
      converter = Marks.class,
      description = "Settles whether 1,234 is a little over one. Default: detected.")
  private @Nullable Mark mark;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      converter = Orders.class,
      description = "Settles whether 01/02/2026 has the day or the month first. Default: detected.")
  private @Nullable Order order;

  @Option(
      names = "--node-names",
      paramLabel = "id|label",
      converter = Namings.class,
      description =
          "What names a graph file's nodes. Default: label in GML, id in GraphML and GEXF.")
  private @Nullable Naming naming;

  /**
   * How to read a topic.
   *
   * @throws UserError if the format describes whole files only
   */
  public Reading reading(Options options) {
    if (!format.suitsTopics()) {
      throw UserError.usage(
          "--format "
              + EnumConverter.spell(format)
              + " describes a file, not a topic: send the file with feed or --input");
    }
    Reading reading = reading(options, options.directed());
    if (format == Format.CSV || format == Format.EDGES) {
      reading.fields().forEach(FormatSettings::requireColumnNumber);
    }
    return reading;
  }

  /** How to read a file. The topic that it is fed to is then read by {@link Reading#ownJson}. */
  public Reading fileReading(GraphSettings settings) {
    return reading(settings.options(false), settings.direction());
  }

  private Reading reading(Options options, @Nullable Boolean directed) {
    if (header && noHeader) {
      throw UserError.usage("--header and --no-header contradict each other: leave one out");
    }
    Dialect dialect =
        new Dialect(
            encoding,
            delimiter,
            header || noHeader ? header : null,
            mark == null ? null : mark == Mark.COMMA,
            order == null ? null : order == Order.DMY,
            naming == null ? null : naming == Naming.LABEL);
    return new Reading(
        format,
        fields(),
        dialect,
        clock,
        directed,
        options.weighted(),
        options.countParallelEdges(),
        options.window() != null,
        skipBad);
  }

  private Map<Field, String> fields() {
    Map<Field, String> fields = new EnumMap<>(Field.class);
    put(fields, Field.SOURCE, source);
    put(fields, Field.TARGET, target);
    put(fields, Field.WEIGHT, weight);
    put(fields, Field.TIME, time);
    put(fields, Field.GRAPH, graph);
    put(fields, Field.ID, id);
    put(fields, Field.OP, op);
    return fields;
  }

  private void put(Map<Field, String> fields, Field field, @Nullable String place) {
    if (place == null) {
      return;
    }
    if (place.isBlank() || place.matches("0+|-\\d+")) {
      throw UserError.usage(field.option() + " needs a name, or a column's number from 1");
    }
    fields.forEach(
        (other, taken) -> {
          // In Neo4j each end has properties of its own, which may share a name.
          if (taken.equals(place) && format != Format.NEO4J_CDC) {
            throw UserError.usage(
                other.option() + " and " + field.option() + " both name " + place);
          }
        });
    fields.put(field, place);
  }

  private static void requireColumnNumber(Field field, String place) {
    if (!place.matches("\\d{1,9}")) {
      throw UserError.usage(field.option() + " needs a column's number: a topic has no header");
    }
  }

  private enum Mark {
    POINT,
    COMMA
  }

  private enum Order {
    DMY,
    MDY
  }

  private enum Naming {
    ID,
    LABEL
  }

  static final class Encodings implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      try {
        return Charset.forName(text).name();
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            "'" + text + "' is not a character set such as utf-8 or windows-1250");
      }
    }
  }

  static final class Delimiters implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      String one =
          switch (text) {
            case "tab", "\\t" -> "\t";
            case "space" -> " ";
            default -> text;
          };
      if (one.length() != 1 || "\"'\r\n".contains(one)) {
        throw new TypeConversionException("give 'tab', 'space' or one character that is no quote");
      }
      return one.charAt(0);
    }
  }

  static final class Formats extends EnumConverter<Format> {
    Formats() {
      super(Format.class);
    }
  }

  static final class Clocks extends EnumConverter<Clock> {
    Clocks() {
      super(Clock.class);
    }
  }

  static final class Marks extends EnumConverter<Mark> {
    Marks() {
      super(Mark.class);
    }
  }

  static final class Orders extends EnumConverter<Order> {
    Orders() {
      super(Order.class);
    }
  }

  static final class Namings extends EnumConverter<Naming> {
    Namings() {
      super(Naming.class);
    }
  }
}
