package dev.linchpin.connectors.format;

import dev.linchpin.BadEventException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads GML as a stream, a node or an edge at a time. */
final class GmlReader implements FormatReader {
  private static final Pattern START =
      Pattern.compile("(?i)\\s*+(?:\\w++\\s++(?:\"[^\"]*+\"|[\\d.]++)\\s++){0,20}graph\\s*+\\[");

  private final GmlTokens tokens;
  private final Checker checker;
  private final NodeNames names;
  private boolean directed;
  private @Nullable String list;
  private long line;

  GmlReader(Lines lines, Checker checker) throws IOException {
    this.checker = checker;
    tokens = new GmlTokens(lines);
    names = new NodeNames(checker, true);
    if (!toGraph()) {
      throw new BadEventException("GML needs a list like 'graph [ node [ id 1 ] ]'");
    }
    list = nextList();
  }

  /** Whether these first lines are those of a GML file. */
  static boolean recognises(List<String> content) {
    return START.matcher(String.join("\n", content)).lookingAt();
  }

  @Override
  public Boolean directed() {
    return directed;
  }

  @Override
  public boolean read(Sink sink) throws IOException {
    if (list == null) {
      return false;
    }
    boolean edge = list.equals("edge");
    line = tokens.line();
    Map<String, String> values = values();
    boolean declared = directed;
    list = nextList();
    if (directed != declared && checker.reading().directed() == null) {
      throw broken(
          "the graph's direction comes after its first node: give --directed or --undirected");
    }
    if (list == null && toGraph()) {
      throw broken("the file holds more than one graph: save each in a file of its own");
    }
    if (edge) {
      // Newman's files, which made GML known, call a weight "value".
      values.computeIfAbsent("weight", key -> values.get("value"));
      Draft draft = Draft.edge(names.of(values.get("source")), names.of(values.get("target")));
      sink.parallelEdge(draft.describe(values, checker.reading()), !directed);
    } else {
      sink.node(names.declare(values.get("id"), values.getOrDefault("label", values.get("name"))));
    }
    return true;
  }

  private boolean toGraph() throws IOException {
    for (String key = tokens.next(); key != null; key = tokens.next()) {
      if (tokens.is(required(), "[")) {
        if (key.equalsIgnoreCase("graph")) {
          return true;
        }
        values();
      }
    }
    return false;
  }

  /** Opens the graph's next node or edge, and says which it is; null at the graph's end. */
  private @Nullable String nextList() throws IOException {
    for (String token = required(); !tokens.is(token, "]"); token = required()) {
      String key = Names.plain(token);
      String value = value(key);
      if (!tokens.is(value, "[")) {
        directed = key.equals("directed") ? value.equals("1") : directed;
      } else if (key.equals("node") || key.equals("edge")) {
        return key;
      } else {
        values();
      }
    }
    return null;
  }

  /** The plain values of the open list, which this closes. */
  private Map<String, String> values() throws IOException {
    Map<String, String> values = new HashMap<>();
    for (int depth = 1; depth > 0; ) {
      String key = required();
      if (tokens.is(key, "]")) {
        depth--;
        continue;
      }
      String value = value(key);
      if (!tokens.is(value, "[")) {
        if (depth == 1) {
          values.put(Names.plain(key), value);
        }
      } else if (++depth > Limits.NESTING) {
        throw broken(Limits.over("the GML nesting", Limits.NESTING, "levels"));
      }
    }
    return values;
  }

  private String value(String key) throws IOException {
    String value = required();
    if (tokens.is(value, "]") || key.equals("[")) {
      throw broken("not GML: " + Notes.quote(key) + " is not a key with a value");
    }
    return value;
  }

  private String required() throws IOException {
    String token = tokens.next();
    if (token == null) {
      throw broken("not GML: it ends early");
    }
    return token;
  }

  private BrokenFileException broken(String cause) {
    return new BrokenFileException(tokens.line(), cause);
  }

  @Override
  public long line() {
    return line;
  }
}
