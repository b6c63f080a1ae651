package dev.linchpin.keeper;

import dev.linchpin.Change;
import dev.linchpin.Event;
import it.unimi.dsi.fastutil.bytes.ByteArrayList;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes checkpointed state for {@link PageReader}. Savepoints rely on these encodings. */
public final class PageWriter {
  private final ByteArrayList bytes = new ByteArrayList(256);

  /** Writes a number of either sign, seven bits a byte, so that small ones are short. */
  public PageWriter number(long value) {
    long rest = value << 1 ^ value >> 63;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes.add((byte) (rest | 0x80));
    }
    bytes.add((byte) rest);
    return this;
  }

  /** Writes a flag. */
  public PageWriter flag(boolean value) {
    return number(value ? 1 : 0);
  }

  /** Writes a double bit for bit. Reversed, the bytes of a round number are short. */
  public PageWriter real(double value) {
    return number(Long.reverseBytes(Double.doubleToRawLongBits(value)));
  }

  /** Writes text char by char, since UTF-8 would merge names that hold unpaired surrogates. */
  public PageWriter text(@Nullable String value) {
    if (value == null) {
      return number(-1);
    }
    number(value.length());
    for (int i = 0; i < value.length(); i++) {
      number(value.charAt(i) - PageReader.ASCII_MIDDLE);
    }
    return this;
  }

  /** Writes a time, or its absence. */
  public PageWriter time(@Nullable Instant value) {
    return value == null ? number(-1) : number(value.getNano()).number(value.getEpochSecond());
  }

  /** Writes a list of changes. */
  public PageWriter changes(List<Change> changes) {
    number(changes.size());
    for (Change change : changes) {
      BigDecimal weight = change.weight();
      flag(change.op() == Event.Op.INSERT).text(change.source()).text(change.target());
      text(weight == null ? null : weight.toString());
    }
    return this;
  }

  PageWriter offsets(Map<String, Long> offsets) {
    number(offsets.size());
    offsets.forEach((partition, offset) -> text(partition).number(offset));
    return this;
  }

  /** All that was written. */
  public byte[] toBytes() {
    return bytes.toByteArray();
  }
}
