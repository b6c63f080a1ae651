package dev.linchpin.connectors.format;

import dev.linchpin.BadEventException;
import dev.linchpin.connectors.settings.Field;
import java.io.IOException;
import java.util.List;

/** Reads DIMACS files: arcs under {@code p sp} or {@code p max}, edges under {@code p edge}. */
final class DimacsReader implements FormatReader {
  private final Lines lines;
  private final boolean directed;
  private final Numbered nodes;
  private final long declared;
  private long edges;
  private boolean ended;

  DimacsReader(Lines lines) throws IOException {
    this.lines = lines;
    List<String> problem = next(lines);
    if (problem.size() != 4 || !problem.get(0).equals("p")) {
      throw new BadEventException("DIMACS starts with a line like 'p sp NODES ARCS'");
    }
    if (!problem.get(1).matches("sp|max|edges?|col")) {
      throw new BadEventException(
          "the DIMACS problem "
              + Notes.quote(problem.get(1))
              + " is none of sp, max, edge and col");
    }
    directed = problem.get(1).matches("sp|max");
    nodes = new Numbered("", problem.get(2));
    declared = Numbered.count(problem.get(3), "the number of edges");
  }

  /** Whether these first lines are those of a DIMACS file. */
  static boolean recognises(List<String> head) {
    return head.stream()
        .map(Names::plain)
        .filter(line -> !isComment(line))
        .limit(1)
        .anyMatch(line -> line.matches("p\\s+[a-z]{2,}\\s+\\d+\\s+\\d+"));
  }

  private static boolean isComment(String line) {
    return Lines.isRemark(line) || line.charAt(0) == 'c';
  }

  private static List<String> next(Lines lines) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String plain = Names.plain(line);
      if (!isComment(plain)) {
        List<String> cells = Splitter.SPACES.split(plain);
        return cells.isEmpty() ? List.of(plain) : cells;
      }
    }
    return List.of();
  }

  @Override
  public Boolean directed() {
    return directed;
  }

  @Override
  public boolean read(Sink sink) throws IOException {
    if (ended || nodes.declareNext(sink)) {
      return !ended;
    }
    List<String> cells = next(lines);
    if (cells.isEmpty()) {
      ended = true;
      // Colouring files count an edge once or at both its ends, whichever their author chose.
      boolean twice = !directed && (2 * edges == declared || edges == 2 * declared);
      Numbered.requireCount(twice ? declared : edges, declared, directed ? "arcs" : "edges");
      return false;
    }
    if (!cells.get(0).equals("n")) {
      edges++;
      if (cells.size() < 3
          || cells.size() > 4
          || !(cells.get(0).equals("a") || cells.get(0).equals("e"))) {
        throw new BadEventException("a line must read 'a FROM TO WEIGHT' or 'e FROM TO'");
      }
      Draft draft = Draft.edge(nodes.name(cells.get(1)), nodes.name(cells.get(2)));
      sink.parallelEdge(draft.set(Field.WEIGHT, cells.size() > 3 ? cells.get(3) : null), !directed);
    }
    return true;
  }

  @Override
  public long line() {
    return lines.number();
  }
}
