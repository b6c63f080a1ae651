// Where the picture's nodes go. Places last from one ranking to the next, so the eye can follow.

const CHARACTER_PIXELS = 6;
const LABEL_PIXELS = 17;
const HOP_PIXELS = 130;

let bodies = new Map();
let shape = "";

/** Returns each node's `x` and `y` by name, inside the box. */
export function layOut(nodes, links, width, height) {
  const names = nodes.map((node) => node.node).sort();
  const now = JSON.stringify([
    names,
    links.map((link) => [link.source, link.target]).sort(),
    width,
    height,
  ]);
  if (now !== shape) {
    shape = now;
    spread(names, links, height > width);
  }
  return fit(
    d3.sort(nodes, (node) => node.node),
    width,
    height,
  );
}

/** The hops between every two nodes, by Floyd and Warshall. Parts with no path lie a little apart. */
function hopsAmong(names, links) {
  const hops = names.map((one) => names.map((other) => (one === other ? 0 : Infinity)));
  for (const link of links) {
    const [i, j] = [names.indexOf(link.source), names.indexOf(link.target)];
    hops[i][j] = hops[j][i] = Math.min(hops[i][j], 1);
  }
  hops.forEach((via, k) =>
    hops.forEach((row) => row.forEach((_, j) => (row[j] = Math.min(row[j], row[k] + via[j])))),
  );
  const apart = Math.max(2, d3.max(hops.flat().filter(Number.isFinite)) / 2 + 1);
  return hops.map((row) => row.map((count) => (Number.isFinite(count) ? count : apart)));
}

/** Moves points so that their distances follow their hops. Returns them with the stress left. */
function relax(points, hops, firstStep) {
  const pairs = d3
    .cross(d3.range(points.length), d3.range(points.length))
    .filter(([i, j]) => i < j);
  const shuffle = d3.shuffler(d3.randomLcg(1));
  const gap = (i, j) => Math.hypot(points[i].x - points[j].x, points[i].y - points[j].y) || 1e-6;
  for (let step = firstStep; step > 0.02; step *= 0.85) {
    for (const [i, j] of shuffle(pairs)) {
      const pull = (Math.min(1, step / hops[i][j] ** 2) * (1 - hops[i][j] / gap(i, j))) / 2;
      for (const axis of ["x", "y"]) {
        const move = pull * (points[j][axis] - points[i][axis]);
        points[i][axis] += move;
        points[j][axis] -= move;
      }
    }
  }
  return { points, stress: d3.sum(pairs, ([i, j]) => (gap(i, j) / hops[i][j] - 1) ** 2) };
}

/** Starts from the last picture, and gives that up only for a much less tangled one. */
function spread(names, links, upright) {
  const hops = hopsAmong(names, links);
  const random = d3.randomLcg(2);
  const anywhere = () => ({ x: 4 * random() - 2, y: 4 * random() - 2 });
  const fresh = d3.least(
    d3.range(4).map(() => relax(names.map(anywhere), hops, 40)),
    (result) => result.stress,
  );
  const kept = relax(
    names.map((name) => ({ ...(bodies.get(name) ?? anywhere()) })),
    hops,
    0.5,
  );
  const { points } = bodies.size > 0 && kept.stress < 1.4 * fresh.stress ? kept : fresh;
  // Turns the picture by the least angle that lays its length along the box's.
  const [x, y] = [d3.mean(points, (point) => point.x), d3.mean(points, (point) => point.y)];
  const centred = points.map((point) => ({ x: point.x - x, y: point.y - y }));
  const sign = upright ? -1 : 1;
  const angle =
    Math.atan2(
      sign * d3.sum(centred, (p) => 2 * p.x * p.y),
      sign * d3.sum(centred, (p) => p.x ** 2 - p.y ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  bodies = new Map(
    centred.map((p, i) => [names[i], { x: p.x * cos + p.y * sin, y: p.y * cos - p.x * sin }]),
  );
}

/** Stretches the result over the box, and then parts nodes whose circles or labels would overlap. */
function fit(nodes, width, height) {
  const scale = (axis, size, margin) => {
    const [low, high] = d3.extent([...bodies.values()], (body) => body[axis]);
    const factor = Math.min(HOP_PIXELS, (size - 2 * margin) / (high - low || 1));
    return (body) => size / 2 + factor * (body[axis] - (low + high) / 2);
  };
  const [x, y] = [scale("x", width, 36), scale("y", height - LABEL_PIXELS, 16)];
  const boxes = nodes.map(({ node, radius, label }) => ({
    node,
    x: x(bodies.get(node)),
    y: y(bodies.get(node)) + LABEL_PIXELS / 2,
    halves: {
      x: Math.max(radius, (label.length * CHARACTER_PIXELS) / 2) + 4,
      y: radius + LABEL_PIXELS / 2 + 3,
    },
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
  const overlap = (axis) =>
    one.halves[axis] + other.halves[axis] - Math.abs(one[axis] - other[axis]);
  const axis = overlap("x") < overlap("y") ? "x" : "y";
  const step = (Math.max(0, overlap(axis)) / 2) * (one[axis] < other[axis] ? -1 : 1);
  one[axis] += step;
  other[axis] -= step;
}
