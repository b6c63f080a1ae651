// The table of the top k, and of the watched nodes below it.
import { colorOf } from "./colors.js";
import { write } from "./dom.js";
import { hasShares, measureOf, ranksEdges } from "./measures.js";
import { count, keyOf, nameOf, percent, rough, score } from "./words.js";

const MOST_ROWS = 100;

function movement(entry, earlier) {
  if (earlier === undefined || earlier === entry.rank) return { kind: "", text: "" };
  if (earlier === null) return { kind: "new", text: "new" };
  return earlier > entry.rank
    ? { kind: "up", text: `▲${earlier - entry.rank}` }
    : { kind: "down", text: `▼${entry.rank - earlier}` };
}

function addRow(enter) {
  const row = enter.append("tr");
  row.append("td").attr("class", "rank");
  row.append("td").attr("class", "move").append("span");
  row.append("td").attr("class", "name").append("button").attr("type", "button");
  const track = row.append("td").attr("class", "bar").append("div");
  track.append("i");
  track.append("span").attr("class", "error");
  const value = row.append("td").attr("class", "score");
  value.append("span");
  value.append("small");
  row.append("td").attr("class", "share");
  return row;
}

export function drawTop({ ranking, earlierRanks, selected, alarmed }) {
  // In a graph's first ranking everything is new, which tells nothing.
  const earlier = ranking.epoch > 1 ? earlierRanks : [];
  const entries = [
    ...ranking.top
      .slice(0, MOST_ROWS)
      .map((entry, i) => ({ ...entry, move: movement(entry, earlier[i]) })),
    ...(ranking.watched ?? [])
      .slice(0, MOST_ROWS)
      .map((entry) => ({ ...entry, move: movement(entry), watched: true })),
  ];
  const greatest = d3.max(entries, (entry) => entry.score + (entry.error ?? 0)) || 1;
  const width = (value) => `${(100 * value) / greatest}%`;
  const low = (entry) => Math.max(0, entry.score - (entry.error ?? 0));
  const errors = entries.some((entry) => entry.error !== undefined);

  write(
    "top-title",
    `Top ${count(Math.min(MOST_ROWS, ranking.top.length))} by ${measureOf(ranking).name}`,
  );
  write("top-note", errors ? "whiskers are 95% intervals" : "click one for its history");
  write("top-item", ranksEdges(ranking) ? "Edge" : "Node");
  d3.select("#top table")
    .classed("errors", errors)
    .classed("edges", ranksEdges(ranking))
    .classed("shares", hasShares(ranking));

  const rows = d3
    .select("#top tbody")
    .selectAll("tr")
    .data(entries, keyOf)
    .join(addRow)
    .attr("data-item", keyOf)
    .classed("selected", (entry) => keyOf(entry) === selected)
    .classed("alarmed", (entry) => alarmed.has(keyOf(entry)))
    .classed("watched", (entry) => entry.watched);
  rows.select(".rank").text((entry) => count(entry.rank));
  rows
    .select(".move span")
    .attr("class", (entry) => entry.move.kind)
    .text((entry) => entry.move.text);
  rows.select(".name button").text(nameOf).attr("title", nameOf);
  rows
    .select(".bar i")
    .style("width", (entry) => width(entry.score))
    .style("background", (entry) => colorOf(keyOf(entry)));
  rows
    .select(".error")
    .property("hidden", (entry) => !entry.error)
    .style("left", (entry) => width(low(entry)))
    .style("width", (entry) => width(entry.score + (entry.error ?? 0) - low(entry)));
  rows.select(".score span").text((entry) => score(entry.score));
  rows
    .select(".score small")
    .text((entry) => (entry.error === undefined ? "" : ` ±${rough(entry.error)}`));
  rows.select(".share").text((entry) => percent(entry.normalized));
}
