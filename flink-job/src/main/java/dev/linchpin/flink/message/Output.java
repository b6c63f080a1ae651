package dev.linchpin.flink.message;

import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * A record on its way to a topic.
 *
 * @param graph its key
 * @param kind what it is
 * @param json its value
 */
public record Output(String graph, Kind kind, byte[] json) implements Message {

  /** What a record is. */
  public enum Kind {
    RANKING,
    ALERT,
    STATUS,
    PULSE
  }

  static Output read(String graph, DataInputView in) throws IOException {
    return new Output(graph, Kind.values()[in.readByte()], Bytes.read(in));
  }

  @Override
  public void write(DataOutputView out) throws IOException {
    out.writeByte(kind.ordinal());
    Bytes.write(json, out);
  }
}
