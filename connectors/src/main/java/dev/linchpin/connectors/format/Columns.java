package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNull;

import dev.linchpin.BadEventException;
import dev.linchpin.connectors.settings.Clock;
import dev.linchpin.connectors.settings.EnumConverter;
import dev.linchpin.connectors.settings.Field;
import dev.linchpin.connectors.settings.Reading;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which column of a table holds which part of an event. */
final class Columns {
  private static final Field[] FIELDS = Field.values();
  private static final List<Field> ENDS = List.of(Field.SOURCE, Field.TARGET);

  private final Map<Field, Integer> columns = new EnumMap<>(Field.class);
  private final Layout layout;
  private final @Nullable Header header;
  private final Reading reading;
  private final Notes notes;
  private final int widest;
  private final @Nullable IdColumn ids;

  /**
   * Assigns the columns, and says what it had to assume.
   *
   * @throws BadEventException naming the option that would settle what it cannot
   */
  Columns(Layout layout, Checker checker) {
    this.layout = layout;
    header = layout.header();
    reading = checker.reading();
    notes = checker.notes();
    reading.fields().forEach(this::takeGiven);
    if (header != null) {
      takeUsual(header);
    }
    takeEnds();
    dropNamesakes();
    ids = isAssumed(Field.ID) ? new IdColumn(describe(of(Field.ID)), notes) : null;
    int width =
        header == null
            ? layout.rows().stream().mapToInt(List::size).max().orElse(0)
            : header.cells().size();
    takeSpare(width);
    boolean values = columns.containsKey(Field.WEIGHT) || columns.containsKey(Field.TIME);
    int used = Collections.max(columns.values()) + 1;
    widest =
        header != null
            ? Math.max(width, used)
            : values ? Math.max(Delimiters.width(layout.rows()), used) : Integer.MAX_VALUE;
  }

  /** A part's column from 0, or -1. */
  int of(Field field) {
    return columns.getOrDefault(field, -1);
  }

  /** The parts in a row. */
  Draft draft(List<String> cells) {
    if (cells.size() > widest) {
      throw new BadEventException(
          "the row has "
              + cells.size()
              + " columns where the "
              + (header == null ? "others have " : "header has ")
              + widest
              + ": put a cell that holds the delimiter in quotes");
    }
    if (header == null && cells.size() > 2 && columns.size() == 2) {
      noteIgnored();
    }
    if (ids != null) {
      ids.see(
          cell(cells, Field.OP),
          cell(cells, Field.GRAPH),
          cell(cells, Field.ID),
          cell(cells, Field.SOURCE),
          cell(cells, Field.TARGET));
    }
    Draft draft = new Draft();
    for (Field field : FIELDS) {
      int column = of(field);
      if (column >= 0 && column < cells.size()) {
        draft.set(field, cells.get(column));
      }
    }
    return draft;
  }

  private void noteIgnored() {
    if (of(Field.SOURCE) + of(Field.TARGET) == 1) {
      notes.once(
          "column 3 has no name, and is ignored; --weighted or --weight-field reads weights, and --time-field times");
    }
  }

  private void takeGiven(Field field, String place) {
    boolean numbered = Decimals.isDigits(place) && place.length() < 10;
    int column = numbered ? Integer.parseInt(place) - 1 : header == null ? -1 : header.find(place);
    if (column < 0) {
      throw new BadEventException(
          field.option()
              + " names "
              + Notes.quote(place)
              + ", but "
              + (header == null
                  ? "no header does: give a column's number"
                  : "the columns are " + names(header)));
    }
    if (!ENDS.contains(field)
        && header == null
        && layout.rows().size() > 1
        && layout.column(column).isEmpty()) {
      notes.once("the first rows have nothing at " + field.option() + " " + place);
    }
    columns.put(field, column);
  }

  private void takeUsual(Header header) {
    for (Field field : FIELDS) {
      take(field, header.usual(field));
    }
    List<Integer> pair = header.pair();
    if (!pair.isEmpty()
        && of(Field.SOURCE) < 0
        && (of(Field.TARGET) < 0 || of(Field.TARGET) == pair.get(1))) {
      take(Field.SOURCE, pair.get(0));
      take(Field.TARGET, pair.get(1));
    }
  }

  private void take(Field field, int column) {
    if (column >= 0 && !columns.containsValue(column)) {
      columns.putIfAbsent(field, column);
    }
  }

