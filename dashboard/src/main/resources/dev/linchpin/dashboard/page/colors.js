// An item keeps one colour in the table, the picture and the charts for as long as it is charted.

const COLORS = 9;
const slots = new Map();

export function assignColors(keys) {
  for (const key of slots.keys()) {
    if (!keys.includes(key)) slots.delete(key);
  }
  for (const key of keys) {
    if (!slots.has(key)) {
      const taken = new Set(slots.values());
      slots.set(key, d3.range(COLORS).find((slot) => !taken.has(slot)) ?? 0);
    }
  }
}

export const colorOf = (key) =>
  slots.has(key) ? `var(--series-${slots.get(key)})` : "var(--plain)";
