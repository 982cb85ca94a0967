// Draws the hierarchy page from its data, a branch at a time. Names reach the page only as text nodes.
"use strict";

const BATCH = 200; // rows drawn before a "Show more" button
const DEEPEST = 40; // ancestors drawn above a chosen node
const [search, onlyInferred, results, forest, details] =
  ["search", "only-inferred", "results", "trees", "details"].map(id => document.getElementById(id));

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function button(className, text, onclick) {
  return Object.assign(element("button", className, text), { onclick });
}

function badge(className, text) {
  return element("span", `badge ${className}`, text);
}

// A list that draws its rows a batch at a time, and at once the row of the item `pinned`.
function list(items, row, pinned) {
  const made = element("ul", "");
  const rest = items.indexOf(pinned) < BATCH ? items : [pinned, ...items.filter(item => item !== pinned)];
  const draw = start => {
    made.append(...rest.slice(start, start + BATCH).map(row));
    const left = rest.length - start - BATCH;
    if (left <= 0) return;
    const more = element("li", "", button("more", `Show more (${left.toLocaleString("en")} left)`, () => {
      more.remove();
      draw(start + BATCH);
    }));
    made.append(more);
  };
  draw(0);
  return made;
}

// The linked nodes of one tree, with the unsatisfiable entities as nodes that have no edges.
function link({ noun, titles, iris, children, unsatisfiable }) {
  const tree = { noun, view: element("div", "") };
  const make = (title, iris) => ({ tree, title, iris, parents: [], children: [] });
  const nodes = titles.map((title, index) => make(title, iris[index]));
  children.forEach((signed, index) => signed.forEach(child => {
    const edge = { parent: nodes[index], child: nodes[Math.abs(child)], inferred: child < 0 };
    edge.parent.children.push(edge);
    edge.child.parents.push(edge);
  }));
  const empty = unsatisfiable.map(([title, iri]) => ({ ...make(title, [iri]), unsatisfiable: true }));
  return Object.assign(tree, { top: nodes[0], empty, nodes: nodes.filter(node => node.iris.length).concat(empty) });
}

function marks(node, inferred) {
  return node.unsatisfiable ? [badge("bad", "unsatisfiable")] : inferred ? [badge("accent", "inferred")] : [];
}

// The row of a node in the tree. `path` is the edges to open below it, down to the chosen node.
function branch(node, inferred, path) {
  const name = button("name", node.title, () => choose(node, name));
  const toggle = element(node.children.length ? "button" : "span", "toggle");
  const row = element("li", "", toggle, name, ...marks(node, inferred));
  if (path?.length === 0) choose(node, name);
  if (!node.children.length) return row;
  row.append(element("span", "muted", node.children.length.toLocaleString("en")));
  let below = null;
  const show = (open, [next, ...further] = []) => {
    below?.remove();
    const child = edge => branch(edge.child, edge.inferred, edge === next ? further : null);
    below = open ? row.appendChild(list(node.children, child, next)) : null;
    toggle.setAttribute("aria-expanded", open);
  };
  toggle.setAttribute("aria-label", `Children of ${node.title}`);
  toggle.onclick = () => show(!below);
  show(Boolean(path) || node === node.tree.top, path ?? []);
  return row;
}

function drawTree(tree, root = tree.top, path = null) {
  const back = root === tree.top ? [] : [button("more", "Back to the top", () => drawTree(tree))];
  tree.view.replaceChildren(...back, element("ul", "", branch(root, false, path)));
}

function choose(node, name) {
  document.querySelector(".chosen")?.classList.remove("chosen");
  name?.classList.add("chosen");
  details.replaceChildren(element("h2", "", node.title, ...marks(node, false)));
  details.append(list(node.iris, iri => element("li", "", element("code", "", iri))));
  for (const [heading, edges, end] of [["Parents", node.parents, "parent"], ["Children", node.children, "child"]]) {
    const row = edge => element("li", "", button("name", edge[end].title, () => reveal(edge[end])), ...marks(node, edge.inferred));
    if (edges.length) details.append(element("h3", "", heading), list(edges, row));
  }
}

// Leaves the search, and opens the tree down to the node.
function reveal(node) {
  if (node.unsatisfiable) return choose(node, null);
  const path = [];
  let root = node;
  while (root.parents.length && path.length < DEEPEST) {
    path.unshift(root.parents.find(edge => edge.inferred) ?? root.parents[0]);
    root = path[0].parent;
  }
  [results.hidden, forest.hidden] = [true, false];
  drawTree(node.tree, root, path);
  document.querySelector(".chosen").scrollIntoView({ block: "center" });
}

function filter() {
  const phrase = search.value.trim().toLowerCase();
  forest.hidden = Boolean(phrase) || onlyInferred.checked;
  results.hidden = !forest.hidden;
  if (results.hidden) return;
  const words = phrase.split(/\s+/);
  const isNew = node => node.unsatisfiable || node.parents.some(edge => edge.inferred);
  const key = node => node.key ??= `${node.title}\n${node.iris.join(" ")}`.toLowerCase();
  const found = everything.filter(node => (!onlyInferred.checked || isNew(node)) && words.every(word => key(node).includes(word)));
  // The whole name first, then names that start with the phrase, then those that hold it, then IRIs.
  const ranks = [[], [], [], []];
  for (const node of found) {
    const at = node.key.indexOf(phrase);
    ranks[at === 0 ? Number(node.title.length !== phrase.length) : at > 0 && at < node.title.length ? 2 : 3].push(node);
  }
  const row = node => {
    const edge = node.parents.find(edge => edge.inferred) ?? node.parents[0];
    const place = edge ? [element("span", "muted", `under ${edge.parent.title}`)] : [];
    return element("li", "", button("name", node.title, () => reveal(node)), ...place, ...marks(node, edge?.inferred));
  };
  results.replaceChildren(element("p", "muted", `${found.length.toLocaleString("en")} found`), list(ranks.flat(), row));
}

const trees = JSON.parse(document.getElementById("hierarchy").textContent).map(link);
const everything = trees.flatMap(tree => tree.nodes);
for (const tree of trees) {
  forest.append(element("h2", "", tree.noun), tree.view);
  if (tree.empty.length) forest.append(list(tree.empty, node => branch(node, false, null)));
  drawTree(tree);
}
search.oninput = search.onfocus = onlyInferred.onchange = filter;
