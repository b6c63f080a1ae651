// The input's side of things: what last changed in the graph, and what could not be applied.
import { byId, element, fill, write } from "./dom.js";
import { ago, changeChip, count, plural, visible } from "./words.js";

export function drawChanges({ lastChange }) {
  write(
    "changes-note",
    lastChange && `${plural(lastChange.changed, "edge")} in epoch ${count(lastChange.epoch)}`,
  );
  const chips = lastChange?.changes.map(changeChip) ?? [
    element("span", "muted", "The latest epoch changed no edge."),
  ];
  write("changes-list", element("div", "chips", ...chips));
}

export function drawRejected({ rejected, now }) {
  const panel = byId("rejected");
  panel.hidden = rejected.count === 0;
  write(
    "rejected-note",
    `the last ${rejected.recent.length} of ${count(rejected.count)}, from all graphs`,
  );
  const line = (record) =>
    element(
      "li",
      "",
      element("span", "cause", visible(record.cause)),
      element(
        "span",
        "muted",
        `${record.topic}-${record.partition} at ${record.offset}, ${ago(record.time, now)}`,
      ),
      record.value && element("code", "", visible(record.value)),
    );
  fill(panel.querySelector("ul"), rejected.recent.map(line));
}
