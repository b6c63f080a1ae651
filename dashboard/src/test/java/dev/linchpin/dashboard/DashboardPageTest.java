package dev.linchpin.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Metric;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.records.GraphStatus;
import dev.linchpin.connectors.records.RejectedJson;
import dev.linchpin.connectors.records.RejectedRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(DashboardFixtureExtension.class)
class DashboardPageTest {
  private static final String NAMES = "#top td.name";
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @AutoClose private static HeadlessBrowser browser;

  @BeforeAll
  static void startBrowser() {
    browser = new HeadlessBrowser();
  }

  @Test
  void goesFromEmptyToRankedAndFollowsWhatHappens(DashboardFixture fixture) {
    fixture.createTopics();
    fixture.start();
    browser.open(fixture.url());
    browser.expectPart(
        "#empty-feed", "feed - --bootstrap-servers " + fixture.kafka.bootstrapServers());

    long now = System.currentTimeMillis();
    fixture.publish(SampleRecords.ranking("default", 1, "lon-1", "fra-1", "ams-2"), now - 5_000);
    browser.expect(NAMES, "lon-1", "fra-1", "ams-2");
    browser.expect("#empty");

    fixture.publish(SampleRecords.ranking("default", 2, "ams-2", "fra-1", "mad-1", "lon-1"));
    fixture.publish(SampleRecords.firing("ams-2"));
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
    LoopbackHttp.eventually().untilAsserted(() -> assertEquals(4, area(0) / area(3), 0.01));

    browser.click("#top tbody tr:nth-child(4) button");
    browser.expect("#history-title", "History of lon-1");
    browser.expect("#rank-chart .series", "");
    // No job has created the topics of questions.
    browser.expect("#search, #download, #item");
    browser.expectPart("#legend", "lon-1#4, 30");

    fixture.publish(SampleRecords.resolved("ams-2"));
    browser.expect("#verdict", "No alerts firing");
    browser.expect("#recent .name", "ams-2");
    assertEquals(List.of(), browser.errors());
  }

  @Test
  void showsMarkupAsTextEverywhere(DashboardFixture fixture) {
    fixture.publish(SampleRecords.ranking("default", 1, MARKUP, "two\nlines"));
    fixture.publish(SampleRecords.ranking(MARKUP, 1, "other"));
    fixture.publish(SampleRecords.firing(MARKUP));
    RejectedRecord rejected =
        new RejectedRecord("edges", 0, 7, "bad " + MARKUP, MARKUP.getBytes(UTF_8));
    fixture.send(fixture.kafka.rejectedTopic(), null, RejectedJson.write(rejected), 1);
    fixture.start();
    browser.open(fixture.url() + "/#graph=default&node=" + LoopbackHttp.encode(MARKUP));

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
  void showsEveryMeasureWithEdgesAndErrorBars(DashboardFixture fixture) {
    fixture.start();
    for (Metric metric : Metric.values()) {
      String target = metric == Metric.EDGE_BETWEENNESS ? "b" : null;
      Ranking.Entry entry = new Ranking.Entry(1, "a", target, 80, 0.5, 20.0, null);
      fixture.publish(SampleRecords.ranking("default", 1, metric, List.of(entry), List.of()));
      if (metric.ordinal() == 0) {
        browser.open(fixture.url());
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
  void countsPairsAndNamesAMissingTopic(DashboardFixture fixture) {
    fixture.publish(SampleRecords.byPairs("default", 1));
    fixture.start();
    browser.open(fixture.url());
    browser.expect("#tile-exact dd", "Estimated", "from 64 pairs");
    browser.expectPart("#tile-delay", "on 7 pairs");
    browser.expect("#top td.score", "80 ±20");

    fixture.delete(fixture.kafka.rejectedTopic());
    browser.expectPart(
        "#notices", "A topic is missing. The topic " + fixture.kafka.rejectedTopic());
    assertEquals(List.of(), browser.errors());
  }

  @Test
  void saysWhenDataIsStaleOrTheConnectionIsLostAndRecovers(DashboardFixture fixture) {
    fixture.publish(
        SampleRecords.ranking("default", 1, "a"), System.currentTimeMillis() - 36_000_000);
    fixture.start();
    String port = Integer.toString(fixture.port());
    browser.open(fixture.url());
    browser.expectPart("#notices", "Data is stale. The job was last heard 10 h ago");

    // Dated ahead, so that it stays fresh however slow the machine is.
    Instant now = Instant.now();
    fixture.publish(
        new GraphStatus("default", now.plusSeconds(600), 20, 0, now.minusSeconds(7200), 0.25));
    browser.expect("#pulse", "Live");
    browser.expect("#progress span", "Computing epoch 2: 25.0%", "about 6 h left");

    fixture.stop();
    browser.expectPart("#notices", "Connection lost.");
    fixture.publish(SampleRecords.ranking("default", 2, "b"));
    fixture.start("--http-port", port);
    browser.expect(NAMES, "b");
    browser.expect("#notices p");
  }

  @Test
  void worksBehindATokenOnAPhoneInEitherTheme(DashboardFixture fixture, @TempDir Path folder)
      throws IOException {
    String name = "a-very-long-name-".repeat(20);
    fixture.publish(SampleRecords.ranking(name, 1, name, "b"));
    fixture.start(
        "--http-token-file", Files.writeString(folder.resolve("t"), "secret\n").toString());
    String background = "return getComputedStyle(document.body).backgroundColor";
    browser.emulateWidth(360);
    try {
      browser.open(fixture.url().replace("//", "//anyone:secret@"));
      browser.expectPart("#legend", "a-very-long");
      assertTrue((Long) browser.run("return document.documentElement.scrollWidth") <= 360);

      Object before = browser.run(background);
      browser.click("#theme");
      Object after = browser.run(background);
      assertNotEquals(before, after);
      browser.open(fixture.url());
      assertEquals(after, browser.run(background));
    } finally {
      browser.emulateWidth(0);
    }
  }

  private static double area(int circle) {
    String script =
        "return document.querySelectorAll('.nodes circle')[arguments[0]].r.baseVal.value";
    return Math.PI * Math.pow(((Number) browser.run(script, circle)).doubleValue(), 2);
  }
}
