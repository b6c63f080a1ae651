package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNullElse;

import dev.linchpin.BadEventException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads GraphML and GEXF as a stream. It reads no DTD, so a file cannot reach for another. */
final class XmlReader implements FormatReader {
  private final XMLStreamReader xml;
  private final Checker checker;
  private final NodeNames names;
  private final long linesBefore;
  private final Map<String, String> keyNames = new HashMap<>();
  private final Map<String, String> edgeDefaults = new HashMap<>();
  private final Deque<Boolean> graphs = new ArrayDeque<>();
  private final boolean directed;
  private @Nullable Item item;
  private String keyScope = "";
  private String lastKey = "";
  private int depth;
  private long line;

  /** A node or an edge whose element is still open, with its attributes by their plain names. */
  private record Item(boolean edge, long line, Map<String, String> own, Map<String, String> data) {}

  XmlReader(Lines lines, Checker checker) throws IOException {
    this.checker = checker;
    names = new NodeNames(checker, false);
    for (long blank = lines.ahead().stream().takeWhile(Lines::isRemark).count();
        blank > 0;
        blank--) {
      lines.next();
    }
    linesBefore = lines.number();
    try {
      xml = factory().createXMLStreamReader(lines.unindented());
      while (graphs.isEmpty()) {
        if (!xml.hasNext()) {
          throw new BadEventException("the XML has no <graph>: it is neither GraphML nor GEXF");
        }
        if (advance() == XMLStreamConstants.START_ELEMENT) {
          declaration(xml.getLocalName());
        }
      }
    } catch (XMLStreamException e) {
      throw broken(e);
    }
    directed = graphs.element();
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // With no DTD nothing can expand, and newer JDKs would count every "&amp;" against these.
    for (String limit :
        List.of("maxGeneralEntitySizeLimit", "totalEntitySizeLimit", "maxElementDepth")) {
      factory.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, "0");
    }
    return factory;
  }

  @Override
  public Boolean directed() {
    return directed;
  }

  @Override
  public boolean read(Sink sink) throws IOException {
    try {
      if (!xml.hasNext()) {
        return false;
      }
      int kind = advance();
      if (kind == XMLStreamConstants.START_ELEMENT) {
        start(xml.getLocalName(), sink);
      } else if (kind == XMLStreamConstants.END_ELEMENT) {
        switch (xml.getLocalName()) {
          case "node", "edge" -> finish(sink);
          case "graph" -> graphs.poll();
          default -> {}
        }
      }
      return true;
    } catch (XMLStreamException e) {
      throw broken(e);
    }
  }

  private int advance() throws XMLStreamException, BrokenFileException {
    int kind = xml.next();
    depth +=
        kind == XMLStreamConstants.START_ELEMENT
            ? 1
            : kind == XMLStreamConstants.END_ELEMENT ? -1 : 0;
    line = Math.max(line, linesBefore + xml.getLocation().getLineNumber());
    if (depth > Limits.NESTING) {
      throw new BrokenFileException(line, Limits.over("the XML nesting", Limits.NESTING, "levels"));
    }
    return kind;
  }

  private void start(String element, Sink sink) throws XMLStreamException, IOException {
    switch (element) {
      case "node", "edge" -> {
        // A node that holds others is declared before them.
        finish(sink);
        item = new Item(element.equals("edge"), line, attributes(), new HashMap<>());
      }
      case "data" -> put(attribute("key"), text());
      case "attvalue" ->
          put(attribute(attribute("for").isEmpty() ? "id" : "for"), attribute("value"));
      case "hyperedge" ->
          throw new BadEventException("a hyperedge has no two ends: replace it with edges");
      case "graph" -> {
        if (graphs.isEmpty()) {
          throw new BrokenFileException(
              line, "the file holds more than one graph: save each in a file of its own");
        }
        declaration(element);
      }
      default -> declaration(element);
    }
  }

  private void declaration(String element) throws XMLStreamException, IOException {
    switch (element) {
      case "graph" -> {
        String kind = attribute("edgedefault") + attribute("defaultedgetype");
        graphs.push(
            kind.isEmpty()
                ? Boolean.TRUE.equals(graphs.peek())
                : kind.equalsIgnoreCase("directed"));
        if (attribute("mode").equals("dynamic") && !checker.reading().windowed()) {
          checker.notes().once("the graph is dynamic, and every edge that it ever had is read");
        }
      }
      case "key" -> key(attribute("for"), attribute("attr.name"));
      case "attributes" -> keyScope = attribute("class");
      case "attribute" -> key(keyScope, attribute("title"));
      case "default" -> {
        String value = text();
        if (!lastKey.isEmpty()) {
          edgeDefaults.put(lastKey, value);
        }
      }
      default -> {}
    }
  }

  private void key(String scope, String title) {
    String name = Names.plain(title.isEmpty() ? attribute("id") : title);
    boolean all = scope.isEmpty() || scope.equals("all");
    for (String each : all ? List.of("node", "edge") : List.of(scope)) {
      keyNames.put(each + " " + attribute("id"), name);
    }
    lastKey = all || scope.equals("edge") ? name : "";
  }

  private void put(String key, String value) {
    if (item != null) {
      item.data()
          .put(
              keyNames.getOrDefault((item.edge() ? "edge " : "node ") + key, Names.plain(key)),
              value);
    }
  }

  private void finish(Sink sink) {
    Item done = item;
    item = null;
    if (done == null) {
      return;
    }
    line = done.line();
    Map<String, String> own = done.own();
    if (!done.edge()) {
      String label =
          own.getOrDefault("label", done.data().getOrDefault("label", done.data().get("name")));
      sink.node(names.declare(own.get("id"), label));
      return;
    }
    Map<String, String> values = new HashMap<>(edgeDefaults);
    values.putAll(own);
    values.putAll(done.data());
    Draft draft =
        Draft.edge(names.of(own.get("source")), names.of(own.get("target")))
            .describe(values, checker.reading());
    String kind = own.getOrDefault("directed", own.getOrDefault("type", ""));
    boolean oneWay =
        kind.isEmpty() ? Boolean.TRUE.equals(graphs.peek()) : kind.matches("(?i)true|1|directed");
    if (oneWay) {
      sink.oneWay();
    }
    sink.parallelEdge(draft, !oneWay);
  }

  private Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      attributes.put(Names.plain(xml.getAttributeLocalName(i)), xml.getAttributeValue(i));
    }
    return attributes;
  }

  private String attribute(String name) {
    return requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** The text inside the current element. Of one too long for any use, only enough to refuse it. */
  private String text() throws XMLStreamException, IOException {
    StringBuilder text = new StringBuilder();
    for (int inside = depth; depth >= inside; ) {
      int kind = advance();
      if ((kind == XMLStreamConstants.CHARACTERS || kind == XMLStreamConstants.CDATA)
          && text.length() <= Limits.ID_LENGTH) {
        text.append(text.isEmpty() ? xml.getText().stripLeading() : xml.getText());
      }
    }
    return Names.trim(text.toString());
  }

  private IOException broken(XMLStreamException e) {
    if (e.getNestedException() instanceof IOException cause) {
      return cause;
    }
    long at = e.getLocation() == null ? line : linesBefore + e.getLocation().getLineNumber();
    return new BrokenFileException(
        at, "not XML: " + String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", ""));
  }

  @Override
  public long line() {
    return line;
  }
}
