package dev.linchpin.flink.message;

import dev.linchpin.connectors.records.Rejected;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/**
 * A record that is set aside. It travels on to the reducer, so that one transaction holds all
 * output.
 *
 * @param graph its graph, or the empty string if it could not be decoded
 * @param rejected the record and the cause
 */
public record Refused(String graph, Rejected rejected) implements Message {

  static Refused read(String graph, DataInputView in) throws IOException {
    return new Refused(
        graph,
        new Rejected(
            in.readUTF(),
            in.readInt(),
            in.readLong(),
            StringValue.readString(in),
            Bytes.readOptional(in)));
  }

  @Override
  public void write(DataOutputView out) throws IOException {
    out.writeUTF(rejected.topic());
    out.writeInt(rejected.partition());
    out.writeLong(rejected.offset());
    StringValue.writeString(rejected.cause(), out);
    Bytes.write(rejected.value(), out);
  }
}
