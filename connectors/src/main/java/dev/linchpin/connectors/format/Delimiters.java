package dev.linchpin.connectors.format;

import dev.linchpin.BadEventException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Finds what separates the columns of a table that has no header to show it. */
final class Delimiters {
  /** In order of preference: text holds commas and spaces far more often than tabs. */
  static final String USUAL = "\t;,| ";

  private static final Pattern SPACED =
      Pattern.compile(
          "[^\\s,]++\\s++[^\\s,]++\\s++(\\{.*|[-+]?\\d[\\d.\u00A0]*+(,\\d[^\\s,]*+){0,5}(\\s[^,]*)?)");

  private Delimiters() {}

  /** The splitter that suits some lines, none of them a remark. */
  static Splitter detect(List<String> lines, Notes notes) {
    Splitter best = Splitter.SPACES;
    long bestAgreement = 0;
    for (char delimiter : USUAL.replace(" ", "").toCharArray()) {
      Splitter splitter = new Splitter(delimiter);
      long present = lines.stream().filter(line -> line.indexOf(delimiter) >= 0).count();
      long agreement = 2 * present < lines.size() ? 0 : agreement(splitter, lines);
      if (agreement > bestAgreement && !isPartOfCells(splitter, lines)) {
        best = splitter;
        bestAgreement = agreement;
      }
    }
    Splitter chosen = best;
    if (chosen.delimiter() > ' '
        && lines.size() > 1
        && agreement(Splitter.SPACES, lines) == lines.size()
        && lines.stream().allMatch(line -> hasSpacedEnd(cells(chosen, line)))) {
      notes.once(
          "columns are split at '"
              + chosen.delimiter()
              + "'; if spaces separate them, give --delimiter space");
    }
    return chosen;
  }

  /** A line's cells, or the whole line as one if its quotes run on. */
  static List<String> cells(Splitter splitter, String line) {
    try {
      return splitter.split(line);
    } catch (BadEventException unpaired) {
      return List.of(line);
    }
  }

  /** The commonest number of cells above one, or 2 if no row has more than one. */
  static int width(List<List<String>> rows) {
    Map<Integer, Integer> counts = new TreeMap<>(Comparator.reverseOrder());
    rows.stream()
        .filter(row -> row.size() > 1)
        .forEach(row -> counts.merge(row.size(), 1, Integer::sum));
    return counts.isEmpty()
        ? 2
        : Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private static long agreement(Splitter splitter, List<String> lines) {
    List<List<String>> rows = lines.stream().map(line -> cells(splitter, line)).toList();
    int width = width(rows);
    return rows.stream().filter(row -> row.size() == width).count();
  }

  /**
   * Whether white space is the delimiter, and this character a decimal comma or one of its kinds.
   */
  private static boolean isPartOfCells(Splitter splitter, List<String> lines) {
    if (splitter.delimiter() == ',') {
      return lines.stream()
          .allMatch(line -> line.indexOf(',') < 0 || SPACED.matcher(line.strip()).matches());
    }
    if (splitter.delimiter() != '\t') {
      return false;
    }
    boolean mixed = lines.stream().anyMatch(line -> line.matches(" *\\d+( +\\d+\t|\t\\d+ +\\d).*"));
    boolean indented = lines.stream().allMatch(line -> line.startsWith("\t"));
    boolean aligned =
        lines.stream().anyMatch(line -> line.matches("[^\t]+\t\t+[^\t]+"))
            && lines.stream().allMatch(line -> cells(Splitter.SPACES, line).size() == 2);
    boolean spacedToo =
        lines.stream().anyMatch(line -> line.indexOf('\t') < 0)
            && agreement(Splitter.SPACES, lines) == lines.size();
    return mixed || indented || aligned || spacedToo;
  }

  private static boolean hasSpacedEnd(List<String> cells) {
    return cells.stream().limit(2).anyMatch(cell -> cell.contains(" "));
  }
}
