package dev.linchpin.epoch;

import dev.linchpin.Event;
import dev.linchpin.codec.FixedWidthCodec;
import dev.linchpin.codec.PageReader;
import dev.linchpin.graph.EdgeEdits;
import dev.linchpin.keep.EpochSummary;
import dev.linchpin.keep.GraphDelta;
import dev.linchpin.pairs.PairSums;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The bytes of what travels between keeper, workers and reducer. None of it is stored. */
public final class EpochCodec {
  private static final int VERSION = 3;

  private EpochCodec() {}

  /** An epoch's bytes. */
  public static byte[] encode(Epoch epoch) {
    Epoch.Header header = epoch.header();
    GraphDelta delta = epoch.delta();
    EdgeEdits edges = delta.edges();
    boolean unitLengths = Arrays.stream(edges.lengths()).allMatch(length -> length == 1);
    long expected = (unitLengths ? 8L : 16L) * edges.count() + 24L * delta.renamedNodes().length;
    FixedWidthCodec.Writer out = new FixedWidthCodec.Writer(VERSION, expected);
    out.writeString(header.graph())
        .writeLong(header.serial())
        .writeLong(header.base())
        .writeLong(header.shards());
    out.writeDouble(header.maxPlanCost()).writeBoolean(header.cancellable());
    write(out, header.started());
    out.writeBytes(epoch.summary().toBytes());
    out.writeBoolean(delta.reset())
        .writeLong(delta.nodeCapacity())
        .writeString(delta.scale().toString())
        .writeInts(delta.renamedNodes());
    for (String name : delta.newNames()) {
      out.writeString(name);
    }
    out.writeInts(edges.sources())
        .writeInts(edges.targets())
        .writeLongs(unitLengths ? new long[0] : edges.lengths());
    write(out.writeInts(edges.copies()), epoch.hypothesis());
    return out.toBytes();
  }

  /** A shard result's bytes. */
  public static byte[] encode(ShardResult result) {
    ShardResult.PlanSummary plan = result.plan();
    FixedWidthCodec.Writer out = new FixedWidthCodec.Writer(VERSION, 0);
    out.writeString(result.graph()).writeLong(result.serial()).writeLong(result.shard());
    out.writeString(plan.strategy())
        .writeBoolean(plan.fromScratch())
        .writeBoolean(plan.provisional())
        .writeDouble(plan.cost());
    out.writeInts(plan.sampledSources()).writeBoolean(plan.sweptBothWays());
    write(out.writeLong(result.planHash()), result.sums());
    out.writeLong(result.sources());
    write(out, result.counts());
    return out.toBytes();
  }

  /** An ack's bytes. */
  public static byte[] encode(EpochAck ack) {
    FixedWidthCodec.Writer out =
        new FixedWidthCodec.Writer(VERSION, 0).writeString(ack.graph()).writeLong(ack.serial());
    return out.writeString(ack.disposition().name()).writeDouble(ack.cost()).toBytes();
  }

  /** Reads an epoch. */
  public static Epoch decodeEpoch(byte[] bytes) {
    FixedWidthCodec.Reader in = new FixedWidthCodec.Reader(bytes, VERSION);
    Epoch.Header header =
        new Epoch.Header(
            in.readString(),
            in.readLong(),
            in.readLong(),
            (int) in.readLong(),
            in.readDouble(),
            in.readBoolean(),
            readInstant(in));
    EpochSummary summary = EpochSummary.read(new PageReader(in.readBytes()));
    return new Epoch(header, summary, readDelta(in), readHypothesis(in));
  }

  /** Reads a shard result. */
  public static ShardResult decodeResult(byte[] bytes) {
    FixedWidthCodec.Reader in = new FixedWidthCodec.Reader(bytes, VERSION);
    return new ShardResult(
        in.readString(),
        in.readLong(),
        (int) in.readLong(),
        new ShardResult.PlanSummary(
            in.readString(),
            in.readBoolean(),
            in.readBoolean(),
            in.readDouble(),
            in.readInts(),
            in.readBoolean()),
        in.readLong(),
        readSums(in),
        in.readLong(),
        readCounts(in));
  }

