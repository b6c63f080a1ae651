package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNullElse;

import dev.linchpin.Event;
import dev.linchpin.connectors.settings.UserError;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of events by time, in bounded memory: sorted runs go to one temporary file, and are
 * merged as they are read. An event without a time stays behind the one before it.
 */
final class TimeSort implements Closeable {
  private static final Comparator<Placed> BY_TIME = Comparator.comparing(Placed::order);

  private final long budget;
  private final List<Placed> held = new ArrayList<>();
  private final PriorityQueue<Run> runs =
      new PriorityQueue<>(
          Comparator.comparing((Run run) -> run.head, BY_TIME).thenComparingLong(run -> run.start));
  private @Nullable FileChannel spill;
  private Instant last = Instant.MIN;
  private long heldBytes;
  private long added;
  private long taken;

  /** Holds about {@code budget} bytes of events at a time. */
  TimeSort(long budget) {
    this.budget = budget;
  }

  void add(Event event, long line) throws IOException {
    last = requireNonNullElse(event.time(), last);
    Placed placed = new Placed(event, line, last);
    held.add(placed);
    added++;
    heldBytes += placed.bytes();
    if (heldBytes > budget) {
      spill();
    }
  }

  /** The next event in order, or null. Nothing may be added after the first call. */
  @Nullable Placed next() throws IOException {
    if (taken == added) {
      return null;
    }
    if (taken++ == 0) {
      if (spill != null && !held.isEmpty()) {
        spill();
      }
      held.sort(BY_TIME);
    }
    if (spill == null) {
      return held.get((int) taken - 1);
    }
    Run run = runs.remove();
    Placed head = run.head;
    if (--run.left > 0) {
      run.head = Placed.read(run.in);
      runs.add(run);
    }
    return head;
  }

  /** The share of the events that have been taken. */
  double fraction() {
    return added == 0 ? 1 : (double) taken / added;
  }

  private void spill() throws IOException {
    try {
      if (spill == null) {
        // On Unix this unlinks the file at once, so that not even a kill leaves it behind.
        spill =
            FileChannel.open(
                Files.createTempFile("linchpin-sort", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      held.sort(BY_TIME);
      long start = spill.position();
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(spill), 1 << 16));
      for (Placed placed : held) {
        placed.write(out);
      }
      out.flush();
      runs.add(new Run(spill, start, held.size()));
    } catch (IOException e) {
      throw UserError.of(
          "cannot sort by time in "
              + System.getProperty("java.io.tmpdir")
              + ", which JAVA_OPTS=-Djava.io.tmpdir=FOLDER changes",
          e);
    }
    held.clear();
    heldBytes = 0;
  }

  @Override
  public void close() throws IOException {
    if (spill != null) {
      spill.close();
    }
  }

  private static final class Run {
    final long start;
    final DataInputStream in;
    Placed head;
    int left;

    Run(FileChannel file, long start, int size) throws IOException {
      this.start = start;
      in = new DataInputStream(new BufferedInputStream(new Slice(file, start)));
      head = Placed.read(in);
      left = size;
    }
  }

  private static final class Slice extends InputStream {
    private final FileChannel file;
    private long position;

    Slice(FileChannel file, long position) {
      this.file = file;
      this.position = position;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int at, int length) throws IOException {
      int count = file.read(ByteBuffer.wrap(into, at, length), position);
      position += Math.max(0, count);
      return count;
    }
  }
}
