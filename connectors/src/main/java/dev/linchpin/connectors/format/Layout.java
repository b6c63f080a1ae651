package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNull;

import dev.linchpin.connectors.settings.Field;
import dev.linchpin.connectors.settings.Format;
import dev.linchpin.connectors.settings.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a table's first lines show about it.
 *
 * @param splitter what separates its columns
 * @param preamble how many lines come before its first edge
 * @param header its columns' names, if it has them
 * @param rows its first edges
 */
record Layout(Splitter splitter, int preamble, @Nullable Header header, List<List<String>> rows) {
  private static final int SAMPLE = 300;
  private static final int TITLE_LINES = 30;

  /** Works out the layout of a table that starts with these lines. */
  static Layout of(List<String> lines, Reading reading, Notes notes) {
    List<Integer> content =
        IntStream.range(0, lines.size())
            .filter(i -> !Lines.isRemark(lines.get(i)))
            .limit(SAMPLE)
            .boxed()
            .toList();
    Character delimiter = reading.dialect().delimiter();
    if (!content.isEmpty() && Names.trim(lines.get(content.get(0))).matches("(?i)\"?sep=.?\"?")) {
      String mark = lines.get(content.get(0)).replace("\"", "").stripLeading().substring(4);
      delimiter =
          delimiter != null || mark.isEmpty() ? delimiter : Character.valueOf(mark.charAt(0));
      content = content.subList(1, content.size());
    }
    Search search = new Search(lines, content, reading, notes);
    if (!Boolean.FALSE.equals(reading.dialect().header())) {
      Layout named = search.named(delimiter == null ? Delimiters.USUAL : delimiter.toString());
      if (named != null) {
        return named;
      }
    }
    List<String> sample = content.stream().map(lines::get).toList();
    if (delimiter == null
        && reading.format() == Format.EDGES
        && sample.stream().allMatch(line -> line.strip().contains(" "))) {
      return search.unnamed(Splitter.SPACES);
    }
    return search.unnamed(
        delimiter == null ? Delimiters.detect(sample, notes) : new Splitter(delimiter));
  }

  /** The values of a column in the first edges, without the empty ones. */
  List<String> column(int column) {
    return rows.stream()
        .filter(row -> column < row.size())
        .map(row -> row.get(column))
        .filter(cell -> !cell.isEmpty())
        .toList();
  }

  /** {@code content} lists the lines that are no remarks. */
  private record Search(List<String> lines, List<Integer> content, Reading reading, Notes notes) {
    /** The layout under a header with names that leave no doubt, or null. */
    @Nullable Layout named(String delimiters) {
      int first = content.isEmpty() ? lines.size() : content.get(0);
      int last = Math.min(lines.size(), first + TITLE_LINES);
      // NumPy and SNAP put the header in the last comment, so that one is tried after all others.
      for (int at :
          IntStream.concat(IntStream.range(first, last), IntStream.of(first - 1)).toArray()) {
        boolean remark = at >= 0 && Lines.isRemark(lines.get(at));
        for (int i = 0; at >= 0 && i < delimiters.length(); i++) {
          Layout layout = under(at, new Splitter(delimiters.charAt(i)), remark);
          if (layout != null) {
            if (at > first) {
              notes.once("line " + (at + 1) + " is the header; the lines above it are left out");
            }
            return layout;
          }
        }
      }
      return null;
    }

    private @Nullable Layout under(int at, Splitter splitter, boolean remark) {
      String line = remark ? lines.get(at).replaceFirst("^\\s*[#%]+ *", "") : lines.get(at);
      Header header = new Header(Delimiters.cells(splitter, line));
      if (header.cells().size() < 2 || !header.isCertain(reading)) {
        return null;
      }
      List<List<String>> rows = rows(splitter, at + 1);
      boolean first = content.isEmpty() || at <= content.get(0);
      // A title such as "Calls from Ann to Bob" has the words, but not the table's shape.
      boolean prose = remark || splitter.delimiter() == ' ';
      int spare = header.cells().size() - Delimiters.width(rows);
      boolean fits = rows.isEmpty() || rows.stream().anyMatch(row -> row.size() > 1);
      if (!fits
          || (prose && !rows.isEmpty() && (spare > 0 || (remark && spare < 0)))
          || (remark && !first)
          || (!first && recurs(header.cells(), rows(splitter, 0)))) {
        return null;
      }
      return withRowNames(new Layout(splitter, at + 1, header, rows));
    }

