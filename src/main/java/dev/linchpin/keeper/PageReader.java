package dev.linchpin.keeper;

import dev.linchpin.Change;
import dev.linchpin.Event;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads what {@link PageWriter} wrote, in the same order. */
public final class PageReader {
  /** Chars are stored relative to this one, which gives each ASCII char a single byte. */
  static final int ASCII_MIDDLE = 64;

  private final byte[] bytes;
  private int at;

  /** Starts at the first byte. */
  public PageReader(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Opens a page that must exist. */
  static PageReader of(Journal journal, long key) {
    byte[] page = journal.get(key);
    if (page == null) {
      throw new IllegalStateException(
          "the saved graph lacks a page: resume from another checkpoint or savepoint");
    }
    return new PageReader(page);
  }

  /** Reads the version of a format, and refuses one that this release does not know. */
  public void version(int known, String what) {
    long found = number();
    if (found != known) {
      throw new IllegalArgumentException(
          "%s has format %d, and this release reads format %d: use the release that wrote it"
              .formatted(what, found, known));
    }
  }

  /** Reads a number. */
  public long number() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[at++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value >>> 1 ^ -(value & 1);
      }
    }
  }

  /** Reads a number that was an int. */
  public int integer() {
    return Math.toIntExact(number());
  }

  /** Reads a flag. */
  public boolean flag() {
    return number() != 0;
  }

  /** Reads a double. */
  public double real() {
    return Double.longBitsToDouble(Long.reverseBytes(number()));
  }

  /** Reads text that cannot be absent. */
  public String text() {
    return Objects.requireNonNull(optionalText());
  }

  /** Reads text, or its absence. */
  public @Nullable String optionalText() {
    int length = integer();
    if (length < 0) {
      return null;
    }
    char[] chars = new char[length];
    for (int i = 0; i < length; i++) {
      chars[i] = (char) (number() + ASCII_MIDDLE);
    }
    return new String(chars);
  }

  /** Reads a time, or its absence. */
  public @Nullable Instant time() {
    long nanos = number();
    return nanos < 0 ? null : Instant.ofEpochSecond(number(), nanos);
  }

  /** Reads a list of changes. */
  public List<Change> changes() {
    List<Change> changes = new ArrayList<>();
    for (int left = integer(); left > 0; left--) {
      Event.Op op = flag() ? Event.Op.INSERT : Event.Op.DELETE;
      String source = text();
      String target = text();
      String weight = optionalText();
      changes.add(new Change(op, source, target, weight == null ? null : new BigDecimal(weight)));
    }
    return List.copyOf(changes);
  }

  Map<String, Long> offsets() {
    Map<String, Long> offsets = new TreeMap<>();
    for (int left = integer(); left > 0; left--) {
      offsets.put(text(), number());
    }
    return Collections.unmodifiableMap(offsets);
  }
}
