package dev.linchpin.connectors.format;

import dev.linchpin.connectors.settings.Field;
import dev.linchpin.connectors.settings.Reading;
import java.util.List;

/** Matches the cells of a table's first row with the parts of an event. */
final class Header {
  private static final List<String> SUFFIXES =
      List.of("", "id", "node", "nodeid", "name", "ip", "user", "account", "address");
  private static final List<List<String>> PAIRS =
      List.of(
          List.of("startid", "endid"),
          List.of("startnode", "endnode"),
          List.of("origin", "destination"),
          List.of("origin", "dest"),
          List.of("sender", "receiver"),
          List.of("sender", "recipient"),
          List.of("caller", "callee"),
          List.of("payer", "payee"),
          List.of("follower", "followee"),
          List.of("parent", "child"));

  private final List<String> cells;
  private final List<String> names;

  Header(List<String> cells) {
    this.cells = cells;
    names = cells.stream().map(Header::bare).toList();
  }

  /** A name without case, punctuation or a unit in brackets. */
  private static String bare(String cell) {
    String name = Names.plain(cell);
    int bracket = Math.max(name.indexOf('('), name.indexOf('['));
    StringBuilder letters = new StringBuilder();
    name.substring(0, bracket > 0 ? bracket : name.length())
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(letters::appendCodePoint);
    return letters.toString();
  }

  List<String> cells() {
    return cells;
  }

  /** The column that the user named, from 0, or -1. */
  int find(String name) {
    int exact = cells.indexOf(name);
    return exact >= 0
        ? exact
        : cells.stream().map(Names::plain).toList().indexOf(Names.plain(name));
  }

  /** The column that has one of a part's usual names, or -1. */
  int usual(Field field) {
    for (String suffix : field == Field.SOURCE || field == Field.TARGET ? SUFFIXES : List.of("")) {
      for (String name : Names.of(field)) {
        if (names.contains(name + suffix)) {
          return names.indexOf(name + suffix);
        }
      }
    }
    return -1;
  }

  /** Whether the row has the usual names of both ends, or every name that the user gave. */
  boolean isCertain(Reading reading) {
    List<String> given =
        reading.fields().values().stream().filter(place -> !Decimals.isDigits(place)).toList();
    return (usual(Field.SOURCE) >= 0 && usual(Field.TARGET) >= 0)
        || (!given.isEmpty() && given.stream().allMatch(name -> find(name) >= 0));
  }

  /** Two columns with names like caller and callee, or user1 and user2; else none. */
  List<Integer> pair() {
    for (List<String> pair : PAIRS) {
      if (names.containsAll(pair)) {
        return List.of(names.indexOf(pair.get(0)), names.indexOf(pair.get(1)));
      }
    }
    for (int i = 0; i + 1 < names.size(); i++) {
      String name = names.get(i);
      if (name.matches("(id|\\p{L}{4,})[1a]")) {
        String partner = name.substring(0, name.length() - 1) + (name.endsWith("1") ? "2" : "b");
        if (names.get(i + 1).equals(partner)) {
          return List.of(i, i + 1);
        }
      }
    }
    return List.of();
  }

  /** Whether a column is the row number that pandas or R put first. */
  boolean isIndex(int column) {
    return column == 0 && !names.isEmpty() && names.get(0).matches("|unnamed0|index");
  }
}