  private void takeEnds() {
    List<Field> missing = ENDS.stream().filter(end -> of(end) < 0).toList();
    if (header != null && !missing.isEmpty()) {
      // In "id,friend" or "node,neighbour" the first name is an end's.
      if (spare(header.cells().size()).size() < missing.size() && missing.size() == 2) {
        Stream.of(Field.ID, Field.NODE)
            .filter(field -> !reading.fields().containsKey(field))
            .forEach(columns::remove);
      }
      int spare = spare(header.cells().size()).size();
      if (spare < missing.size() || (missing.size() == 1 && spare > 1)) {
        throw new BadEventException(
            "no column is named "
                + EnumConverter.spell(missing.get(0))
                + ": give "
                + missing.get(0).option()
                + " one of "
                + names(header));
      }
    }
    for (Field end : missing) {
      columns.put(end, spare(FIELDS.length + 2).get(0));
    }
    if (header != null && !missing.isEmpty()) {
      notes.once(
          "edges run from "
              + describe(of(Field.SOURCE))
              + " to "
              + describe(of(Field.TARGET))
              + "; --source-field and --target-field choose others");
    }
  }

  /** A column may be called id or time, and yet hold an order's number or a time of day. */
  private void dropNamesakes() {
    if (isAssumed(Field.ID) && of(Field.OP) < 0 && idsRepeat()) {
      notes.once(
          describe(of(Field.ID))
              + " repeats for different edges, so it is ignored; with --id-field a repeat moves its row");
      columns.remove(Field.ID);
    }
    int time = of(Field.TIME);
    if (isAssumed(Field.TIME)
        && !reading.windowed()
        && !layout.column(time).isEmpty()
        && !suits(time, true)) {
      notes.once(describe(time) + " holds no dates, so it is ignored");
      columns.remove(Field.TIME);
    }
  }

  private boolean isAssumed(Field field) {
    return of(field) >= 0 && !reading.fields().containsKey(field);
  }

  private boolean idsRepeat() {
    Map<List<String>, List<String>> ends = new HashMap<>();
    for (List<String> row : layout.rows()) {
      List<String> edge = List.of(cell(row, Field.SOURCE), cell(row, Field.TARGET));
      List<String> before = ends.put(List.of(cell(row, Field.GRAPH), cell(row, Field.ID)), edge);
      if (before != null && !before.equals(edge) && !cell(row, Field.ID).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  private String cell(List<String> row, Field field) {
    return of(field) >= 0 && of(field) < row.size() ? row.get(of(field)) : "";
  }

  /** A column that no name explains is taken only for the one thing that the options ask for. */
  private void takeSpare(int width) {
    boolean weight = reading.weighted() && of(Field.WEIGHT) < 0;
    boolean time = reading.windowed() && reading.clock() == Clock.EVENT && of(Field.TIME) < 0;
    List<Integer> spare = spare(width);
    if (header != null) {
      spare = spare.stream().filter(column -> suits(column, time)).toList();
    }
    if (spare.isEmpty() || !(weight || time)) {
      return;
    }
    if (weight && time) {
      throw new BadEventException(
          describe(spare.get(0))
              + " may be the weight or the time: give --weight-field and --time-field");
    }
    Field field = weight ? Field.WEIGHT : Field.TIME;
    if (spare.size() > 1 && !(weight && header == null && spare.get(0) == 2)) {
      throw new BadEventException(
          "the "
              + EnumConverter.spell(field)
              + " may be "
              + describe(spare.get(0))
              + " or "
              + describe(spare.get(1))
              + ": give "
              + field.option());
    }
    columns.put(field, spare.get(0));
    notes.once(
        describe(spare.get(0))
            + " is taken as the "
            + EnumConverter.spell(field)
            + "; "
            + field.option()
            + " chooses another");
  }

  private boolean suits(int column, boolean dates) {
    return layout.column(column).stream()
        .anyMatch(cell -> Decimals.isNumber(cell) || (dates && Times.isDate(cell)));
  }

  private List<Integer> spare(int width) {
    return IntStream.range(0, width)
        .filter(c -> !columns.containsValue(c) && !(header != null && header.isIndex(c)))
        .boxed()
        .toList();
  }

  private String describe(int column) {
    boolean named = header != null && column < header.cells().size();
    return "column "
        + (named
            ? Notes.quote(requireNonNull(header).cells().get(column))
            : Integer.toString(column + 1));
  }

  private static String names(Header header) {
    return header.cells().stream().limit(20).map(Notes::quote).collect(Collectors.joining(", "));
  }
}
