package dev.linchpin.flink.message;

import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * How far a worker has come with a long computation.
 *
 * @param graph its graph
 * @param serial its epoch
 * @param share its share
 * @param fraction how much of the share is done, from 0 to 1
 */
public record Headway(String graph, long serial, int share, double fraction) implements Message {

  static Headway read(String graph, DataInputView in) throws IOException {
    return new Headway(graph, in.readLong(), in.readInt(), in.readDouble());
  }

  @Override
  public void write(DataOutputView out) throws IOException {
    out.writeLong(serial);
    out.writeInt(share);
    out.writeDouble(fraction);
  }
}
