package dev.linchpin.flink.stage;

import dev.linchpin.Options;
import dev.linchpin.alert.Rules;
import dev.linchpin.flink.message.Chunk;
import dev.linchpin.flink.message.FormType;
import dev.linchpin.flink.message.Message;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.OutputTag;

/**
 * Wires keeper, workers and reducer. One epoch per graph is in flight: the keeper cuts the next
 * when the reducer's receipt for the last has come back.
 *
 * @param options what graphs mean and how they are ranked
 * @param rules the alert rules
 * @param wallClock whether the present moves the window
 * @param input for each setting that says how events were read, its value as the user would type it
 */
public record Stage(Options options, Rules rules, boolean wallClock, Map<String, String> input)
    implements Serializable {

  /** The reducer's heartbeats, which belong in no transaction. */
  public static final OutputTag<Message> STATUS = new OutputTag<>("status", FormType.MESSAGE);

  static final OutputTag<Message> TO_REDUCER = new OutputTag<>("to-reducer", FormType.MESSAGE);

  /**
   * Adds the operators, and returns rankings, alerts and refused records.
   *
   * @param messages batches, marks and records that could not be decoded
   * @param uid the start of the operators' uids, by which savepoints find them
   */
  public SingleOutputStreamOperator<Message> attach(DataStream<Message> messages, String uid) {
    SingleOutputStreamOperator<Message> keeper =
        messages
            .keyBy(Message::graph, Types.STRING)
            .transform("keeper", FormType.MESSAGE, new KeeperOperator.Factory(this))
            .uid(uid + "-keeper")
            .setBufferTimeout(0);
    DataStream<Message> partials =
        keeper
            .partitionCustom((seat, subtasks) -> Math.floorMod(seat, subtasks), Stage::seat)
            .transform("worker", FormType.MESSAGE, new WorkerOperator.Factory(options))
            .uid(uid + "-worker")
            .setBufferTimeout(0);
    return partials
        .union(keeper.getSideOutput(TO_REDUCER))
        .keyBy(Message::graph, Types.STRING)
        .transform("reducer", FormType.MESSAGE, new ReducerOperator.Factory(this))
        .uid(uid + "-reducer");
  }

  /** For each subtask of a keyed operator, a key that leads to it. */
  public static List<String> routes(int maxParallelism, int subtasks) {
    String[] routes = new String[subtasks];
    for (int tried = 0, found = 0; found < subtasks; tried++) {
      String key = Integer.toString(tried);
      int subtask =
          KeyGroupRangeAssignment.assignKeyToParallelOperator(key, maxParallelism, subtasks);
      if (routes[subtask] == null) {
        routes[subtask] = key;
        found++;
      }
    }
    return List.of(routes);
  }

  /**
   * A graph's shares sit side by side, so on distinct workers, from a place that its name picks.
   */
  static Long seat(Message chunk) {
    return (long) chunk.graph().hashCode() + ((Chunk) chunk).share();
  }
}
