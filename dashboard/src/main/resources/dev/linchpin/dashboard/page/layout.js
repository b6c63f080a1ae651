// Where the picture's nodes go. Places last from one ranking to the next, so the eye can follow.

const CHARACTER_PIXELS = 6;
const LABEL_PIXELS = 17;

let bodies = new Map();
let places = new Map();
let shape = "";

/** Returns each node's `x` and `y` by name, inside the box. */
export function layOut(nodes, links, width, height) {
  const names = nodes.map((node) => [node.node, Math.round(node.radius / 6)]).sort();
  const now = JSON.stringify([names, links.map((link) => [link.source, link.target]).sort(), width, height]);
  if (now !== shape) {
    shape = now;
    spread(nodes, links);
    places = fit(nodes, width, height);
  }
  return places;
}

/** Lets links pull and nodes push, with no box, starting from the last result. */
function spread(nodes, links) {
  const known = nodes.filter((node) => bodies.has(node.node)).length;
  const beside = (name) => {
    const link = links.find(
      ({ source, target }) => (source === name && bodies.has(target)) || (target === name && bodies.has(source)),
    );
    const other = link && bodies.get(link.source === name ? link.target : link.source);
    return other ? { x: other.x * 1.2 + 3, y: other.y * 1.2 + 3 } : {};
  };
  bodies = new Map(nodes.map(({ node }) => [node, { node, ...(bodies.get(node) ?? beside(node)) }]));
  const springs = links.map(({ source, target }) => ({ source, target }));
  d3.forceSimulation([...bodies.values()])
    .alpha(known > nodes.length / 2 ? 0.4 : 1)
    .force("links", d3.forceLink(springs).id((body) => body.node).distance(50))
    .force("apart", d3.forceManyBody().strength(-260))
    .force("x", d3.forceX().strength(0.07))
    .force("y", d3.forceY().strength(0.16))
    .stop()
    .tick(300);
}

/** Stretches the result over the box, and then parts nodes whose circles or labels would overlap. */
function fit(nodes, width, height) {
  const scale = (axis, size, margin) => {
    const [low, high] = d3.extent([...bodies.values()], (body) => body[axis]);
    const factor = Math.min(2.2, (size - 2 * margin) / (high - low || 1));
    return (body) => size / 2 + factor * (body[axis] - (low + high) / 2);
  };
  const [x, y] = [scale("x", width, 36), scale("y", height - LABEL_PIXELS, 16)];
  const boxes = nodes.map(({ node, radius, label }) => ({
    node,
    x: x(bodies.get(node)),
    y: y(bodies.get(node)) + LABEL_PIXELS / 2,
    halves: { x: Math.max(radius, (label.length * CHARACTER_PIXELS) / 2) + 4, y: radius + LABEL_PIXELS / 2 + 3 },
  }));
  for (let round = 0; round < 60; round++) {
    boxes.forEach((box, i) => boxes.slice(i + 1).forEach((other) => part(box, other)));
    for (const box of boxes) {
      box.x = Math.max(box.halves.x, Math.min(width - box.halves.x, box.x));
      box.y = Math.max(box.halves.y, Math.min(height - box.halves.y, box.y));
    }
  }
  return new Map(boxes.map((box) => [box.node, { x: box.x, y: box.y - LABEL_PIXELS / 2 }]));
}

function part(one, other) {
  const overlap = (axis) => one.halves[axis] + other.halves[axis] - Math.abs(one[axis] - other[axis]);
  const axis = overlap("x") < overlap("y") ? "x" : "y";
  const step = (Math.max(0, overlap(axis)) / 2) * (one[axis] < other[axis] ? -1 : 1);
  one[axis] += step;
  other[axis] -= step;
}
