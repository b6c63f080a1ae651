package dev.linchpin.connectors.format;

import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.connectors.settings.Clock;
import dev.linchpin.connectors.settings.EnumConverter;
import dev.linchpin.connectors.settings.Field;
import dev.linchpin.connectors.settings.Reading;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes events of drafts, so that every format refuses the same things. Not thread-safe. */
final class Checker {
  private static final Pattern COMPACT_DATE = Pattern.compile("(19|20)\\d\\d[01]\\d[0-3]\\d");

  private final Reading reading;
  private final Notes notes;
  private final Decimals decimals;
  private final Times times;

  Checker(Reading reading, Notes notes, Supplier<List<String>> ahead) {
    this.reading = reading;
    this.notes = notes;
    decimals = new Decimals(reading.dialect().decimalComma());
    times = new Times(reading.dialect().dayFirst(), ahead);
  }

  Reading reading() {
    return reading;
  }

  Notes notes() {
    return notes;
  }

  Decimals decimals() {
    return decimals;
  }

  Times times() {
    return times;
  }

  /**
   * The event that a draft describes.
   *
   * @throws BadEventException naming what is missing or wrong
   */
  Event event(Draft draft) {
    Event.Op op = op(draft.get(Field.OP));
    String graph = Objects.requireNonNullElse(name(draft, Field.GRAPH), Event.DEFAULT_GRAPH);
    Instant time = time(draft.get(Field.TIME));
    if (op == Event.Op.CLEAR) {
      return new Event(op, graph, null, null, null, time, null);
    }
    String source = name(draft, Field.SOURCE);
    if (op == Event.Op.INSERT_NODE || op == Event.Op.DELETE_NODE) {
      String node = name(draft, Field.NODE);
      return new Event(op, graph, node == null ? source : node, null, null, time, null);
    }
    String target = name(draft, Field.TARGET);
    String id = name(draft, Field.ID);
    if ((source == null || target == null) && (op == Event.Op.INSERT || id == null)) {
      throw missing(source == null ? Field.SOURCE : Field.TARGET, draft);
    }
    BigDecimal weight = op == Event.Op.INSERT ? weight(draft.get(Field.WEIGHT)) : null;
    return new Event(op, graph, source, target, weight, time, id);
  }

  private BadEventException missing(Field end, Draft draft) {
    String place = reading.fields().get(end);
    String name = EnumConverter.spell(end);
    if (draft.get(end) != null) {
      return new BadEventException("the " + name + " is empty");
    }
    return new BadEventException(
        "the edge has no "
            + name
            + (place == null
                ? ": add it, or say where it is with " + end.option()
                : " at " + end.option() + " " + place));
  }

  private static Event.Op op(@Nullable String text) {
    if (text == null || text.equals("insert")) {
      return Event.Op.INSERT;
    }
    return switch (Names.plain(text).replace('_', '-')) {
      case "insert", "add", "+", "" -> Event.Op.INSERT;
      case "delete", "remove", "-" -> Event.Op.DELETE;
      case "insert-node" -> Event.Op.INSERT_NODE;
      case "delete-node" -> Event.Op.DELETE_NODE;
      case "clear" -> Event.Op.CLEAR;
      default ->
          throw new BadEventException(
              "unknown op "
                  + Notes.quote(text)
                  + ": use insert, delete, insert-node, delete-node or clear"
                  + (text.matches("[crudt]") ? ", or --format debezium" : ""));
    };
  }

  private static @Nullable String name(Draft draft, Field field) {
    String text = draft.get(field);
    if (text == null || text.isEmpty()) {
      return null;
    }
    if (text.length() > Limits.ID_LENGTH) {
      String what =
          field == Field.GRAPH
              ? "the graph's name"
              : field == Field.ID ? "the row id" : "the node id";
      throw new BadEventException(Limits.over(what, Limits.ID_LENGTH, "characters"));
    }
    for (int i = 0; i < text.length(); i++) {
      // Half a pair has no UTF-8 form, so two such ids would become one when stored.
      if (Character.isSurrogate(text.charAt(i)) && text.codePointAt(i++) < 0x10000) {
        throw new BadEventException("the " + EnumConverter.spell(field) + " is not valid Unicode");
      }
    }
    return text;
  }

  /** Without --weighted a number still travels, since feed cannot know what the job wants. */
  private @Nullable BigDecimal weight(@Nullable String spelled) {
    String text = spelled == null ? "" : Names.trim(spelled);
    if (text.isEmpty()) {
      if (reading.weighted()) {
        notes.once(
            "a new edge without a weight has length 1; --weight-field says where weights are");
      }
      return null;
    }
    if (!reading.weighted()) {
      notes.once("the input has weights, which are ignored in a ranking without --weighted");
      try {
        return decimals.parse(text);
      } catch (BadEventException ambiguous) {
        return null;
      }
    }
    if (text.length() > Limits.NUMBER_LENGTH) {
      throw new BadEventException(Limits.over("the weight", Limits.NUMBER_LENGTH, "characters"));
    }
    BigDecimal weight = decimals.parse(text);
    if (weight == null || weight.signum() <= 0) {
      throw new BadEventException(
          "the weight "
              + Notes.quote(text)
              + (weight == null ? " is not a number" : " is not above 0")
              + ": a weight is a positive, finite decimal");
    }
    int magnitude = weight.precision() - weight.scale();
    if (Math.abs(magnitude) > 300
        && (weight.doubleValue() == 0 || Double.isInfinite(weight.doubleValue()))) {
      throw new BadEventException(
          "the weight "
              + Notes.quote(text)
              + " is too "
              + (magnitude > 0 ? "large" : "small")
              + ": a weight is a positive, finite decimal");
    }
    return weight;
  }

  private @Nullable Instant time(@Nullable String spelled) {
    String text = spelled == null || reading.clock() == Clock.KAFKA ? "" : Names.trim(spelled);
    if (text.length() == 8 && reading.windowed() && COMPACT_DATE.matcher(text).matches()) {
      notes.once("a time of eight digits is Unix seconds; write a date like 2026-03-01");
    }
    return text.isEmpty() ? null : times.parse(text);
  }

  /** The refusal of an event that --window cannot place. */
  static BadEventException noTime() {
    return new BadEventException(
        "--window needs a time on every event: add one, say where it is with --time-field, or use --clock wall or --clock kafka");
  }
}
