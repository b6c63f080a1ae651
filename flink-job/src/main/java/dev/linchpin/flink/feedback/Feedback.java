package dev.linchpin.flink.feedback;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.jobgraph.tasks.TaskOperatorEventGateway;
import org.apache.flink.runtime.operators.coordination.CoordinationRequest;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.api.operators.collect.CollectCoordinationResponse;
import org.apache.flink.util.SerializedValue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One operator's end of the way back. Any receipt may be lost or repeated, so senders repeat. */
public final class Feedback implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Feedback.class);
  private static final Executor LATER =
      CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS);

  private final TaskOperatorEventGateway gateway;
  private final Address address;
  private volatile boolean closed;

  /** Connects an operator. */
  public Feedback(StreamOperatorParameters<?> parameters) {
    OperatorID operator = parameters.getStreamConfig().getOperatorID();
    gateway = parameters.getContainingTask().getEnvironment().getOperatorCoordinatorEventGateway();
    address =
        new Address(
            operator.getLowerPart(),
            operator.getUpperPart(),
            parameters.getContainingTask().getIndexInSubtaskGroup(),
            ThreadLocalRandom.current().nextLong());
  }

  /** Where this operator listens. */
  public Address address() {
    return address;
  }

  /** Sends a receipt, and does not wait. */
  public void send(Address keeper, byte[] receipt) throws IOException {
    byte[] letter =
        ByteBuffer.allocate(Integer.BYTES + Long.BYTES + receipt.length)
            .putInt(Long.BYTES + receipt.length)
            .putLong(keeper.life())
            .put(receipt)
            .array();
    gateway.sendRequestToCoordinator(
        keeper.operator(), new SerializedValue<>(new Coordinator.Post(keeper.subtask(), letter)));
  }

  /** Gives {@code listener} the receipts sent to this operator, on another thread, until closed. */
  public void listen(Consumer<byte[]> listener) throws IOException {
    collect(new SerializedValue<>(new Coordinator.Collect(address.subtask())), listener);
  }

  @Override
  public void close() {
    closed = true;
  }

  private void collect(SerializedValue<CoordinationRequest> request, Consumer<byte[]> listener) {
    if (closed) {
      return;
    }
    gateway
        .sendRequestToCoordinator(address.operator(), request)
        .thenAccept(answer -> open((CollectCoordinationResponse) answer, listener))
        .whenComplete(
            (done, failure) -> {
              if (failure == null) {
                collect(request, listener);
              } else {
                LOG.debug("Could not collect receipts; trying again", failure);
                LATER.execute(() -> collect(request, listener));
              }
            });
  }

  private void open(CollectCoordinationResponse answer, Consumer<byte[]> listener) {
    try {
      for (byte[] letter : answer.getResults(BytePrimitiveArraySerializer.INSTANCE)) {
        if (ByteBuffer.wrap(letter).getLong() == address.life()) {
          listener.accept(Arrays.copyOfRange(letter, Long.BYTES, letter.length));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