    Layout unnamed(Splitter splitter) {
      int start = afterTitle(splitter);
      List<List<String>> rows = rows(splitter, start);
      Boolean told = reading.dialect().header();
      if (rows.isEmpty() || Boolean.FALSE.equals(told)) {
        return new Layout(splitter, start, null, rows);
      }
      List<String> top = rows.get(0);
      List<List<String>> rest = rows.subList(1, rows.size());
      int at =
          content.stream()
              .filter(i -> i >= start && !Delimiters.cells(splitter, lines.get(i)).isEmpty())
              .findFirst()
              .orElseThrow();
      boolean words =
          top.size() > 1
              && top.stream().noneMatch(Search::isValue)
              && !rest.isEmpty()
              && !recurs(top, rest);
      if (told != null || isNumbering(top) || (words && looksLikeNames(top, rest))) {
        if (told == null) {
          notes.once(
              "line " + (at + 1) + " is taken for a header; if it is an edge, give --no-header");
        }
        return withRowNames(new Layout(splitter, at + 1, new Header(top), rest));
      }
      if (words && rest.size() > 1) {
        notes.once(
            "line " + (at + 1) + " is taken for an edge; if it names the columns, give --header");
      }
      return new Layout(splitter, start, null, rows);
    }

    /** A title is text that an empty line sets apart from a table of another shape. */
    private int afterTitle(Splitter splitter) {
      int first = content.isEmpty() ? 0 : content.get(0);
      int start = first;
      for (int at = first; at < Math.min(lines.size(), first + TITLE_LINES); at++) {
        List<String> cells = Delimiters.cells(splitter, lines.get(at));
        boolean gap = cells.isEmpty() || Lines.isRemark(lines.get(at));
        List<List<String>> rest = rows(splitter, at + 1);
        if (rest.isEmpty() || !(gap || isForeign(cells, rest))) {
          break;
        }
        start = gap || (cells.size() == 1 && cells.get(0).contains(" ")) ? at + 1 : start;
      }
      if (start > first) {
        notes.once("the text above line " + (start + 1) + " is taken for a title, and left out");
      }
      return start;
    }

    private static boolean isForeign(List<String> cells, List<List<String>> rest) {
      return !isValue(cells.get(0))
          && !recurs(cells, rest)
          && (cells.size() != Delimiters.width(rest) || holdsValues(rest, 0));
    }

    private List<List<String>> rows(Splitter splitter, int from) {
      return content.stream()
          .filter(i -> i >= from)
          .map(i -> Delimiters.cells(splitter, lines.get(i)))
          .filter(row -> !row.isEmpty())
          .toList();
    }

    /**
     * Whether a row's first cells, or others that differ from them in digits only, are nodes
     * elsewhere.
     */
    private static boolean recurs(List<String> cells, List<List<String>> rows) {
      Set<String> stems =
          cells.stream()
              .limit(2)
              .filter(cell -> !cell.isEmpty() && !isValue(cell))
              .map(Search::stem)
              .collect(Collectors.toSet());
      return rows.stream()
          .filter(row -> !row.equals(cells))
          .flatMap(row -> row.stream().limit(2))
          .anyMatch(cell -> stems.contains(stem(cell)));
    }

    private static String stem(String cell) {
      int end = cell.length();
      while (end > 0 && Character.isDigit(cell.charAt(end - 1))) {
        end--;
      }
      return cell.substring(0, end);
    }

    private static boolean looksLikeNames(List<String> top, List<List<String>> rest) {
      Header header = new Header(top);
      int parts = (int) Stream.of(Field.values()).filter(field -> header.usual(field) >= 0).count();
      return parts > 0
          || !header.pair().isEmpty()
          || IntStream.range(0, top.size())
              .anyMatch(column -> !isMissing(top.get(column)) && holdsValues(rest, column));
    }

    private static boolean isMissing(String cell) {
      return cell.matches("(?i)|nan|[-+]?inf(inity)?|n/?a|null|none");
    }

    /** pandas numbers the columns of a frame that has no names. */
    private static boolean isNumbering(List<String> top) {
      return top.size() > 2
          && IntStream.range(0, top.size())
              .allMatch(i -> top.get(i).equals(i == 0 ? "" : Integer.toString(i - 1)));
    }

    private static boolean holdsValues(List<List<String>> rows, int column) {
      return 5
              * rows.stream().filter(row -> column < row.size() && isValue(row.get(column))).count()
          >= 4L * rows.size();
    }

    private static boolean isValue(String cell) {
      return Decimals.isPlain(cell)
          || (cell.chars().anyMatch(Character::isDigit)
              && (Decimals.isNumber(cell) || Times.isDate(cell)));
    }

    /** R numbers the rows in a first column that its header leaves out. */
    private static Layout withRowNames(Layout layout) {
      List<String> names = new ArrayList<>(requireNonNull(layout.header()).cells());
      List<List<String>> rows = layout.rows();
      boolean numbered =
          rows.size() > 1
              && IntStream.range(0, rows.size())
                  .allMatch(
                      i ->
                          rows.get(i).size() == names.size() + 1
                              && rows.get(i).get(0).equals(Integer.toString(i + 1)));
      if (!numbered || new Header(names).isIndex(0)) {
        return layout;
      }
      names.add(0, "");
      return new Layout(layout.splitter(), layout.preamble(), new Header(names), rows);
    }
  }
}
