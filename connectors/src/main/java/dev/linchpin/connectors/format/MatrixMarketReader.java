package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNullElse;

import dev.linchpin.BadEventException;
import dev.linchpin.connectors.settings.Field;
import java.io.IOException;
import java.util.List;

/** Reads a sparse matrix as a graph. One that is not square is bipartite. */
final class MatrixMarketReader implements FormatReader {
  private final Lines lines;
  private final boolean pattern;
  private final boolean directed;
  private final Numbered rows;
  private final Numbered columns;
  private final long declared;
  private long entries;
  private boolean ended;

  MatrixMarketReader(Lines lines) throws IOException {
    this.lines = lines;
    String first = lines.next();
    while (first != null && (first.isBlank() || first.startsWith("```"))) {
      first = lines.next();
    }
    List<String> banner = Splitter.SPACES.split(Names.plain(requireNonNullElse(first, "")));
    if (banner.size() < 5 || !banner.get(0).endsWith("%matrixmarket")) {
      throw new BadEventException(
          "Matrix Market starts like '%%MatrixMarket matrix coordinate real general'");
    }
    if (!banner.get(2).equals("coordinate") || banner.get(3).equals("complex")) {
      throw new BadEventException(
          "an array or a complex matrix is no graph: save it in coordinate form, with real values");
    }
    if (!banner.get(4).matches("general|(skew-)?symmetric|hermitian")) {
      throw new BadEventException(
          "the symmetry " + Notes.quote(banner.get(4)) + " is neither general nor symmetric");
    }
    pattern = banner.get(3).equals("pattern");
    List<String> size = Splitter.SPACES.split(requireNonNullElse(lines.nextContent(), ""));
    if (size.size() != 3) {
      throw new BadEventException("the size line must read 'ROWS COLUMNS ENTRIES'");
    }
    boolean square = size.get(0).equals(size.get(1));
    rows = new Numbered(square ? "" : "row:", size.get(0));
    columns = square ? rows : new Numbered("column:", size.get(1));
    declared = Numbered.count(size.get(2), "the number of entries");
    directed = square && banner.get(4).equals("general");
  }

  @Override
  public Boolean directed() {
    return directed;
  }

  @Override
  public boolean read(Sink sink) throws IOException {
    if (ended || rows.declareNext(sink) || columns.declareNext(sink)) {
      return !ended;
    }
    String line = lines.nextContent();
    if (line == null) {
      ended = true;
      Numbered.requireCount(entries, declared, "entries");
      return false;
    }
    entries++;
    List<String> cells = Splitter.SPACES.split(line);
    if (cells.size() < (pattern ? 2 : 3)) {
      throw new BadEventException("an entry must read 'ROW COLUMN" + (pattern ? "'" : " VALUE'"));
    }
    Draft draft = Draft.edge(rows.name(cells.get(0)), columns.name(cells.get(1)));
    sink.edge(draft.set(Field.WEIGHT, pattern ? null : cells.get(2)), !directed && rows == columns);
    return true;
  }

  @Override
  public long line() {
    return lines.number();
  }
}
