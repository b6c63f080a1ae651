package dev.linchpin.flink.message;

import dev.linchpin.connectors.records.AnswerPart;
import dev.linchpin.connectors.records.DashboardQuestion;
import dev.linchpin.connectors.records.QuestionJson;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * A question on its way from the keeper, which reads it, to the reducer, which answers it. That of
 * a what-if comes just before the epoch that computes it.
 *
 * @param question the question
 * @param refusal why the keeper has refused it, or null
 */
public record QuestionMessage(DashboardQuestion question, @Nullable Refusal refusal)
    implements StageMessage {

  /**
   * Why a question gets no answer.
   *
   * @param outcome the kind of cause
   * @param cause a sentence for the user
   */
  public record Refusal(AnswerPart.Outcome outcome, String cause) {}

  /** The refusal of a question about a graph that has no node. */
  public static QuestionMessage absentGraph(DashboardQuestion question) {
    return new QuestionMessage(
        question,
        new Refusal(
            AnswerPart.Outcome.ABSENT,
            "The job has no graph '" + question.graph() + "', or it is empty."));
  }

  @Override
  public String graph() {
    return question.graph();
  }

  static QuestionMessage read(DataInputView in) throws IOException {
    return new QuestionMessage(
        QuestionJson.read(ByteArrayCodec.read(in)),
        in.readBoolean()
            ? new Refusal(AnswerPart.Outcome.values()[in.readByte()], StringValue.readString(in))
            : null);
  }

  @Override
  public void write(DataOutputView out) throws IOException {
    ByteArrayCodec.write(QuestionJson.write(question), out);
    out.writeBoolean(refusal != null);
    if (refusal != null) {
      out.writeByte(refusal.outcome().ordinal());
      StringValue.writeString(refusal.cause(), out);
    }
  }
}
