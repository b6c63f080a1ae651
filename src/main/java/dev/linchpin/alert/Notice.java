package dev.linchpin.alert;

import dev.linchpin.Change;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * An alert that does not know its graph and epoch yet.
 *
 * @param time when the status changed, in Unix milliseconds
 */
record Notice(
    String rule,
    Map<String, String> labels,
    Alert.Status status,
    Subject subject,
    long time,
    Reading reading,
    String reason,
    List<Change> changes) {

  /** The alert, dated no earlier than the epoch that it reports. */
  Alert toAlert(String graph, long epoch, long epochTime) {
    return new Alert(
        rule,
        status,
        graph,
        subject.node(),
        subject.target(),
        epoch,
        Instant.ofEpochMilli(Math.max(time, epochTime)),
        reading.rank(),
        reading.score(),
        reading.normalized(),
        reason,
        labels,
        changes);
  }
}