  /** Reads an ack. */
  public static EpochAck decodeAck(byte[] bytes) {
    FixedWidthCodec.Reader in = new FixedWidthCodec.Reader(bytes, VERSION);
    return new EpochAck(
        in.readString(),
        in.readLong(),
        EpochAck.Disposition.valueOf(in.readString()),
        in.readDouble());
  }

  private static void write(FixedWidthCodec.Writer out, @Nullable HypotheticalChanges hypothesis) {
    out.writeBoolean(hypothesis != null);
    if (hypothesis == null) {
      return;
    }
    out.writeLong(hypothesis.changes().size());
    for (Event event : hypothesis.changes()) {
      out.writeString(event.op().name()).writeString(event.graph());
      out.writeString(event.source()).writeString(event.target());
      out.writeString(Objects.toString(event.weight(), null));
      out.writeString(Objects.toString(event.time(), null)).writeString(event.id());
    }
    out.writeBoolean(hypothesis.fromScratch());
  }

  private static @Nullable HypotheticalChanges readHypothesis(FixedWidthCodec.Reader in) {
    if (!in.readBoolean()) {
      return null;
    }
    List<Event> changes = new ArrayList<>();
    for (long i = in.readLong(); i > 0; i--) {
      changes.add(
          new Event(
              Event.Op.valueOf(in.readString()),
              in.readString(),
              in.readNullableString(),
              in.readNullableString(),
              Optional.ofNullable(in.readNullableString()).map(BigDecimal::new).orElse(null),
              Optional.ofNullable(in.readNullableString()).map(Instant::parse).orElse(null),
              in.readNullableString()));
    }
    return new HypotheticalChanges(changes, in.readBoolean());
  }

  private static void write(FixedWidthCodec.Writer out, Instant time) {
    out.writeLong(time.getEpochSecond()).writeLong(time.getNano());
  }

  private static void write(FixedWidthCodec.Writer out, Map<String, Long> numbers) {
    out.writeLong(numbers.size());
    numbers.forEach((name, value) -> out.writeString(name).writeLong(value));
  }

  private static void write(FixedWidthCodec.Writer out, ShardResult.Sums sums) {
    out.writeBoolean(sums instanceof ShardResult.PairDelta);
    if (sums instanceof ShardResult.PairDelta delta) {
      PairSums pairs = delta.sums();
      out.writeLong(pairs.samples()).writeLongs(pairs.items());
      out.writeLongs(pairs.shares()).writeLongs(pairs.squares());
    } else if (sums instanceof ShardResult.ScoreDelta delta) {
      out.writeLongs(delta.items()).writeDoubles(delta.changes()).writeDoubles(delta.magnitudes());
      out.writeDoubles(delta.squaresOrPairCounts()).writeDoubles(delta.maxDistances());
    }
  }

  private static ShardResult.Sums readSums(FixedWidthCodec.Reader in) {
    boolean ofPairs = in.readBoolean();
    return ofPairs
        ? new ShardResult.PairDelta(
            new PairSums((int) in.readLong(), in.readLongs(), in.readLongs(), in.readLongs()))
        : new ShardResult.ScoreDelta(
            in.readLongs(), in.readDoubles(), in.readDoubles(), in.readDoubles(), in.readDoubles());
  }

  private static GraphDelta readDelta(FixedWidthCodec.Reader in) {
    boolean reset = in.readBoolean();
    int capacity = (int) in.readLong();
    BigDecimal scale = new BigDecimal(in.readString());
    int[] nodes = in.readInts();
    @Nullable String[] names = new String[nodes.length];
    for (int i = 0; i < names.length; i++) {
      names[i] = in.readNullableString();
    }
    EdgeEdits edges = new EdgeEdits(in.readInts(), in.readInts(), in.readLongs(), in.readInts());
    return new GraphDelta(reset, capacity, scale, nodes, names, edges);
  }

  private static Instant readInstant(FixedWidthCodec.Reader in) {
    return Instant.ofEpochSecond(in.readLong(), in.readLong());
  }

  private static Map<String, Long> readCounts(FixedWidthCodec.Reader in) {
    Map<String, Long> numbers = new LinkedHashMap<>();
    for (long i = in.readLong(); i > 0; i--) {
      numbers.put(in.readString(), in.readLong());
    }
    return numbers;
  }
}
