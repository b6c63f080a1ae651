package com.example;

import dev.linchpin.Event;
import dev.linchpin.Options;
import dev.linchpin.flink.RankingStage;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Puts the ranking stage into a Flink pipeline, and prints who is in the middle of the calls. */
public final class InFlink {
  private InFlink() {}

  public static void main(String[] arguments) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    env.setParallelism(1);
    DataStream<Event> calls =
        env.fromData("a b", "b c", "c d", "c e")
            .map(call -> Event.insert(call.split(" ")[0], call.split(" ")[1]))
            .returns(RankingStage.EVENT_TYPE);
    RankingStage.rank(calls, Options.builder().top(1).build())
        .map(ranking -> ranking.events() + " calls: " + ranking.top().get(0).node())
        .print();
    env.execute("key-nodes");
  }
}
