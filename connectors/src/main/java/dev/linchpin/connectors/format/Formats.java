package dev.linchpin.connectors.format;

import dev.linchpin.connectors.settings.Field;
import dev.linchpin.connectors.settings.Format;
import dev.linchpin.connectors.settings.Reading;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Recognises a file's format by its first lines, and opens the reader for it. */
final class Formats {
  private static final int SAMPLE = 50;
  private static final Pattern XML =
      Pattern.compile("(?i)<(\\?xml|!--|!doctype|(\\w+:)?graphml|gexf|html).*");
  private static final Pattern FOREIGN =
      Pattern.compile(
          "(?i)\\*(vertices|network)\\b.*|(strict )?(di)?graph\\b[^,;]*\\{.*|nodedef>.*|dl,? +n *=.*");

  private Formats() {}

  static FormatReader open(String name, Lines lines, Checker checker) throws IOException {
    Reading reading = checker.reading();
    Format format =
        reading.format() == Format.AUTO ? recognise(name, lines, checker) : reading.format();
    return switch (format) {
      case AUTO, CSV, EDGES -> new TableReader(lines, checker);
      case JSON, DEBEZIUM, NEO4J_CDC -> new JsonReader(lines, format, checker);
      case KONECT -> new KonectReader(lines, checker);
      case MTX -> new MatrixMarketReader(lines);
      case METIS -> new MetisReader(lines);
      case DIMACS -> new DimacsReader(lines);
      case GRAPHML, GEXF -> new XmlReader(lines, checker);
      case GML -> new GmlReader(lines, checker);
    };
  }

  private static Format recognise(String name, Lines lines, Checker checker) throws IOException {
    List<String> head = lines.ahead();
    List<String> content =
        head.stream()
            .filter(line -> !Lines.isRemark(line) && !line.startsWith("//"))
            .limit(SAMPLE)
            .map(Names::trim)
            .toList();
    String banner =
        head.stream()
            .filter(line -> !line.isBlank() && !line.startsWith("```"))
            .findFirst()
            .orElse("");
    String first = content.isEmpty() ? "" : content.get(0);
    requireText(String.join("", content));
    if (Names.plain(banner).matches("%%?matrixmarket.*")) {
      return Format.MTX;
    }
    if (XML.matcher(first).matches()) {
      return Format.GRAPHML;
    }
    if (isJson(content)) {
      return json(
          String.join("", content.subList(0, first.length() > 1 ? 1 : content.size())), checker);
    }
    if (GmlReader.recognises(content)) {
      return Format.GML;
    }
    if (FOREIGN.matcher(first).matches()) {
      throw new IOException(
          "it looks like Pajek, DOT, GDF or DL, which are not read: export it as GraphML or CSV");
    }
    // Columns that the user has placed mean a table, whatever its first lines resemble.
    Map<Field, String> fields = checker.reading().fields();
    if (KonectReader.BANNER.matcher(banner).matches() && !moves(fields)) {
      return Format.KONECT;
    }
    if (DimacsReader.recognises(head)) {
      return Format.DIMACS;
    }
    if (moves(fields) || checker.reading().dialect().header() != null) {
      return Format.AUTO;
    }
    boolean named = name.matches("(?is).*\\.(graph|metis)(\\.gz|\\.zip)?");
    return MetisReader.recognises(head, lines.sawEnd(), named, checker.notes())
        ? Format.METIS
        : Format.AUTO;
  }

  /** Whether the user has put any part elsewhere than KONECT does. */
  private static boolean moves(Map<Field, String> fields) {
    return !Map.of(Field.SOURCE, "1", Field.TARGET, "2", Field.WEIGHT, "3", Field.TIME, "4")
        .entrySet()
        .containsAll(fields.entrySet());
  }

  private static void requireText(String text) throws IOException {
    long controls = text.chars().filter(c -> c < ' ' && c != '\t' && c != 0x1B).count();
    if (controls > 8 && controls > text.length() / 20) {
      throw new IOException("it is not text: give a file of edges, such as CSV or JSON lines");
    }
  }

  private static boolean isJson(List<String> content) {
    Pattern start = Pattern.compile("(\\[\\s*)?\\{\\s*(\\}|$|[\"']|\\w+\\s*:)|\\[\\s*(]|$|\")");
    long records = content.stream().filter(line -> start.matcher(line).lookingAt()).count();
    return records > 0
        && (start.matcher(content.get(0)).lookingAt() || 2 * records >= content.size());
  }

  private static Format json(String first, Checker checker) {
    boolean nested =
        checker.reading().fields().values().stream()
            .anyMatch(place -> place.matches("(payload|after|event)\\..*"));
    if (!nested
        && (first.contains("\"eventType\"") || first.contains("\"meta\""))
        && first.matches("(?s).*\"(elementId|payload)\".*")
        && first.contains("\"operation\"")) {
      return Format.NEO4J_CDC;
    }
    boolean envelope =
        first.contains("\"before\"") && first.contains("\"after\"") && first.contains("\"op\"");
    boolean flat =
        first.contains("\"__deleted\"")
            || (first.contains("\"schema\"") && first.contains("\"payload\""));
    return !nested && (envelope || flat) ? Format.DEBEZIUM : Format.JSON;
  }
}
