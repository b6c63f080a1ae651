package dev.linchpin.concurrent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class PreemptibleLockTest {
  @Test
  @Timeout(60)
  void theOwnerStopsEndlessWorkWhichStartsAgainAfterItsTurn() throws Exception {
    PreemptibleLock lock = new PreemptibleLock();
    Semaphore starts = new Semaphore(0);
    int[] ownerTurns = {0};
    FutureTask<Integer> background =
        new FutureTask<>(
            () ->
                lock.runInBackground(
                    () -> true,
                    check -> {
                      starts.release();
                      int seen = ownerTurns[0];
                      while (seen < 3) {
                        check.run();
                      }
                      return seen;
                    }));
    Thread thread = new Thread(background);
    thread.setDaemon(true);
    thread.start();

    for (int turn = 0; turn < 3; turn++) {
      starts.acquire();
      lock.preempt();
      ownerTurns[0]++;
      assertEquals(0, starts.availablePermits(), "the work ran during the owner's turn");
      lock.release();
    }
    assertEquals(3, background.get());
  }

  @Test
  @Timeout(60)
  void workThatIsNoLongerWantedEndsForGood() {
    int[] checks = {0};
    assertThrows(
        CancellationException.class,
        () ->
            new PreemptibleLock()
                .runInBackground(
                    () -> ++checks[0] < 5,
                    check -> {
                      while (true) {
                        check.run();
                      }
                    }));
    assertEquals(5, checks[0]);
  }
}
