package dev.linchpin.connectors.format;

import static java.util.Objects.requireNonNullElse;

import dev.linchpin.BadEventException;
import dev.linchpin.Event;
import dev.linchpin.connectors.settings.Clock;
import dev.linchpin.connectors.settings.Reading;
import dev.linchpin.connectors.settings.UserError;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file of any format as a stream of events. Every failure is a {@link UserError} that names the
 * file, the line and the cause. Not thread-safe.
 */
public final class EventFile implements AutoCloseable {
  private static final long SORT_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 8, 64 << 20);

  private final String name;
  private final Reading reading;
  private final Consumer<String> listener;
  private final Notes notes;
  private final Counted bytes;
  private final Lines lines;
  private final FormatReader reader;
  private final Sink sink;
  private final Lookalikes lookalikes;
  private final Set<String> graphs = new HashSet<>();
  private @Nullable Copies copies;
  private @Nullable TimeSort sort;
  private @Nullable Instant start;
  private boolean loaded;
  private boolean started;
  private boolean ended;
  private long line;
  private long skipped;

  private EventFile(
      String name,
      InputStream in,
      @Nullable Path regular,
      Reading reading,
      Consumer<String> listener)
      throws IOException {
    this.name = name;
    this.reading = reading;
    this.listener = listener;
    notes = new Notes(listener);
    bytes = new Counted(in, regular == null ? 0 : Files.size(regular));
    Lines text =
        new Lines(
            new Decoding(Archives.unwrap(bytes, regular), reading.dialect().encoding(), notes),
            regular == null);
    lines = text;
    Checker checker = new Checker(reading, notes, () -> ahead(text));
    try {
      reader = Formats.open(name, lines, checker);
    } catch (BadEventException e) {
      throw new BrokenFileException(Math.max(1, lines.number()), String.valueOf(e.getMessage()));
    }
    boolean directed =
        requireNonNullElse(reading.directed(), Boolean.TRUE.equals(reader.directed()));
    sink = new Sink(checker, directed);
    lookalikes = new Lookalikes(notes);
    if (reader instanceof KonectReader konect && konect.isDynamic()) {
      copies = new Copies(konect.isSymmetric() && !directed);
    }
    if (copies != null || needsTimes()) {
      sort = new TimeSort(SORT_BYTES);
    }
  }

  /**
   * Opens a file, or standard input if the name is "-", and recognises its format.
   *
   * @param notes hears of each choice that the reader makes, and of each line that it skips
   */
  public static EventFile open(String file, Reading reading, Consumer<String> notes) {
    if (file.equals("-")) {
      return open("standard input", System.in, null, reading, notes);
    }
    try {
      Path path = Path.of(file);
      if (!Files.isReadable(path)) {
        throw Files.exists(path) ? new AccessDeniedException(file) : new NoSuchFileException(file);
      }
      if (Files.isDirectory(path)) {
        throw new IOException("it is a folder: name a file in it");
      }
      return open(
          file, new FileInputStream(file), Files.isRegularFile(path) ? path : null, reading, notes);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  static EventFile open(
      String name,
      InputStream in,
      @Nullable Path regular,
      Reading reading,
      Consumer<String> notes) {
    try {
      return new EventFile(name, in, regular, reading, notes);
    } catch (IOException e) {
      close(in, name);
      throw failure(name, e);
    }
  }

  /** The file's name, for messages. */
  public String name() {
    return name;
  }

  /** Whether the file's format declares a directed graph. */
  public boolean directed() {
    return Boolean.TRUE.equals(reader.directed());
  }

  /** Asks, before the first event, for time order, as a window always does. */
  public void sortByTime() {
    sort = sort == null ? new TimeSort(SORT_BYTES) : sort;
  }

  /** The earliest time in a file that is sorted by time; null if it is not, or has none. */
  public @Nullable Instant start() {
    try {
      if (sort != null) {
        load(sort);
      }
      return start;
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  /** The share of the file that is read, or 0 if its size is unknown. */
  public double fraction() {
    return sort == null ? bytes.fraction() : sort.fraction();
  }

  /** The next event, or null at the end. */
  public @Nullable Event next() {
    try {
      Event event = ended ? null : sort == null ? nextInFile() : nextInTime(sort);
      if (event == null && !ended) {
        ended = true;
        if (skipped > 0 || !started) {
          listener.accept(
              skipped > 0
                  ? "skipped "
                      + skipped
                      + (skipped == 1 ? " bad line of " : " bad lines of ")
                      + name
                  : name + " holds no events");
        }
      }
      started = true;
      return event == null || copies == null ? event : copies.identify(event);
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  /**
   * Refuses the event last returned. Under {@code --skip-bad} that is only a note.
   *
   * @throws UserError otherwise
   */
  public void refuse(BadEventException cause) {
    String message = name + ", line " + line + ": " + cause.getMessage();
    if (!reading.skipBad()) {
      throw new UserError(message);
    }
    skipped++;
    listener.accept("skipped " + message);
  }

  private @Nullable Event nextInTime(TimeSort sort) throws IOException {
    load(sort);
    Placed placed = sort.next();
    line = placed == null ? line : placed.line();
    return placed == null ? null : placed.event();
  }

  private void load(TimeSort sort) throws IOException {
    for (Event event = loaded ? null : nextInFile(); event != null; event = nextInFile()) {
      sort.add(event, line);
      if (event.time() != null && (start == null || event.time().isBefore(start))) {
        start = event.time();
      }
    }
    loaded = true;
  }

  private @Nullable Event nextInFile() throws IOException {
    while (true) {
      try {
        Event event = sink.poll();
        if (event != null) {
          line = reader.line();
          return checked(event);
        }
        if (!reader.read(sink)) {
          return null;
        }
      } catch (BadEventException e) {
        sink.clear();
        line = reader.line();
        refuse(e);
      }
    }
  }

  private Event checked(Event event) {
    if (event.time() == null && needsTimes()) {
      throw Checker.noTime();
    }
    if (graphs.size() == Limits.GRAPHS && !graphs.contains(event.graph())) {
      throw new BadEventException(
          Limits.over("the file", Limits.GRAPHS, "graphs") + ": check --graph-field");
    }
    graphs.add(event.graph());
    if (reading.countParallelEdges()
        && copies == null
        && event.op() == Event.Op.INSERT
        && event.id() == null) {
      notes.once(
          "--parallel-edges count counts row ids, so repeats without one are one edge; --id-field says where ids are");
    }
    lookalikes.watch(event);
    return event;
  }

  private boolean needsTimes() {
    return reading.windowed() && reading.clock() == Clock.EVENT;
  }

  private static List<String> ahead(Lines lines) {
    try {
      return lines.ahead();
    } catch (IOException metAgainWhenRead) {
      return List.of();
    }
  }

  private static UserError failure(String name, IOException e) {
    return e instanceof BrokenFileException broken
        ? new UserError(name + ", line " + broken.line() + ": " + e.getMessage(), e)
        : UserError.of("cannot read " + name, e);
  }

  @Override
  public void close() {
    if (sort != null) {
      close(sort, name);
    }
    close(lines, name);
  }

  private static void close(Closeable open, String name) {
    try {
      open.close();
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  /** Counts the bytes read. */
  private static final class Counted extends FilterInputStream {
    private final long size;
    private long count;

    Counted(InputStream in, long size) {
      super(in);
      this.size = size;
    }

    double fraction() {
      return size == 0 ? 0 : Math.min(1, (double) count / size);
    }

    @Override
    public int read(byte[] into, int at, int length) throws IOException {
      int read = in.read(into, at, length);
      count += Math.max(0, read);
      return read;
    }
  }
}
