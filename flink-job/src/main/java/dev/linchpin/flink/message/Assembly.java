package dev.linchpin.flink.message;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Joins chunks. Those of one graph and share come down one channel, and so in order. */
public final class Assembly {
  private final Map<Origin, ByteBuffer> unfinished = new HashMap<>();

  /** The whole, if this chunk completes it. */
  public byte @Nullable [] add(Chunk chunk) {
    if (chunk.bytes().length == chunk.total()) {
      return chunk.bytes();
    }
    Origin origin = new Origin(chunk.graph(), chunk.share());
    ByteBuffer whole =
        unfinished.computeIfAbsent(origin, key -> ByteBuffer.allocate(chunk.total()));
    if (whole.put(chunk.bytes()).hasRemaining()) {
      return null;
    }
    unfinished.remove(origin);
    return whole.array();
  }

  private record Origin(String graph, int share) {}
}
