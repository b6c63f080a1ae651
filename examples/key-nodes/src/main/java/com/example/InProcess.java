package com.example;

import dev.linchpin.Engine;
import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.Ranking;
import java.util.List;

/** Ranks a small network, changes it, and ranks it again, with no Flink or Kafka. */
public final class InProcess {
  private InProcess() {}

  public static void main(String[] arguments) {
    Engine engine = Engine.create(Options.builder().top(1).build());
    print(engine.apply(List.of(Event.insert("a", "b"), Event.insert("b", "c"))));
    print(engine.apply(List.of(Event.insert("c", "d"), Event.insert("c", "e"))));
  }

  private static void print(Ranking ranking) {
    Ranking.Entry first = ranking.top().get(0);
    System.out.println("epoch " + ranking.epoch() + ": " + first.node() + " " + first.score());
  }
}
