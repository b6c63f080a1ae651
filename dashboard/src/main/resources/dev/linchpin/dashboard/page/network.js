// How the top connects. A node's area, or a ranked edge's width, follows its score.
import { colorOf } from "./colors.js";
import { write } from "./dom.js";
import { layOut } from "./layout.js";
import { ranksEdges } from "./measures.js";
import { keyOf, nameOf, score, shorten } from "./words.js";

const MOST_ENTRIES = 20;
const MOST_LOST = 4;
const LABEL_CHARACTERS = 14;

const pairOf = (link) => JSON.stringify([link.source, link.target].sort());

function pictureOf(ranking, firing, largest) {
  const entries = ranking.top.slice(0, MOST_ENTRIES);
  const share = (entry) => entry.score / (entries[0].score || 1);
  const label = (node) => shorten(nameOf({ node }), LABEL_CHARACTERS);
  if (ranksEdges(ranking)) {
    const ends = new Set(entries.flatMap((entry) => [entry.source, entry.target]));
    return {
      nodes: [...ends].map((node) => ({ node, label: label(node), radius: 5 })),
      links: entries.map((entry) => ({ ...entry, entry, width: 1.5 + 8 * share(entry) })),
    };
  }
  const radius = (entry) => Math.max(4, largest * Math.sqrt(share(entry)));
  const nodes = entries.map((entry) => ({
    node: entry.node,
    label: label(entry.node),
    entry,
    radius: radius(entry),
  }));
  const top = new Set(entries.map((entry) => entry.node));
  const touching = (link) => top.has(link.source) || top.has(link.target);
  const deleted = firing
    .flatMap((alert) => alert.changes.slice(0, 1))
    .filter((change) => change.op === "delete" && touching(change))
    .slice(0, MOST_LOST);
  // Losing the link may have dropped its other end out of the top.
  const names = new Set([...top, ...deleted.flatMap((change) => [change.source, change.target])]);
  nodes.push(
    ...[...names].slice(top.size).map((node) => ({ node, label: label(node), radius: 4 })),
  );
  // A link that is there again replaces its deletion, and two opposite arcs make one line.
  const links = [...deleted.map((change) => ({ ...change, lost: true })), ...(ranking.links ?? [])]
    .filter((link) => names.has(link.source) && names.has(link.target))
    .map((link) => [pairOf(link), { ...link, width: 1.5 }]);
  return { nodes, links: [...new Map(links).values()] };
}

export function drawNetwork({ ranking, alerts, selected, alarmed }) {
  const svg = d3.select("#network svg");
  const { clientWidth: width, clientHeight: height } = svg.node().parentNode;
  const { nodes, links } = pictureOf(ranking, alerts.firing, Math.min(22, width / 20));
  const places = layOut(nodes, links, width, height);
  const key = (shape) => (shape.entry ? keyOf(shape.entry) : null);
  const at = (name, axis) => places.get(name)[axis];
  const title = (shape) =>
    shape.entry
      ? `${nameOf(shape.entry)}\nrank ${shape.entry.rank}, score ${score(shape.entry.score)}`
      : nameOf(shape);
  const mark = (shapes) =>
    shapes
      .attr("data-item", key)
      .classed("selected", (shape) => selected !== null && key(shape) === selected)
      .classed("alarmed", (shape) => alarmed.has(key(shape)))
      .call((all) => all.select("title").text(title));
  // What is new appears in place; what was there glides.
  const show = (layer, tag, data, id, position) =>
    svg
      .select(layer)
      .selectAll(tag)
      .data(data, id)
      .join(
        (enter) =>
          enter
            .append(tag)
            .call(position)
            .call((all) => tag !== "text" && all.append("title")),
        (update) =>
          update.call((all) => position(all.transition().duration(240).ease(d3.easeLinear))),
      );

  write(
    "network-title",
    ranksEdges(ranking) ? "How the top edges connect" : "How the top nodes connect",
  );
  write("network-note", links.some((link) => link.lost) ? "dashed: a lost link" : "sized by score");
  show(".links", "line", links, keyOf, (lines) =>
    lines
      .attr("x1", (link) => at(link.source, "x"))
      .attr("y1", (link) => at(link.source, "y"))
      .attr("x2", (link) => at(link.target, "x"))
      .attr("y2", (link) => at(link.target, "y"))
      .attr("stroke-width", (link) => link.width),
  )
    .classed("lost", (link) => link.lost)
    .style("stroke", (link) => (link.entry ? colorOf(key(link)) : null))
    .call(mark);
  show(
    ".nodes",
    "circle",
    nodes,
    (node) => node.node,
    (circles) =>
      circles
        .attr("cx", (node) => at(node.node, "x"))
        .attr("cy", (node) => at(node.node, "y"))
        .attr("r", (node) => node.radius),
  )
    .style("fill", (node) => (node.entry ? colorOf(key(node)) : "var(--muted)"))
    .call(mark);
  show(
    ".labels",
    "text",
    nodes,
    (node) => node.node,
    (labels) =>
      labels
        .attr("x", (node) => at(node.node, "x"))
        .attr("y", (node) => at(node.node, "y") + node.radius + 13),
  )
    .classed("leading", (node) => node.entry?.rank <= 5)
    .text((node) => node.label);
}
