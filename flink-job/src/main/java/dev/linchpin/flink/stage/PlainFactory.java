package dev.linchpin.flink.stage;

import dev.linchpin.flink.message.Message;
import org.apache.flink.streaming.api.operators.AbstractStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.OneInputStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;

/** Makes an operator that needs no coordinator. */
abstract class PlainFactory extends AbstractStreamOperatorFactory<Message>
    implements OneInputStreamOperatorFactory<Message, Message> {
  private static final long serialVersionUID = 1L;

  private final Class<? extends StageOperator> type;

  PlainFactory(Class<? extends StageOperator> type) {
    this.type = type;
  }

  abstract StageOperator create(StreamOperatorParameters<Message> parameters);

  @Override
  @SuppressWarnings("unchecked") // Flink's signature lets the caller choose the type.
  public final <O extends StreamOperator<Message>> O createStreamOperator(
      StreamOperatorParameters<Message> parameters) {
    return (O) create(parameters);
  }

  @Override
  public final Class<? extends StageOperator> getStreamOperatorClass(ClassLoader loader) {
    return type;
  }
}
