package dev.linchpin.flink.message;

import dev.linchpin.Event;
import dev.linchpin.Ranking;
import dev.linchpin.connectors.records.RankingJson;
import java.io.IOException;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** How each of our immutable types is written. Snapshots store these names. */
enum Form {
  EVENT(Event.class) {
    @Override
    void write(Object value, DataOutputView out) throws IOException {
      StringValue.writeString(((Event) value).graph(), out);
      EventBytes.write((Event) value, out);
    }

    @Override
    Event read(DataInputView in) throws IOException {
      return EventBytes.read(StringValue.readString(in), in);
    }
  },

  RANKING(Ranking.class) {
    @Override
    void write(Object value, DataOutputView out) throws IOException {
      Bytes.write(RankingJson.write((Ranking) value), out);
    }

    @Override
    Ranking read(DataInputView in) throws IOException {
      return RankingJson.read(Bytes.read(in));
    }
  },

  MESSAGE(Message.class) {
    @Override
    void write(Object value, DataOutputView out) throws IOException {
      Message message = (Message) value;
      int tag = 0;
      while (KINDS.get(tag).type() != message.getClass()) {
        tag++;
      }
      out.writeByte(tag);
      StringValue.writeString(message.graph(), out);
      message.write(out);
    }

    @Override
    Message read(DataInputView in) throws IOException {
      return KINDS.get(in.readByte()).reader().read(StringValue.readString(in), in);
    }
  };

  private static final List<Kind> KINDS =
      List.of(
          new Kind(Batch.class, Batch::read),
          new Kind(Chunk.class, Chunk::read),
          new Kind(Mark.class, Mark::read),
          new Kind(Beat.class, Beat::read),
          new Kind(Headway.class, Headway::read),
          new Kind(Refused.class, Refused::read),
          new Kind(Output.class, Output::read));

  final Class<?> type;

  Form(Class<?> type) {
    this.type = type;
  }

  abstract void write(Object value, DataOutputView out) throws IOException;

  abstract Object read(DataInputView in) throws IOException;

  private interface Reader {
    Message read(String graph, DataInputView in) throws IOException;
  }

  private record Kind(Class<? extends Message> type, Reader reader) {}
}
