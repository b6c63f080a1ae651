package dev.linchpin.concurrent;

import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * Guards state that one thread owns, and that background threads may use while the owner does not.
 * The owner waits only until the background work has noticed it and stopped.
 */
public final class PreemptibleLock {
  /** Fair, so that stopped work starts again only after the owner's turn. */
  private final ReentrantLock lock = new ReentrantLock(true);

  private volatile boolean ownerWaits;

  /** Takes the lock for the owner, and stops any background work that holds it. */
  public void preempt() {
    ownerWaits = true;
    lock.lock();
    ownerWaits = false;
  }

  /** Ends a {@link #preempt}. */
  public void release() {
    lock.unlock();
  }

  /**
   * Runs work under the lock, and runs it again each time that the owner has stopped it.
   *
   * @param isWanted is asked at each check, so it must be quick
   * @param work is given a check that throws once the owner waits, or the work is no longer wanted.
   *     It must run that check often, and leave the state valid if it throws
   * @throws CancellationException if the work is no longer wanted
   */
  public <T> T runInBackground(BooleanSupplier isWanted, Function<Runnable, T> work)
      throws InterruptedException {
    Runnable check =
        () -> {
          if (ownerWaits) {
            throw new PreemptedException();
          }
          if (!isWanted.getAsBoolean()) {
            throw new CancellationException();
          }
        };
    while (true) {
      lock.lockInterruptibly();
      try {
        check.run();
        return work.apply(check);
      } catch (PreemptedException e) {
        // The owner has its turn, and then the loop starts the work again.
      } finally {
        lock.unlock();
      }
    }
  }

  private static final class PreemptedException extends CancellationException {
    private static final long serialVersionUID = 1L;
  }
}
