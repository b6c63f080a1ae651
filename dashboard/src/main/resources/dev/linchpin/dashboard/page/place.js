// The graph and the item that the reader has chosen. They live in the URL, so that a link shows them.

export function place() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const node = fields.get("node");
  return {
    graph: fields.get("graph"),
    item: node === null ? null : { node, target: fields.get("target") },
  };
}

export function query(graph, item) {
  const fields = Object.entries({ graph, ...item }).filter(([, value]) => value !== null);
  return new URLSearchParams(fields).toString();
}

export function go(graph, item) {
  location.hash = query(graph, item);
}
