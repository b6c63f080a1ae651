package dev.linchpin.epoch;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A version byte, then big-endian values. Arrays and UTF-16 texts start with their length. */
final class Bytes {
  private Bytes() {}

  /** Writes. */
  static final class Out {
    private ByteBuffer buffer;

    /** Starts with room for about {@code expected} bytes. */
    Out(int version, long expected) {
      buffer = ByteBuffer.allocate(Math.toIntExact(expected + 512)).put((byte) version);
    }

    Out number(long value) {
      room(Long.BYTES).putLong(value);
      return this;
    }

    Out real(double value) {
      return number(Double.doubleToRawLongBits(value));
    }

    Out flag(boolean value) {
      room(1).put((byte) (value ? 1 : 0));
      return this;
    }

    Out text(@Nullable String value) {
      if (value == null) {
        room(Integer.BYTES).putInt(-1);
      } else {
        array(value.length(), Character.BYTES).asCharBuffer().put(value);
      }
      return this;
    }

    Out ints(int[] values) {
      array(values.length, Integer.BYTES).asIntBuffer().put(values);
      return this;
    }

    Out longs(long[] values) {
      array(values.length, Long.BYTES).asLongBuffer().put(values);
      return this;
    }

    Out reals(double[] values) {
      array(values.length, Double.BYTES).asDoubleBuffer().put(values);
      return this;
    }

    byte[] bytes() {
      return Arrays.copyOf(buffer.array(), buffer.position());
    }

    private ByteBuffer array(int length, int width) {
      room(Integer.BYTES + (long) length * width).putInt(length);
      return take(buffer, length * width);
    }

    private ByteBuffer room(long count) {
      if (buffer.remaining() < count) {
        long size = buffer.position() + count;
        int roomy = (int) Math.min(Integer.MAX_VALUE - 8, size + size / 4);
        buffer = ByteBuffer.allocate(Math.max(Math.toIntExact(size), roomy)).put(buffer.flip());
      }
      return buffer;
    }
  }

  /** Reads. */
  static final class In {
    private final ByteBuffer buffer;

    In(byte[] bytes, int version) {
      buffer = ByteBuffer.wrap(bytes);
      int found = buffer.get();
      if (found != version) {
        throw new IllegalArgumentException(
            "this state has format "
                + found
                + ", from a later release of Linchpin: run that release");
      }
    }

    long number() {
      return buffer.getLong();
    }

    double real() {
      return buffer.getDouble();
    }

    boolean flag() {
      return buffer.get() != 0;
    }

    String text() {
      return Objects.requireNonNull(optionalText());
    }

    @Nullable String optionalText() {
      int length = buffer.getInt();
      return length < 0 ? null : take(buffer, length * Character.BYTES).asCharBuffer().toString();
    }

    int[] ints() {
      int[] values = new int[buffer.getInt()];
      take(buffer, values.length * Integer.BYTES).asIntBuffer().get(values);
      return values;
    }

    long[] longs() {
      long[] values = new long[buffer.getInt()];
      take(buffer, values.length * Long.BYTES).asLongBuffer().get(values);
      return values;
    }

    double[] reals() {
      double[] values = new double[buffer.getInt()];
      take(buffer, values.length * Double.BYTES).asDoubleBuffer().get(values);
      return values;
    }
  }

  private static ByteBuffer take(ByteBuffer buffer, int count) {
    ByteBuffer slice = buffer.slice(buffer.position(), count);
    buffer.position(buffer.position() + count);
    return slice;
  }
}
