package dev.linchpin.epoch;

import dev.linchpin.Progress;
import dev.linchpin.graph.Graph;
import dev.linchpin.kernel.Kernel;
import dev.linchpin.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/**
 * Computes all the shares of a plan: the first on the caller's thread, and the others beside it.
 */
final class Crew {
  /** Less work than this is done before another thread has woken. */
  private static final double THREAD_COST = 4e5;

  private static final Executor THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "linchpin-worker");
            thread.setDaemon(true);
            return thread;
          });

  private final int threads;
  private final List<Kernel> kernels = new ArrayList<>();

  Crew(int threads) {
    this.threads = threads;
  }

  List<Partial> compute(Epoch epoch, Plan plan, Graph graph, Progress progress) {
    int shares = (int) Math.min(threads, 1 + plan.cost() / THREAD_COST);
    while (kernels.size() < shares) {
      kernels.add(Worker.newKernel(threads));
    }
    List<CompletableFuture<Partial>> others = new ArrayList<>();
    for (int index = 1; index < shares; index++) {
      Share share = new Share(epoch, plan, index, shares, kernels.get(index));
      others.add(CompletableFuture.supplyAsync(() -> share.compute(graph, Progress.NONE), THREADS));
    }
    List<Partial> partials = new ArrayList<>();
    try {
      partials.add(new Share(epoch, plan, 0, shares, kernels.get(0)).compute(graph, progress));
      others.forEach(other -> partials.add(other.join()));
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e;
    } finally {
      if (partials.size() < shares) {
        // The other threads may still be using their kernels for a moment.
        epoch.cancel();
        kernels.clear();
      }
    }
    return partials;
  }
}
