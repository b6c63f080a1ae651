// What fires and what has resolved, each with the changes behind it.
import { byId, element, write } from "./dom.js";
import { ago, changeChip, count, keyOf, nameOf, visible } from "./words.js";

const MOST_CHANGES = 3;
const MOST_RESOLVED = 12;

const urgent = (alert) => ["page", "critical"].includes(alert.labels?.severity);

function card(alert, now) {
  const { changes } = alert;
  const name = element("button", "name", nameOf(alert));
  name.dataset.item = keyOf(alert);
  name.title = nameOf(alert);
  const severity = alert.labels?.severity;
  const more = changes.length - MOST_CHANGES;
  const rest = more > 0 && element("span", "muted", `${more} more`);
  if (rest)
    rest.title = changes
      .slice(MOST_CHANGES)
      .map((change) => `${change.op} ${nameOf(change)}`)
      .join("\n");
  return element(
    "li",
    `alert ${alert.status}`,
    element(
      "div",
      "line",
      name,
      severity && element("span", "tag", visible(severity)),
      element("time", "muted", ago(alert.time, now)),
    ),
    element(
      "div",
      "why",
      element("bdi", "", visible(alert.rule)),
      element("span", "muted", `: ${visible(alert.reason)}`),
    ),
    changes.length > 0 &&
      element("div", "chips", ...changes.slice(0, MOST_CHANGES).map(changeChip), rest),
  );
}

export function drawAlerts({ alerts, now, ranked }) {
  const resolved = alerts.recent
    .filter((alert) => alert.status === "resolved")
    .slice(0, MOST_RESOLVED);
  const shown = alerts.firing.length;
  // A node that loses every link can page for a graph that is now empty.
  byId("alerts").hidden = !ranked && shown === 0;

  write(
    "alerts-note",
    shown < alerts.firing_count
      ? `the newest ${shown} of ${count(alerts.firing_count)}`
      : shown > 0 && `${shown} firing`,
  );
  write(
    "firing",
    ...d3.sort(alerts.firing, (alert) => !urgent(alert)).map((alert) => card(alert, now)),
    shown === 0 && element("li", "calm", element("b", "", "✓"), "Nothing is firing"),
  );
  byId("recent-title").hidden = resolved.length === 0;
  write("recent", ...resolved.map((alert) => card(alert, now)));
}
