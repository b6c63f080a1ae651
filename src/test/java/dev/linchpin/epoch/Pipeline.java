package dev.linchpin.epoch;

import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.Ranking;
import dev.linchpin.keeper.Keeper;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The three roles joined only by bytes, as in a job, with messages arriving in any order. */
final class Pipeline {
  final Keeper keeper;
  final List<Ranking> rankings = new ArrayList<>();
  final List<Receipt> receipts = new ArrayList<>();
  Pacer pacer;
  List<Worker> workers;
  Reducer reducer;
  private final Random random = new Random(1);

  Pipeline(Options options, int parallelism) {
    keeper = new Keeper(options);
    start(options, parallelism, new byte[0]);
  }

  /** Loses all that is not checkpointed. */
  void restart(Options options, int parallelism) {
    start(options, parallelism, reducer.memory());
  }

  private void start(Options options, int parallelism, byte[] memory) {
    pacer = new Pacer("default", options, parallelism);
    workers = Stream.generate(() -> new Worker(options)).limit(parallelism).toList();
    reducer = new Reducer(options, Set.of(), memory);
  }

  /** Runs epochs until none is due. */
  void drain() {
    for (Epoch epoch = pacer.next(keeper); epoch != null; epoch = pacer.next(keeper)) {
      pacer.acknowledge(run(epoch));
    }
  }

  /** Computes and reduces an epoch, but leaves the receipt to the caller. */
  Receipt run(Epoch epoch) {
    byte[] sent = Wire.encode(epoch);
    List<Supplier<Outcome>> arrivals = new ArrayList<>();
    arrivals.add(() -> reducer.accept(Wire.epoch(sent)));
    for (int share = 0; share < epoch.workers(); share++) {
      byte[] part = Wire.encode(workers.get(share).compute(Wire.epoch(sent), share, Progress.NONE));
      arrivals.add(() -> reducer.accept(Wire.partial(part)));
    }
    Collections.shuffle(arrivals, random);
    Outcome outcome = null;
    for (Supplier<Outcome> arrival : arrivals) {
      outcome = arrival.get();
    }
    if (outcome.ranking() != null) {
      rankings.add(outcome.ranking());
    }
    receipts.add(outcome.receipt());
    return Wire.receipt(Wire.encode(outcome.receipt()));
  }

  Ranking last() {
    return rankings.get(rankings.size() - 1);
  }
}
