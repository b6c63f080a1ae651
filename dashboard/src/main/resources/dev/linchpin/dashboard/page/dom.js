// Users' text enters the page only as text nodes. The content security policy refuses all else.

export const byId = (id) => document.getElementById(id);

/** An element with these classes and children. A string child becomes text; a falsy one is left out. */
export function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  made.className = classes;
  made.append(...children.filter(Boolean));
  return made;
}

/** Replaces children only if they differ, which spares a selection or a click in progress. */
export function fill(parent, children) {
  const nodes = children.filter(Boolean).map((child) => (child instanceof Node ? child : new Text(child)));
  const same =
    nodes.length === parent.childNodes.length && nodes.every((node, i) => node.isEqualNode(parent.childNodes[i]));
  if (!same) parent.replaceChildren(...nodes);
}

export const write = (id, ...children) => fill(byId(id), children);
