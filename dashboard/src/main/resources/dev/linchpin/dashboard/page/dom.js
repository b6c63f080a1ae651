// Users' text enters the page only as text nodes. The content security policy refuses all else.

export const byId = (id) => document.getElementById(id);

/** An element with these classes and children. A string child becomes text; a falsy one is left out. */
export function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  made.className = classes;
  made.append(...children.filter(Boolean));
  return made;
}

/** Touches only what differs, which spares a selection, the focus or a click in progress. */
export function fill(parent, children) {
  const nodes = children
    .filter(Boolean)
    .map((child) => (child instanceof Node ? child : new Text(child)));
  nodes.forEach((node, i) => {
    const old = parent.childNodes[i];
    if (old === undefined) parent.append(node);
    else if (old.cloneNode().isEqualNode(node.cloneNode())) fill(old, [...node.childNodes]);
    else old.replaceWith(node);
  });
  while (parent.childNodes.length > nodes.length) parent.lastChild.remove();
}

export const write = (id, ...children) => fill(byId(id), children);
