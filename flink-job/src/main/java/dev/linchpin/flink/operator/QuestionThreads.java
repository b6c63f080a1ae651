package dev.linchpin.flink.operator;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.function.ThrowingRunnable;

/**
 * Does an operator's work on what-ifs away from its mailbox thread, which stays free for real
 * epochs and checkpoints. The keeper's queue bounds how much of it runs at once.
 */
public final class QuestionThreads implements AutoCloseable {
  private final StageOperator operator;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "linchpin-what-if");
            thread.setDaemon(true);
            return thread;
          });

  public QuestionThreads(StageOperator operator) {
    this.operator = operator;
  }

  /**
   * Starts some work, and returns at once. A failure fails the task.
   *
   * @param work returns what is then to be done on the mailbox thread
   */
  public void start(Callable<ThrowingRunnable<Exception>> work) {
    threads.execute(
        () -> {
          try {
            operator.runInMailbox(work.call());
          } catch (OutOfMemoryError e) {
            operator.runInMailbox(
                () -> {
                  throw outOfMemory(e);
                });
          } catch (Exception | Error e) {
            // An operator that has closed, and so interrupted the work, runs no further action.
            operator.runInMailbox(() -> ExceptionUtils.rethrowException(e));
          }
        });
  }

  /**
   * The failure for a what-if that ran out of heap, and may have left its edits half undone. Unlike
   * the error itself it lets the job restart, since no question is asked again afterwards.
   */
  public static RuntimeException outOfMemory(OutOfMemoryError cause) {
    return new IllegalStateException(
        "a what-if did not fit in the heap: give the job more, or pass --no-questions. " + cause);
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
