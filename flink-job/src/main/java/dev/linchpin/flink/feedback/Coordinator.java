package dev.linchpin.flink.feedback;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.operators.coordination.CoordinationRequest;
import org.apache.flink.runtime.operators.coordination.CoordinationRequestHandler;
import org.apache.flink.runtime.operators.coordination.CoordinationResponse;
import org.apache.flink.runtime.operators.coordination.OperatorCoordinator;
import org.apache.flink.runtime.operators.coordination.OperatorEvent;
import org.apache.flink.streaming.api.operators.collect.CollectCoordinationResponse;
import org.jspecify.annotations.Nullable;

/**
 * Holds receipts in the JobManager until their keeper collects them. It checkpoints nothing.
 *
 * <p>Keepers ask, and the answer waits for a receipt. Pushing operator events instead would hold
 * receipts back during each checkpoint, and for good while a keeper waits at the end of its input.
 */
final class Coordinator implements OperatorCoordinator, CoordinationRequestHandler {
  /** Well inside Flink's timeout for a call. */
  private static final long WAIT_MILLIS = 2_000;

  private final Map<Integer, List<byte[]>> held = new HashMap<>();
  private final Map<Integer, CompletableFuture<CoordinationResponse>> waiting = new HashMap<>();

  record Post(int subtask, byte[] letter) implements CoordinationRequest {}

  record Collect(int subtask) implements CoordinationRequest {}

  @Override
  public synchronized CompletableFuture<CoordinationResponse> handleCoordinationRequest(
      CoordinationRequest request) {
    if (request instanceof Post post) {
      held.computeIfAbsent(post.subtask(), subtask -> new ArrayList<>()).add(post.letter());
      deliver(post.subtask());
      return CompletableFuture.completedFuture(answer(List.of()));
    }
    int subtask = ((Collect) request).subtask();
    CompletableFuture<CoordinationResponse> answer = new CompletableFuture<>();
    waiting.put(subtask, answer);
    deliver(subtask);
    return answer.completeOnTimeout(answer(List.of()), WAIT_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void deliver(int subtask) {
    List<byte[]> letters = held.get(subtask);
    CompletableFuture<CoordinationResponse> answer = waiting.get(subtask);
    if (letters != null && answer != null && answer.complete(answer(letters))) {
      held.remove(subtask);
    }
  }

  /** An answer is read without the job's class loader, so its class must be one of Flink's. */
  private static CoordinationResponse answer(List<byte[]> letters) {
    return new CollectCoordinationResponse("", 0, letters);
  }

  @Override
  public void checkpointCoordinator(long checkpointId, CompletableFuture<byte[]> result) {
    result.complete(new byte[0]);
  }

  @Override
  public synchronized void resetToCheckpoint(long checkpointId, byte @Nullable [] data) {
    held.clear();
    waiting.clear();
  }

  @Override
  public synchronized void subtaskReset(int subtask, long checkpointId) {
    held.remove(subtask);
    waiting.remove(subtask);
  }

  @Override
  public void start() {}

  @Override
  public void close() {}

  @Override
  public void handleEventFromOperator(int subtask, int attempt, OperatorEvent event) {}

  @Override
  public void notifyCheckpointComplete(long checkpointId) {}

  @Override
  public void executionAttemptFailed(int subtask, int attempt, @Nullable Throwable reason) {}

  @Override
  public void executionAttemptReady(int subtask, int attempt, SubtaskGateway gateway) {}

  record Maker(OperatorID operator) implements Provider {
    @Override
    public OperatorID getOperatorId() {
      return operator;
    }

    @Override
    public OperatorCoordinator create(Context context) {
      return new Coordinator();
    }
  }
}
