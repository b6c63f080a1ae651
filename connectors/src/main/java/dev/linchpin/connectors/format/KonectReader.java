package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNullElse;

import dev.linchpin.BadEventException;
import dev.linchpin.connectors.settings.Field;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads KONECT's {@code out.*} files, whose first line says what the third column means. */
final class KonectReader implements FormatReader {
  static final Pattern BANNER = Pattern.compile("(?i)\\s*%\\s*(sym|asym|bip)(?:\\s+(\\w+).*|\\s*)");
  private static final int MOST_COPIES = 100_000;

  private final Lines lines;
  private final Checker checker;
  private final String structure;
  private final String values;

  KonectReader(Lines lines, Checker checker) throws IOException {
    this.lines = lines;
    this.checker = checker;
    String first = lines.next();
    while (first != null && (first.isBlank() || first.startsWith("```"))) {
      first = lines.next();
    }
    Matcher banner = BANNER.matcher(Names.plain(requireNonNullElse(first, "")));
    if (!banner.matches()) {
      throw new BadEventException("KONECT starts with a line like '% sym unweighted'");
    }
    structure = banner.group(1);
    values = requireNonNullElse(banner.group(2), "unweighted");
  }

  /** Whether lines add and remove copies of edges, which makes their order in time matter. */
  boolean isDynamic() {
    return values.equals("dynamic");
  }

  /** Whether "1 2" and "2 1" are one edge. */
  boolean isSymmetric() {
    return structure.equals("sym");
  }

  @Override
  public Boolean directed() {
    return structure.equals("asym");
  }

  @Override
  public boolean read(Sink sink) throws IOException {
    String line = lines.nextContent();
    if (line == null) {
      return false;
    }
    List<String> cells = Splitter.SPACES.split(line);
    if (cells.size() < 2) {
      throw new BadEventException("a line must read 'FROM TO [WEIGHT [TIME]]'");
    }
    boolean sides = structure.equals("bip");
    Draft draft =
        Draft.edge((sides ? "left:" : "") + cells.get(0), (sides ? "right:" : "") + cells.get(1));
    draft.set(Field.TIME, cells.size() > 3 ? cells.get(3) : null);
    String value = cells.size() > 2 ? cells.get(2) : null;
    switch (values) {
      case "dynamic" -> sink.edge(draft.set(Field.OP, op(value)), isSymmetric());
      case "unweighted" -> sink.edge(draft, isSymmetric());
      case "positive", "multiunweighted" -> copies(draft, value, sink);
      case "multiposweighted", "multisigned", "multiweighted" ->
          sink.parallelEdge(draft.set(Field.WEIGHT, value), isSymmetric());
      default -> sink.edge(draft.set(Field.WEIGHT, value), isSymmetric());
    }
    return true;
  }

  private static String op(@Nullable String value) {
    return switch (requireNonNullElse(value, "1")) {
      case "1", "+1" -> "insert";
      case "-1" -> "delete";
      default ->
          throw new BadEventException(
              "column 3 of a dynamic file is +1 or -1, not " + Notes.quote(String.valueOf(value)));
    };
  }

  private void copies(Draft draft, @Nullable String value, Sink sink) {
    if (checker.reading().weighted()) {
      checker
          .notes()
          .once(
              "column 3 of this file counts an edge's copies, and is no weight; --format edges reads it as one");
    }
    if (!checker.reading().countParallelEdges()) {
      sink.edge(draft, isSymmetric());
      return;
    }
    long copies = value == null ? 1 : Numbered.count(value, "the number of copies");
    if (copies > MOST_COPIES) {
      throw new BadEventException(Limits.over("the edge", MOST_COPIES, "copies"));
    }
    for (int i = 0; i < copies; i++) {
      sink.parallelEdge(draft, isSymmetric());
    }
  }

  @Override
  public long line() {
    return lines.number();
  }
}
