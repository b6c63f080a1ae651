package dev.linchpin.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Metric;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.records.Rejected;
import dev.linchpin.connectors.records.RejectedJson;
import dev.linchpin.connectors.records.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.class)
class PageTest {
  private static final String NAMES = "#top td.name";
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private static Browser browser;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void endBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void goesFromEmptyToRankedAndFollowsWhatHappens(Stage stage) {
    stage.createTopics();
    stage.start();
    browser.open(stage.url());
    browser.expectPart(
        "#empty-feed", "feed - --bootstrap-servers " + stage.kafka.bootstrapServers());

    long now = System.currentTimeMillis();
    stage.publish(Samples.ranking("default", 1, "lon-1", "fra-1", "ams-2"), now - 5_000);
    browser.expect(NAMES, "lon-1", "fra-1", "ams-2");
    browser.expect("#empty");

    stage.publish(Samples.ranking("default", 2, "ams-2", "fra-1", "mad-1", "lon-1"));
    stage.publish(Samples.firing("ams-2"));
    browser.expect(NAMES, "ams-2", "fra-1", "mad-1", "lon-1");
    browser.expect("#top td.move", "▲2", "", "new", "▼3");
    browser.expect("#top td.score", "120", "60", "40", "30");
    browser.expect("#headline", "ams-2 is the linchpin: 60.0% of shortest paths pass through it");
    browser.expect("#tile-size dd", "1,234", "5,678 edges");
    browser.expectPart("#tile-delay", "42 ms");
    browser.expectPart("#tile-centralization", "25.0%");
    browser.expect("#verdict", "1 alert firing");
    browser.expect("#firing .change", "−fra-1 – lon-1");
    browser.expect(".links .lost", "fra-1 – lon-1");
    Web.eventually().untilAsserted(() -> assertEquals(4, area(0) / area(3), 0.01));

    browser.click("#top tbody tr:nth-child(4) button");
    browser.expect("#history-title", "History of lon-1");
    browser.expect("#rank-chart .series", "");
    browser.expectPart("#legend", "lon-1#4, 30");

    stage.publish(Samples.resolved("ams-2"));
    browser.expect("#verdict", "No alerts firing");
    browser.expect("#recent .name", "ams-2");
    assertEquals(List.of(), browser.errors());
  }

  @Test
  void showsMarkupAsTextEverywhere(Stage stage) {
    stage.publish(Samples.ranking("default", 1, MARKUP, "two\nlines"));
    stage.publish(Samples.ranking(MARKUP, 1, "other"));
    stage.publish(Samples.firing(MARKUP));
    Rejected rejected = new Rejected("edges", 0, 7, "bad " + MARKUP, MARKUP.getBytes(UTF_8));
    stage.send(stage.kafka.rejectedTopic(), null, RejectedJson.write(rejected), 1);
    stage.start();
    browser.open(stage.url() + "/#graph=default&node=" + Web.encode(MARKUP));

    browser.expect(NAMES, MARKUP, "two\\nlines");
    browser.expect("#firing .name", MARKUP);
    browser.expect("#history-title", "History of " + MARKUP);
    browser.expect("#rejected .cause, #rejected code", "bad " + MARKUP, MARKUP);
    browser.click("#graphs option:first-child");
    browser.expect(NAMES, "other");
    assertEquals(0L, browser.run("return document.querySelectorAll('[onerror]').length"));
    assertEquals(List.of(), browser.errors());
    assertEquals(
        "TypeError",
        browser.run("try { document.body.innerHTML = 'a' } catch (e) { return e.name }"),
        "the policy forbids parsing any text as markup");
  }

  @Test
  void showsEveryMeasureWithEdgesAndErrorBars(Stage stage) {
    stage.start();
    for (Metric metric : Metric.values()) {
      String target = metric == Metric.EDGE_BETWEENNESS ? "b" : null;
      Ranking.Entry entry = new Ranking.Entry(1, "a", target, 80, 0.5, 20.0, null);
      stage.publish(Samples.ranking("default", 1, metric, List.of(entry), List.of()));
      if (metric.ordinal() == 0) {
        browser.open(stage.url());
      }
      browser.expect("#top-title", "Top 1 by " + metric.name().toLowerCase().replace('_', ' '));
      browser.expect(NAMES, target == null ? "a" : "a – b");
      browser.expect(
          "#network text", target == null ? new String[] {"a"} : new String[] {"a", "b"});
    }
    browser.expect("#top td.score", "80 ±20");
    browser.expect("#tile-exact dd", "Estimated", "from 64 samples");
    assertEquals(
        List.of("60%", "40%"),
        browser.run(
            "const {style} = document.querySelector('.error'); return [style.left, style.width]"));
    assertEquals(List.of(), browser.errors());
  }

  @Test
  void saysWhenDataIsStaleOrTheConnectionIsLostAndRecovers(Stage stage) {
    stage.publish(Samples.ranking("default", 1, "a"), System.currentTimeMillis() - 36_000_000);
    stage.start();
    String port = Integer.toString(stage.port());
    browser.open(stage.url());
    browser.expectPart("#notices", "Data is stale. The job was last heard 10 h ago");

    // Dated ahead, so that it stays fresh however slow the machine is.
    Instant now = Instant.now();
    stage.publish(new Status("default", now.plusSeconds(600), 20, 0, now.minusSeconds(7200), 0.25));
    browser.expect("#pulse", "Live");
    browser.expect("#progress span", "Computing epoch 2: 25.0%", "about 6 h left");

    stage.stop();
    browser.expectPart("#notices", "Connection lost.");
    stage.publish(Samples.ranking("default", 2, "b"));
    stage.start("--http-port", port);
    browser.expect(NAMES, "b");
    browser.expect("#notices p");
  }

  @Test
  void worksBehindATokenOnAPhoneInEitherTheme(Stage stage, @TempDir Path folder)
      throws IOException {
    String name = "a-very-long-name-".repeat(20);
    stage.publish(Samples.ranking(name, 1, name, "b"));
    stage.start("--http-token-file", Files.writeString(folder.resolve("t"), "secret\n").toString());
    String background = "return getComputedStyle(document.body).backgroundColor";
    browser.narrow(360);
    try {
      browser.open(stage.url().replace("//", "//anyone:secret@"));
      browser.expectPart("#legend", "a-very-long");
      assertTrue((Long) browser.run("return document.documentElement.scrollWidth") <= 360);

      Object before = browser.run(background);
      browser.click("#theme");
      Object after = browser.run(background);
      assertNotEquals(before, after);
      browser.open(stage.url());
      assertEquals(after, browser.run(background));
    } finally {
      browser.narrow(0);
    }
  }

  private static double area(int circle) {
    String script =
        "return document.querySelectorAll('.nodes circle')[arguments[0]].r.baseVal.value";
    return Math.PI * Math.pow(((Number) browser.run(script, circle)).doubleValue(), 2);
  }
}
