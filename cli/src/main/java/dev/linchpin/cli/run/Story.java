package dev.linchpin.cli.run;

import static dev.linchpin.cli.run.Backbone.cut;
import static dev.linchpin.cli.run.Backbone.link;

import dev.linchpin.Event;
import dev.linchpin.cli.feed.Feeder;
import dev.linchpin.cli.terminal.Terminal;
import java.time.Duration;
import java.util.List;

/** What happens to the demo's network, again and again. */
final class Story {
  /** Something that happens, and what the viewer is told of it. */
  record Scene(String caption, List<Event> events) {}

  static final List<Scene> SCENES =
      List.of(
          new Scene(
              "The cable nyc-1 – lon-1 is cut. Watch mia-1 and mad-1 take over the Atlantic.",
              List.of(cut("nyc-1", "lon-1"))),
          new Scene(
              "The cable nyc-1 – lon-1 is repaired, and the paths move back.",
              List.of(link("nyc-1", "lon-1"))),
          new Scene(
              "The link vie-1 – dxb-1 fails. All of Asia now hangs on mrs-1 and bom-1.",
              List.of(cut("vie-1", "dxb-1"))),
          new Scene("The link vie-1 – dxb-1 is back.", List.of(link("vie-1", "dxb-1"))));

  private static final int CHANGES_PER_SCENE = 20;

  private Story() {}

  /** Sends events until interrupted. */
  static void tell(Feeder feeder, Terminal terminal, Duration scene) throws InterruptedException {
    Backbone backbone = new Backbone();
    terminal.say("▶ A carrier's backbone on three continents. Customers come and go.");
    backbone.links().forEach(feeder::send);
    for (int next = 0; ; next = (next + 1) % SCENES.size()) {
      for (int i = 0; i < CHANGES_PER_SCENE; i++) {
        feeder.flush();
        Thread.sleep(scene.dividedBy(CHANGES_PER_SCENE).toMillis());
        feeder.send(backbone.churn());
      }
      terminal.say("▶ " + SCENES.get(next).caption());
      SCENES.get(next).events().forEach(feeder::send);
    }
  }
}
