package dev.linchpin.keeper;

import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The counts and offsets of a graph's events, and the summary of its last cut. */
final class Ledger {
  private static final long SUMMARY_KEY = 1;

  private final Object2LongOpenHashMap<String> offsets = new Object2LongOpenHashMap<>(1);
  private long events;
  private long dropped;
  private long arrivedMillis;
  private boolean news;
  private Summary last = new Summary(0, 0, null, false, List.of(), 0, Map.of(), 0);
  private long savedCut = -1;

  void accept(boolean late) {
    events++;
    dropped += late ? 1 : 0;
    news = true;
  }

  void noteExpiry() {
    news = true;
  }

  void position(String partition, long offset, long arrived) {
    offsets.put(partition, offset);
    // A record that was set aside causes no cut, so it must not count as waiting for one.
    if (news && arrived > 0 && (arrivedMillis == 0 || arrived < arrivedMillis)) {
      arrivedMillis = arrived;
    }
  }

  boolean hasNews() {
    return news;
  }

  long events() {
    return events;
  }

  long dropped() {
    return dropped;
  }

  Summary last() {
    return last;
  }

  Summary close(@Nullable Instant time, boolean rounded, Cutter.Net net) {
    last =
        new Summary(
            last.cut() + 1,
            events,
            time,
            rounded,
            net.listed(),
            net.count(),
            Collections.unmodifiableMap(new TreeMap<>(offsets)),
            arrivedMillis);
    news = false;
    arrivedMillis = 0;
    return last;
  }

  void save(Journal journal, PageWriter head) {
    head.number(events).number(dropped).number(arrivedMillis).flag(news).offsets(offsets);
    if (savedCut != last.cut()) {
      PageWriter out = new PageWriter().number(last.cut()).number(last.events());
      out.time(last.time()).flag(last.rounded()).changes(last.changes()).number(last.changed());
      journal.put(SUMMARY_KEY, out.offsets(last.offsets()).number(last.arrivedMillis()).toBytes());
      savedCut = last.cut();
    }
  }

  void restore(Journal journal, PageReader head) {
    events = head.number();
    dropped = head.number();
    arrivedMillis = head.number();
    news = head.flag();
    offsets.putAll(head.offsets());
    PageReader in = PageReader.of(journal, SUMMARY_KEY);
    last =
        new Summary(
            in.number(),
            in.number(),
            in.time(),
            in.flag(),
            in.changes(),
            in.number(),
            in.offsets(),
            in.number());
    savedCut = last.cut();
  }
}
