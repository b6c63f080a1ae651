package dev.linchpin.connectors.rules;

import dev.linchpin.Metric;
import dev.linchpin.Options;
import dev.linchpin.alert.Condition;
import dev.linchpin.alert.Rule;
import dev.linchpin.alert.Rules;
import dev.linchpin.connectors.settings.UserError;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** Reads {@code --rules FILE}, and refuses a mistake with its line. */
public final class RulesFile {
  private static final List<String> CONDITIONS =
      List.of(
          "rank_at_most",
          "rank_worse_than",
          "normalized_above",
          "rise",
          "fall",
          "cuts_off_at_least");
  private static final List<String> KEYS =
      Stream.of(
              List.of("name"),
              CONDITIONS,
              List.of("nodes", "graphs", "for", "keep_firing_for", "labels"))
          .flatMap(List::stream)
          .toList();
  private static final String EXAMPLE = "'- {name: key-node, rank_at_most: 5}'";

  /** Alertmanager identifies an alert by its labels, and these carry the alert's own fields. */
  private static final Set<String> RESERVED =
      Set.of("alertname", "graph", "node", "source", "target");

  private static final Pattern LABEL = Pattern.compile("[a-zA-Z_][a-zA-Z0-9_]*");
  private static final double FLOOR_FOR_ALL = 0.01;
  private static final double FLOOR_FOR_NAMED = 0.001;

  private RulesFile() {}

  /** Reads rules for a measure of nodes. A mistake is a {@link UserError}. */
  public static Rules read(Path file) {
    return read(file, Options.builder().build());
  }

  /** Reads rules, and also refuses those that these options cannot serve. */
  public static Rules read(Path file, Options options) {
    Value root = parse(file);
    Value list = root.entries("'rules:' above " + EXAMPLE, List.of("rules")).get("rules");
    if (list == null) {
      throw root.mistake("the file must start with 'rules:'");
    }
    List<Rule> rules = new ArrayList<>();
    Map<String, Integer> lines = new HashMap<>();
    for (Value item : list.items("a rule", EXAMPLE + ", or [] for none")) {
      Rule rule = rule(item, options);
      Integer earlier = lines.put(rule.name(), item.line());
      if (earlier != null) {
        throw item.mistake("line " + earlier + " has a rule named '" + rule.name() + "' already");
      }
      rules.add(rule);
    }
    return new Rules(rules);
  }

  private static Value parse(Path file) {
    try (Reader text = new UnicodeReader(Files.newInputStream(file))) {
      Node root = new Yaml(new LoaderOptions()).compose(text);
      if (root == null) {
        throw UserError.usage(file + " is empty: it needs 'rules:' above " + EXAMPLE);
      }
      return Value.of(file.toString(), "the file", root);
    } catch (IOException e) {
      throw UserError.of("cannot read " + file, e);
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark().getLine() + 1;
      throw UserError.usage("%s, line %d: not YAML: %s".formatted(file, line, e.getProblem()));
    } catch (YAMLException e) {
      throw UserError.usage("cannot read " + file + " as YAML in UTF-8: " + e.getMessage());
    }
  }

  private static Rule rule(Value item, Options options) {
    Map<String, Value> keys = item.entries(EXAMPLE, KEYS);
    Value name = keys.get("name");
    if (name == null) {
      throw item.mistake("the rule needs a name");
    }
    List<Value> given = keys.values().stream().filter(v -> CONDITIONS.contains(v.key())).toList();
    if (given.isEmpty()) {
      throw item.mistake("the rule needs a condition: one of " + String.join(", ", CONDITIONS));
    }
    if (given.size() > 1) {
      throw given
          .get(1)
          .mistake(
              "a rule takes one condition, and this one has %s already: give %s a rule of its own"
                  .formatted(given.get(0).key(), given.get(1).key()));
    }
    List<String> nodes = names(keys.get("nodes"));
    return new Rule(
        name.text(),
        condition(given.get(0), !nodes.isEmpty(), options),
        nodes,
        names(keys.get("graphs")),
        period(keys.get("for")),
        period(keys.get("keep_firing_for")),
        labels(keys.get("labels")));
  }

  private static Condition condition(Value value, boolean named, Options options) {
    String key = value.key();
    if (options.metric() == Metric.EDGE_BETWEENNESS
        && (key.equals("rank_worse_than") || key.equals("cuts_off_at_least"))) {
      throw value.mistake(key + " judges nodes, and --metric edge-betweenness ranks edges");
    }
    if (key.equals("rank_worse_than") && !named) {
      throw value.mistake("rank_worse_than would hold for nearly every node: add 'nodes: [a, b]'");
    }
    return switch (key) {
      case "rank_at_most" -> new Condition.RankAtMost(value.count());
      case "rank_worse_than" -> new Condition.RankWorseThan(value.count());
      case "cuts_off_at_least" -> new Condition.CutsOffAtLeast(value.count());
      case "normalized_above" -> new Condition.NormalizedAbove(normalized(value, options));
      default -> move(value, named, options);
    };
  }

  private static Condition move(Value value, boolean named, Options options) {
    String example = "{factor: 2, within: 5m}";
    Map<String, Value> keys = value.entries(example, List.of("factor", "within", "floor"));
    Value factor = keys.get("factor");
    Value within = keys.get("within");
    Value floor = keys.get("floor");
    if (factor == null || within == null) {
      throw value.mistake(value.key() + " needs a factor and a period, like " + example);
    }
    if (within.duration().isZero()) {
      throw within.mistake("within must be at least 1ms");
    }
    boolean rise = value.key().equals("rise");
    return new Condition.Move(
        rise,
        factor.number(n -> n > 1, "above 1 (2 means " + (rise ? "doubled)" : "halved)")),
        within.duration(),
        floor != null ? normalized(floor, options) : named ? FLOOR_FOR_NAMED : FLOOR_FOR_ALL);
  }

  /** Betweenness never passes 1 when normalised, so a greater value is a raw score or a percent. */
  private static double normalized(Value value, Options options) {
    boolean share =
        options.metric() == Metric.BETWEENNESS || options.metric() == Metric.EDGE_BETWEENNESS;
    return share
        ? value.number(n -> n >= 0 && n < 1, "a normalised score from 0 to below 1, such as 0.2")
        : value.number(n -> n >= 0, "a normalised score of 0 or more");
  }

  private static List<String> names(@Nullable Value value) {
    return value == null ? List.of() : value.names();
  }

  private static Duration period(@Nullable Value value) {
    return value == null ? Duration.ZERO : value.duration();
  }

  private static Map<String, String> labels(@Nullable Value value) {
    Map<String, String> labels = new HashMap<>();
    if (value != null) {
      for (Value label : value.entries("{severity: page}").values()) {
        if (!LABEL.matcher(label.key()).matches()) {
          throw label.mistake(
              "the label '%s' must be letters, digits and _, and not start with a digit"
                  .formatted(label.key()));
        }
        if (RESERVED.contains(label.key())) {
          throw label.mistake("every alert sets the label '" + label.key() + "': use another name");
        }
        labels.put(label.key(), label.text());
      }
    }
    return labels;
  }
}
