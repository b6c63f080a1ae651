package dev.linchpin.flink.message;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * A piece of an encoded epoch or partial result. Flink would buffer a large record whole, at both
 * ends of every channel, and keep those buffers.
 *
 * @param graph its graph
 * @param share the share that it is for or from, or {@link #REDUCER}
 * @param total the length of the whole
 * @param bytes the next bytes of the whole
 */
public record Chunk(String graph, int share, int total, byte[] bytes) implements Message {
  /** Stands for the share in the reducer's own copy of an epoch. */
  public static final int REDUCER = -1;

  private static final int BYTES = 256 << 10;

  /** Gives {@code out} the pieces of {@code whole}, in order. */
  public static void split(String graph, int share, byte[] whole, Consumer<Message> out) {
    int from = 0;
    do {
      int to = from + Math.min(BYTES, whole.length - from);
      out.accept(new Chunk(graph, share, whole.length, Arrays.copyOfRange(whole, from, to)));
      from = to;
    } while (from < whole.length);
  }

  static Chunk read(String graph, DataInputView in) throws IOException {
    return new Chunk(graph, in.readInt(), in.readInt(), Bytes.read(in));
  }

  @Override
  public void write(DataOutputView out) throws IOException {
    out.writeInt(share);
    out.writeInt(total);
    Bytes.write(bytes, out);
  }
}
