package dev.linchpin.connectors.format;

import dev.linchpin.BadEventException;
import dev.linchpin.connectors.settings.Field;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads CSV, TSV and edge lists, with or without a header. */
final class TableReader implements FormatReader {
  private static final int QUOTED_LINES = 1000;

  private final Lines lines;
  private final Notes notes;
  private final Splitter splitter;
  private final Columns columns;
  private final @Nullable List<String> header;
  private final int type;
  private final boolean directed;
  private long line;

  TableReader(Lines lines, Checker checker) throws IOException {
    this.lines = lines;
    notes = checker.notes();
    Layout layout = Layout.of(lines.ahead(), checker.reading(), notes);
    for (int i = 0; i < layout.preamble(); i++) {
      lines.next();
    }
    splitter = layout.splitter();
    columns = new Columns(layout, checker);
    Header names = layout.header();
    header = names == null ? null : names.cells();
    if (columns.of(Field.WEIGHT) >= 0) {
      checker
          .decimals()
          .learn(
              layout.column(columns.of(Field.WEIGHT)),
              splitter.delimiter() == ';' ? Boolean.TRUE : null);
    }
    // Gephi's edge table declares each edge's direction in a column.
    int column = names == null ? -1 : names.find("type");
    List<String> types = column < 0 ? List.of() : layout.column(column);
    type =
        !types.isEmpty() && types.stream().allMatch(cell -> cell.matches("(?i)(un)?directed"))
            ? column
            : -1;
    directed = type >= 0 && types.stream().anyMatch("directed"::equalsIgnoreCase);
  }

  @Override
  public @Nullable Boolean directed() {
    return type < 0 ? null : directed;
  }

  @Override
  public boolean read(Sink sink) throws IOException {
    line = lines.number() + 1;
    String row = lines.next();
    if (row == null) {
      return false;
    }
    if (Lines.isRemark(row) && !isHashtag(Names.trim(row))) {
      return true;
    }
    List<String> cells = splitter.endsOpen(row, false) ? runOn(row) : splitter.split(row);
    if (cells.size() == 1 && splitter.delimiter() == '\t' && row.matches("[\\d. ]+")) {
      cells = Splitter.SPACES.split(row);
    }
    if (!cells.isEmpty() && !cells.equals(header)) {
      String kind = type >= 0 && type < cells.size() ? cells.get(type) : "";
      if (kind.equalsIgnoreCase("directed")) {
        sink.oneWay();
      }
      sink.edge(columns.draft(cells), kind.equalsIgnoreCase("undirected"));
    }
    return true;
  }

  /**
   * Under a header, {@code #tag,b} is an edge, since CSV has no comments. Without one it is a
   * comment.
   */
  private boolean isHashtag(String row) {
    if (row.length() < 2
        || "#%".indexOf(row.charAt(0)) < 0
        || !Character.isLetterOrDigit(row.charAt(1))
        || Delimiters.cells(splitter, row).size() < 2) {
      return false;
    }
    boolean edge = header != null && splitter.delimiter() > ' ';
    notes.once(
        "hashtag",
        () ->
            "line "
                + line
                + " starts with "
                + row.charAt(0)
                + ", and is taken for "
                + (edge
                    ? "an edge; a comment needs a space there"
                    : "a comment; put such a node's name in quotes"));
    return edge;
  }

  /** A row whose quotes hold line breaks. If they never close, only its first line is bad. */
  private List<String> runOn(String first) throws IOException {
    List<String> rest = new ArrayList<>();
    long length = first.length();
    boolean open = true;
    while (open && rest.size() < QUOTED_LINES && length < Limits.LINE_LENGTH) {
      String next = lines.next();
      if (next == null) {
        break;
      }
      rest.add(next);
      length += next.length();
      open = splitter.endsOpen(next, true);
    }
    try {
      return splitter.split(first + "\n" + String.join("\n", rest));
    } catch (BadEventException unpaired) {
      lines.unread(rest);
      return splitter.split(first);
    }
  }

  @Override
  public long line() {
    return line;
  }
}
