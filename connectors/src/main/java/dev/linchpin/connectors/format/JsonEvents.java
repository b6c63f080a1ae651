package dev.linchpin.connectors.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.linchpin.BadEventException;
import dev.linchpin.connectors.settings.EnumConverter;
import dev.linchpin.connectors.settings.Field;
import dev.linchpin.connectors.settings.Reading;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads an event from a JSON object in one pass, without building a tree. */
final class JsonEvents {
  /** Where a field goes. Of two that give the same part, the lower rank wins. */
  private record Slot(Field field, int rank) {}

  private final Map<String, Slot> slots = new HashMap<>();
  private final Set<String> parents = new HashSet<>();

  JsonEvents(Reading reading) {
    for (Field field : Field.values()) {
      List<String> names = reading.fields().containsKey(field) ? List.of() : Names.of(field);
      for (int i = 0; i < names.size(); i++) {
        slots.put(names.get(i), new Slot(field, i + 1));
      }
    }
    reading
        .fields()
        .forEach(
            (field, place) -> {
              String path = Names.plain(place);
              slots.put(path, new Slot(field, 1));
              for (int dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
                parents.add(path.substring(0, dot));
              }
            });
  }

  /** Reads the current value to its end, even if it then refuses it. */
  Draft read(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      throw new BadEventException(
          "not a JSON object: an event is like {\"source\":\"a\",\"target\":\"b\"}");
    }
    Found found = new Found();
    walk(parser, "", found);
    for (Field field : found.nested) {
      if (found.draft.get(field) == null) {
        throw new BadEventException(
            "the "
                + EnumConverter.spell(field)
                + " is neither text nor a number"
                + (found.envelope
                    ? ": this looks like --format debezium"
                    : "; " + field.option() + " takes a path like a.b"));
      }
    }
    return found.draft;
  }

  private void walk(JsonParser parser, String prefix, Found found) throws IOException {
    boolean list = parser.currentToken() == JsonToken.START_ARRAY;
    for (int position = 1; !parser.nextToken().isStructEnd(); position++) {
      String name = list ? Integer.toString(position) : parser.currentName();
      JsonToken token = list ? parser.currentToken() : parser.nextToken();
      String path = prefix.isEmpty() ? name : prefix + name;
      Slot slot = slots.get(path);
      int inexact = 0;
      if (slot == null) {
        path = Names.plain(path);
        slot = slots.get(path);
        inexact = 1;
        found.envelope |= path.equals("after");
      }
      if (token.isStructStart() && parents.contains(path)) {
        walk(parser, path + ".", found);
        continue;
      }
      if (slot != null && token != JsonToken.VALUE_NULL) {
        found.take(slot.field(), 2 * slot.rank() + inexact, parser);
      }
      parser.skipChildren();
    }
  }

  private static final class Found {
    private static final int PARTS = Field.values().length;

    final Draft draft = new Draft();
    final int[] ranks = new int[PARTS];
    final List<Field> nested = new ArrayList<>();
    boolean envelope;

    void take(Field field, int rank, JsonParser parser) throws IOException {
      JsonToken token = parser.currentToken();
      int held = ranks[field.ordinal()];
      // A weight of any shape is the checker's to refuse, or to ignore.
      if (token != JsonToken.VALUE_STRING && !token.isNumeric() && field != Field.WEIGHT) {
        if (field != Field.NODE) {
          nested.add(field);
        }
      } else if (held == 0 || rank <= held) {
        ranks[field.ordinal()] = rank;
        draft.set(field, parser.getText());
      }
    }
  }
}
