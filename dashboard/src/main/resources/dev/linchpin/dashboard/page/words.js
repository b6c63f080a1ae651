// How names, numbers and times read.
import { element } from "./dom.js";

/** Control characters and those that reorder text are shown, not obeyed. */
export const visible = (text) =>
  text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** An item is a node, or an edge. Records spell an edge's first end `source`. */
export const itemOf = (record) => ({
  node: record.node ?? record.source,
  target: record.target ?? null,
});

export const keyOf = (record) => JSON.stringify(Object.values(itemOf(record)));

export function nameOf(record) {
  const { node, target } = itemOf(record);
  return target === null ? visible(node) : `${visible(node)} – ${visible(target)}`;
}

export function shorten(text, most) {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

const formatter = (options) => new Intl.NumberFormat("en", options).format;
const compact = formatter({ notation: "compact", maximumSignificantDigits: 4 });
const scientific = formatter({ notation: "scientific", maximumSignificantDigits: 3 });
const significant = formatter({ maximumSignificantDigits: 4 });

export const count = formatter({ maximumFractionDigits: 0 });
export const rough = formatter({ notation: "compact", maximumSignificantDigits: 2 });
export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

export function score(value) {
  if (value >= 1e15 || (value > 0 && value < 1e-4)) return scientific(value);
  if (value >= 1e6) return compact(value);
  return value >= 1000 ? count(value) : significant(value);
}

export const percent = (share) =>
  share > 0 && share < 0.001 ? "<0.1%" : `${(100 * share).toFixed(1)}%`;

export function duration(millis) {
  if (millis < 10) return `${Math.max(0, millis).toFixed(1)} ms`;
  if (millis < 1000) return `${Math.round(millis)} ms`;
  return millis < 10_000 ? `${(millis / 1000).toFixed(1)} s` : age(millis);
}

export function age(millis) {
  const seconds = Math.max(0, Math.round(millis / 1000));
  if (seconds < 90) return `${seconds} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800
    ? `${Math.round(seconds / 3600)} h`
    : `${Math.round(seconds / 86_400)} days`;
}

export const ago = (time, now) =>
  now - Date.parse(time) < 2000 ? "just now" : `${age(now - Date.parse(time))} ago`;

export function changeChip(change) {
  const removed = change.op === "delete";
  const chip = element(
    "span",
    `change ${change.op}`,
    element("b", "", removed ? "−" : "+"),
    nameOf(change),
    change.weight !== undefined && ` (${change.weight})`,
  );
  chip.title = `${removed ? "Deleted" : "Inserted"} ${nameOf(change)}`;
  return chip;
}
