package dev.linchpin.dashboard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Event;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.records.AnswerPart.Outcome;
import dev.linchpin.connectors.records.ChunkedAnswer;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.NodeStanding;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.openqa.selenium.Keys;

/** The search box and the what-if in Chromium, with answers and delays that the test chooses. */
@ExtendWith(DashboardFixtureExtension.class)
class QuestionsPageTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final String LONG = "../%2F?#" + "long".repeat(80);

  @AutoClose private static HeadlessBrowser browser;

  @BeforeAll
  static void startBrowser() {
    browser = new HeadlessBrowser();
  }

  @Test
  void theKeyboardAloneFindsANodeAndFailsItOnAPhone(DashboardFixture fixture) {
    fixture.publish(SampleRecords.ranking("default", 7, "a", "b"));
    browser.emulateWidth(360);
    try (MockJob job = new MockJob(fixture)) {
      fixture.start();
      browser.open(fixture.url());
      browser.expect("#download", "Download all scores");
      browser.tabTo("search-text");
      browser.press("o");
      job.send(ChunkedAnswer.matches(job.next(), 7, true, List.of(MARKUP, LONG, "two\nlines")));
      browser.expect("#search li", MARKUP, LONG, "two\\nlines");
      assertFits();
      browser.press(Keys.ARROW_UP, Keys.ARROW_UP);
      browser.expect("#search [aria-selected=true]", LONG);
      browser.press(Keys.ENTER);

      DashboardQuestion lookUp = job.next();
      assertEquals(LONG, lookUp.text());
      Ranking.Entry entry = new Ranking.Entry(1200, LONG, null, 8, 0.02, 3.0, null);
      job.send(ChunkedAnswer.node(lookUp, 7, false, new NodeStanding(LONG, entry, 4, 1)));
      browser.expect("#item dd", "#1,200", "8 ±3", "2.0%", "4", "1 node");
      assertEquals("item-name", browser.focusedId());
      browser.tabTo("ask-what-if");
      browser.press(Keys.ENTER);
      browser.expectPart("#what-if-status", "working");
      DashboardQuestion whatIf = job.next();
      assertEquals(List.of(Event.deleteNode(LONG)), whatIf.events());
      job.sendJson(
          whatIf,
          7,
          """
          {"epoch":7,"exact":false,
           "top":[{"rank":1,"node":"%1$s","score":900,"error":50,"previous_rank":44,"previous_score":30}],
           "gainers":[{"node":"%1$s","score":900,"previous_score":30}],
           "stranded":{"count":102,"nodes":["%1$s","%2$s"]}}"""
              .formatted(MARKUP, LONG));
      browser.expect("#what-if > p", "Hypothetical Nothing has changed. Estimated for epoch 7.");
      browser.expect("#what-if-top td", "1", MARKUP, "#44 30", "900 ±50");
      browser.expect("#what-if-gainers td", MARKUP, "30", "+870");
      browser.expect("#what-if-stranded > *", MARKUP, LONG, "and 100 more");
      browser.expect("#top td.name", "a", "b");
      assertFits();
      fixture.publish(SampleRecords.ranking("default", 8, "b", "a"));
      browser.expectPart("#what-if-note", "the graph is now at 8");

      browser.press(Keys.ESCAPE);
      browser.expect("#item");
      assertEquals("search-text", browser.focusedId());
      assertEquals(0L, browser.run("return document.querySelectorAll('[onerror]').length"));
      assertEquals(List.of(), browser.errors());
    } finally {
      browser.emulateWidth(0);
    }
  }

  @Test
  void anEdgeCanFailTooAndALateAnswerIsNotShownForAnother(DashboardFixture fixture) {
    fixture.publish(SampleRecords.byPairs("default", 1));
    try (MockJob job = new MockJob(fixture)) {
      fixture.start();
      browser.open(fixture.url());
      browser.expect("#download", "Download all scores");
      browser.click("#top td.name button");
      browser.expect("#item dd", "#1", "80 ±20", "50.0%");
      browser.click("#ask-what-if");
      DashboardQuestion late = job.next();
      assertEquals(List.of(Event.delete("a", "b")), late.events());

      browser.run("location.hash = 'graph=default&node=gone'");
      job.send(ChunkedAnswer.refusal(late, Outcome.INVALID, "late"));
      job.send(ChunkedAnswer.refusal(job.next(), Outcome.ABSENT, "there is no " + MARKUP));
      browser.expect("#item-status", "There is no " + MARKUP);
      browser.expect("#what-if-status", "");
      browser.expect("#ask-what-if");

      browser.click("#top td.name button");
      browser.expect("#ask-what-if", "What if this fails?");
      browser.click("#ask-what-if");
      job.send(
          ChunkedAnswer.refusal(
              job.next(DashboardQuestion.Kind.WHAT_IF), Outcome.BUSY, "too many"));
      browser.expect("#what-if-status", "Too many");
      browser.expect("#what-if");
    }
  }

  private static void assertFits() {
    assertTrue((Long) browser.run("return document.documentElement.scrollWidth") <= 360);
  }
}
