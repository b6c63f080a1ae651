package dev.linchpin.connectors.format;

import dev.linchpin.BadEventException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A text's lines, ended by LF, CRLF or CR, with a bounded look ahead. Not thread-safe. */
final class Lines extends Reader {
  private static final int AHEAD = 1 << 18;
  private static final int LEAST_ROOM = 1 << 10;
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(1);
  private static final long FOREVER = Long.MAX_VALUE;

  private final Reader in;
  private final boolean live;
  private final char[] buffer = new char[AHEAD + LEAST_ROOM];
  private final Deque<String> returned = new ArrayDeque<>();
  private @Nullable FutureTask<String> pending;
  private int from;
  private int to;
  private boolean ended;
  private boolean afterReturn;
  private boolean discarding;
  private long number;

  /** A {@code live} text, such as a pipe, may pause for ever, so a look ahead gives up waiting. */
  Lines(Reader in, boolean live) throws IOException {
    this.in = in;
    this.live = live;
    fill(FOREVER);
    if (to > 0 && buffer[0] == '\uFEFF') {
      from = 1;
    }
  }

  /** Whether a line holds nothing, a comment, or the fence of a block copied from Markdown. */
  static boolean isRemark(String line) {
    String text = Names.trim(line);
    return text.isEmpty()
        || text.charAt(0) == '#'
        || text.charAt(0) == '%'
        || text.startsWith("// ")
        || text.startsWith("```");
  }

  /** The number of the line last read, from 1. */
  long number() {
    return number;
  }

  /** Whether the last look ahead reached the text's end. */
  boolean sawEnd() {
    return ended;
  }

  /** The coming lines, which stay unread. Only a line too long to look past is cut short. */
  List<String> ahead() throws IOException {
    long start = System.nanoTime();
    boolean waiting = true;
    while (waiting && !ended && to - from < AHEAD) {
      boolean hurried =
          live && (number > 0 || wholeLines().lines().anyMatch(line -> !isRemark(line)));
      waiting = fill(hurried ? Math.max(0, PATIENCE - (System.nanoTime() - start)) : FOREVER);
    }
    List<String> lines = new ArrayList<>(returned);
    wholeLines().lines().forEach(lines::add);
    if (!ended && to - from >= AHEAD && lines.stream().allMatch(Lines::isRemark)) {
      return new String(buffer, from, to - from).lines().toList();
    }
    return lines;
  }

  private String wholeLines() {
    int start = afterReturn && from < to && buffer[from] == '\n' ? from + 1 : from;
    int end = to;
    while (!ended && end > start && buffer[end - 1] != '\n' && buffer[end - 1] != '\r') {
      end--;
    }
    return new String(buffer, start, end - start);
  }

  /**
   * The next line, or null at the end.
   *
   * @throws BadEventException if it is too long; the next call goes on after it
   */
  @Nullable String next() throws IOException {
    if (!returned.isEmpty()) {
      number++;
      return returned.pop();
    }
    if (discarding) {
      scan();
      discarding = false;
    }
    String line = scan();
    number += line == null ? 0 : 1;
    return line;
  }

  /** The next line that is no remark, or null at the end. */
  @Nullable String nextContent() throws IOException {
    String line = next();
    while (line != null && isRemark(line)) {
      line = next();
    }
    return line;
  }

  /** Gives back the lines last read. */
  void unread(List<String> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      returned.push(lines.get(i));
    }
    number -= lines.size();
  }

  private @Nullable String scan() throws IOException {
    List<String> pieces = null;
    long length = 0;
    while (from < to || (!ended && fill(FOREVER) && from < to)) {
      if (afterReturn) {
        afterReturn = false;
        from += buffer[from] == '\n' ? 1 : 0;
        continue;
      }
      int end = from;
      while (end < to && buffer[end] != '\n' && buffer[end] != '\r') {
        end++;
      }
      length += end - from;
      if (length > Limits.LINE_LENGTH && !discarding) {
        discarding = true;
        number++;
        throw new BadEventException(Limits.over("the line", Limits.LINE_LENGTH, "characters"));
      }
      String piece = discarding ? "" : new String(buffer, from, end - from);
      from = Math.min(end + 1, to);
      if (end < to) {
        afterReturn = buffer[end] == '\r';
        return pieces == null ? piece : String.join("", pieces) + piece;
      }
      pieces = pieces == null || discarding ? new ArrayList<>() : pieces;
      pieces.add(piece);
    }
    return pieces == null ? null : String.join("", pieces);
  }

  /** Reads more, and returns false if nothing came in time. */
  private boolean fill(long nanos) throws IOException {
    System.arraycopy(buffer, from, buffer, 0, to - from);
    to -= from;
    from = 0;
    int count;
    if (pending == null && nanos == FOREVER) {
      count = in.read(buffer, to, buffer.length - to);
    } else {
      String text = await(nanos);
      if (text == null) {
        return false;
      }
      text.getChars(0, text.length(), buffer, to);
      count = text.length();
    }
    ended = count <= 0;
    to += Math.max(0, count);
    return true;
  }

  private @Nullable String await(long nanos) throws IOException {
    if (pending == null) {
      char[] room = new char[buffer.length - to];
      pending = new FutureTask<>(() -> new String(room, 0, Math.max(0, in.read(room))));
      Thread thread = new Thread(pending, "look-ahead");
      thread.setDaemon(true);
      thread.start();
    }
    try {
      String text = pending.get(nanos, TimeUnit.NANOSECONDS);
      pending = null;
      return text;
    } catch (TimeoutException e) {
      return null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
    }
  }

  /** Passes over white space, which XML does not allow before its declaration. */
  Reader unindented() {
    while (from < to && Names.isBlank(buffer[from])) {
      from++;
    }
    return this;
  }

  /** The unread text, for a format that has no use for lines. */
  @Override
  public int read(char[] into, int at, int length) throws IOException {
    if (from == to && !ended) {
      fill(FOREVER);
    }
    from += afterReturn && from + 1 < to && buffer[from] == '\n' ? 1 : 0;
    afterReturn = false;
    int count = Math.min(length, to - from);
    System.arraycopy(buffer, from, into, at, count);
    from += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
