package dev.linchpin.flink.message;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * How far one reader of the edges topic has come. It follows the batches that it covers.
 *
 * @param graph a key that leads to one keeper subtask
 * @param reader the source's subtask
 * @param behind whether the reader is working through a backlog
 * @param positions the next offset of each of its partitions, by the partition's number
 */
public record Mark(String graph, int reader, boolean behind, Map<Integer, Long> positions)
    implements Message {

  static Mark read(String graph, DataInputView in) throws IOException {
    int reader = in.readInt();
    boolean behind = in.readBoolean();
    Map<Integer, Long> positions = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      positions.put(in.readInt(), in.readLong());
    }
    return new Mark(graph, reader, behind, positions);
  }

  @Override
  public void write(DataOutputView out) throws IOException {
    out.writeInt(reader);
    out.writeBoolean(behind);
    out.writeInt(positions.size());
    for (Map.Entry<Integer, Long> position : positions.entrySet()) {
      out.writeInt(position.getKey());
      out.writeLong(position.getValue());
    }
  }
}
