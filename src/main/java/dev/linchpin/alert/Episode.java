package dev.linchpin.alert;

import dev.linchpin.Change;
import dev.linchpin.keeper.PageReader;
import dev.linchpin.keeper.PageWriter;
import java.util.List;

/**
 * One rule holding for one subject: pending at first, then firing, until it is over.
 *
 * <p>It carries all that its next alert will say, since that may be due when no epoch is at hand.
 * Times are Unix milliseconds.
 */
final class Episode {
  /** When the condition began to hold. */
  final long since;

  boolean firing;

  /** When the condition stops, or stopped, holding. */
  long lapsesAt = Finding.NEVER;

  Reading reading = Reading.ABSENT;
  String reason = "";
  List<Change> changes = List.of();

  Episode(long since) {
    this.since = since;
  }

  /** Whether a pending episode lasts until it may fire. */
  boolean willFire(Rule rule) {
    return !firing && since + rule.holdFor().toMillis() < lapsesAt;
  }

  /** When it next fires, resolves, or ends unfired. */
  long dueAt(Rule rule) {
    if (!firing) {
      return Math.min(since + rule.holdFor().toMillis(), lapsesAt);
    }
    return lapsesAt == Finding.NEVER ? lapsesAt : lapsesAt + rule.keepFiringFor().toMillis();
  }

  void write(PageWriter out) {
    reading.write(out.number(since).flag(firing).number(lapsesAt));
    out.text(reason).changes(changes);
  }

  static Episode read(PageReader in) {
    Episode episode = new Episode(in.number());
    episode.firing = in.flag();
    episode.lapsesAt = in.number();
    episode.reading = Reading.read(in);
    episode.reason = in.text();
    episode.changes = in.changes();
    return episode;
  }
}
