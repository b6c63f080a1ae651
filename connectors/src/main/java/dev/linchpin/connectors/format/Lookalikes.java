package dev.linchpin.connectors.format;

import dev.linchpin.Event;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Warns of node ids that were probably meant as one, such as 7 and 7.0. Ids are opaque, so they
 * stay two. It watches only a file's first events, which bounds its cost.
 */
final class Lookalikes {
  private static final int WATCHED = 20_000;

  private final Notes notes;
  private final Map<String, String> byLook = new HashMap<>();
  private int left = WATCHED;

  Lookalikes(Notes notes) {
    this.notes = notes;
  }

  void watch(Event event) {
    if (left > 0) {
      watch(event.source());
      watch(event.target());
      if (--left <= 0) {
        byLook.clear();
      }
    }
  }

  private void watch(@Nullable String id) {
    String other = id == null || id.length() > 100 ? null : byLook.putIfAbsent(look(id), id);
    if (id != null && other != null && !other.equals(id) && left > 0) {
      notes.once(
          Notes.quote(other)
              + " and "
              + Notes.quote(id)
              + " are two nodes: their ids differ in case, padding, punctuation or Unicode form");
      left = 0;
    }
  }

  private static String look(String id) {
    if (Decimals.isDigits(id)) {
      return id;
    }
    String plain = Names.plain(Normalizer.normalize(id, Normalizer.Form.NFKC));
    String bare = plain.endsWith(".0") ? plain.substring(0, plain.length() - 2) : plain;
    if (Decimals.isDigits(bare)) {
      return bare;
    }
    // Nodes named a and A are a convention, not a slip.
    return plain.length() < 3
        ? Names.trim(id)
        : plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain;
  }
}
