package dev.linchpin.epoch;

import dev.linchpin.Options;
import dev.linchpin.Progress;
import dev.linchpin.Ranking;
import dev.linchpin.keep.GraphDelta;
import dev.linchpin.keep.GraphKeeper;
import dev.linchpin.rank.EpochReducer;
import dev.linchpin.rank.RankedEpoch;
import dev.linchpin.worker.EpochWorker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Scheduler, workers and reducer joined only by bytes, as in a job, with messages arriving in any
 * order.
 */
final class SerializedPipeline {
  final GraphKeeper keeper;
  final List<Ranking> rankings = new ArrayList<>();
  final List<EpochAck> acks = new ArrayList<>();
  RankedEpoch lastEpoch;
  EpochScheduler scheduler;
  List<EpochWorker> workers;
  EpochReducer reducer;
  private final Random random = new Random(1);

  SerializedPipeline(Options options, int parallelism) {
    keeper = new GraphKeeper(options);
    start(options, parallelism, new byte[0]);
  }

  /** Loses all that is not checkpointed. */
  void restart(Options options, int parallelism) {
    start(options, parallelism, reducer.savedState());
  }

  private void start(Options options, int parallelism, byte[] memory) {
    scheduler = new EpochScheduler("default", options.maxDelay(), parallelism);
    workers = Stream.generate(() -> new EpochWorker(options)).limit(parallelism).toList();
    reducer = new EpochReducer(options, Set.of(), memory);
  }

  /** Runs epochs until none is due. */
  void drain() {
    for (Epoch epoch = scheduler.next(keeper); epoch != null; epoch = scheduler.next(keeper)) {
      scheduler.acknowledge(run(epoch));
    }
  }

  /** Computes and reduces an epoch, but leaves the ack to the caller. */
  EpochAck run(Epoch epoch) {
    RankedEpoch outcome = deliver(epoch);
    if (outcome.ranking() != null) {
      rankings.add(outcome.ranking());
    }
    lastEpoch = outcome;
    acks.add(outcome.ack());
    return EpochCodec.decodeAck(EpochCodec.encode(outcome.ack()));
  }

  Epoch whatIf(HypotheticalChanges hypothesis) {
    GraphDelta delta = keeper.whatIf(hypothesis.changes(), Integer.MAX_VALUE, () -> {});
    return scheduler.whatIf(keeper, hypothesis, delta);
  }

  /** Gives the reducer an epoch and its results. Returns null for a what-if. */
  RankedEpoch deliver(Epoch epoch) {
    byte[] sent = EpochCodec.encode(epoch);
    List<Supplier<RankedEpoch>> arrivals = new ArrayList<>();
    arrivals.add(() -> reducer.accept(EpochCodec.decodeEpoch(sent)));
    for (int share = 0; share < epoch.shards(); share++) {
      byte[] part =
          EpochCodec.encode(
              workers.get(share).compute(EpochCodec.decodeEpoch(sent), share, Progress.NONE));
      arrivals.add(() -> reducer.accept(EpochCodec.decodeResult(part)));
    }
    Collections.shuffle(arrivals, random);
    RankedEpoch outcome = null;
    for (Supplier<RankedEpoch> arrival : arrivals) {
      outcome = arrival.get();
    }
    return outcome;
  }

  Ranking last() {
    return rankings.get(rankings.size() - 1);
  }
}
