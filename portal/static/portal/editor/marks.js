// The redline in the editor: insertions are decorations, and what is struck stands between the words as widgets.
//
// The server computes the marks. Until its next answer, what is typed is marked here, letter by letter.
import { element } from "./elements.js";
import { Decoration, DecorationSet, Plugin, PluginKey, transform } from "./prosemirror.js";

export const marksKey = new PluginKey("marks");

// `marks` are the server's for `doc`. `later` are the transactions that have changed it since.
export function marksFor(marks, doc, later = []) {
  const labels = new Map();
  doc.forEach(({ attrs }) => labels.set(attrs.id, attrs.label));
  for (const [position, was] of marks.labels) labels.set(doc.nodeAt(position).attrs.id, was);
  const struck = marks.struck.map(([at, shape, html]) => ({ at, shape, html }));
  return later.reduce(followed, { inserted: marks.inserted, struck, labels, data: marks.data, former: marks.former ?? [] });
}

function followed({ inserted, struck, labels, data, former }, tr) {
  tr.steps.forEach((step, index) => {
    const map = step.getMap();
    const isTyped = step instanceof transform.ReplaceStep;
    if (isTyped && step.from < step.to) struck = withStruck(struck, inserted, tr.docs[index], step);
    struck = struck.map((each) => ({ ...each, at: map.map(each.at, each.shape === "beside" && each.at ? 1 : -1) }));
    inserted = inserted.map(([from, to]) => [map.map(from, 1), map.map(to, -1)]).filter(([from, to]) => from < to);
    former = former.map(([at, values]) => [map.map(at), values]);
    if (isTyped && step.slice.size) inserted = joined([...inserted, [step.from, step.from + step.slice.size]]);
  });
  return { inserted, struck, labels, data, former };
}

// Whether the transaction replaces words at either end of a mark.
export function touchesMarks(state, tr) {
  const { inserted, struck } = marksKey.getState(state).marks;
  let places = [...inserted, ...struck.filter(({ shape }) => shape !== "beside").map(({ at }) => [at, at])];
  for (const step of tr.steps.filter((each) => each instanceof transform.ReplaceStep)) {
    if (places.some(([from, to]) => step.from <= to && from <= step.to && !(from < step.from && step.to < to)))
      return true;
    places = places.map((ends) => ends.map((end) => step.getMap().map(end)));
  }
  return false;
}

function joined(ranges) {
  const found = [];
  for (const [from, to] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (found.length && from <= found.at(-1)[1]) found.at(-1)[1] = Math.max(found.at(-1)[1], to);
    else found.push([from, to]);
  }
  return found;
}

// Deleted words stay in view, unless this draft had inserted them.
function withStruck(struck, inserted, doc, { from, to }) {
  const added = [];
  let start = from;
  for (const [first, last] of [...inserted.filter((range) => range[1] > from && range[0] < to), [to, to]]) {
    const text = start < first ? doc.textBetween(start, first, " ") : "";
    if (text.trim() || text.length === first - start) {
      const html = element("del", { textContent: text }).outerHTML;
      if (text) added.push({ at: start, shape: "words", html });
    }
    start = last;
  }
  return [...struck, ...added].toSorted((a, b) => a.at - b.at);
}

const SHAPES = {
  words: { within: (node) => node.isTextblock, tag: "span", className: "struck" },
  cell: { within: (node) => node.type.name === "table_row", tag: "td", className: "struck" },
  row: { within: (node) => node.type.name === "table", tag: "tr", className: "struck delete" },
  block: { within: (node) => node.type.name === "doc", tag: "div", className: "struck text" },
  beside: { within: (node) => node.type.name === "doc", tag: "div", className: "beside" },
};

// Editing may have carried a struck paragraph into another one. It then stands after that.
function placeOf(doc, { at, shape }) {
  const $at = doc.resolve(Math.min(at, doc.content.size));
  for (let { depth } = $at; depth >= 0; depth -= 1) {
    if (SHAPES[shape].within($at.node(depth))) return depth === $at.depth ? $at.pos : $at.after(depth + 1);
  }
  return null;
}

function struckWidgets(doc, struck) {
  const pieces = [];
  for (const each of struck) {
    const [at, last] = [placeOf(doc, each), pieces.at(-1)];
    if (at === null) continue;
    if (each.shape === "words" && last?.shape === "words" && last.at === at) last.html += each.html;
    else pieces.push({ ...each, at });
  }
  return pieces.map(({ at, shape, html }, index) => {
    const { tag, className } = SHAPES[shape];
    const side = -1 + index / pieces.length / 2; // in order, and before the cursor
    return Decoration.widget(at, () => element(tag, { className, innerHTML: html }), {
      key: shape + html,
      side,
      marks: [],
      ignoreSelection: true,
    });
  });
}

function labelWidget({ type, attrs: { id, label } }, position, labels) {
  const was = labels ? (labels.get(id) ?? "") : label;
  if (!was && !label) return [];
  const draw = () => {
    const parts =
      was === label
        ? [["span", label]]
        : [
            ["del", was],
            ["ins", label],
          ];
    const dom = element("span", { className: "label" });
    for (const [tag, text] of parts.filter((part) => part[1])) {
      const shown = element(type.name === "footnote" ? "sup" : "span", {
        textContent: text === "-" ? "–" : text,
      });
      dom.appendChild(document.createElement(tag)).append(shown);
    }
    return dom;
  };
  const widget = Decoration.widget(position + 1, draw, { key: `${type.name} ${was} ${label}`, side: -2, marks: [] });
  return [widget];
}

function decorations(doc, marks) {
  const found = marks ? struckWidgets(doc, marks.struck) : [];
  for (const [from, to] of marks?.inserted ?? []) found.push(Decoration.inline(from, to, { nodeName: "ins" }));
  for (const [at, values] of marks?.former ?? []) {
    const line = doc.nodeAt(at);
    if (line?.isBlock) found.push(Decoration.node(at, at + line.nodeSize, { "data-former-values": JSON.stringify(values) }));
  }
  doc.forEach((node, position) => {
    if (!("label" in node.attrs)) return;
    const widgets = labelWidget(node, position, marks?.labels);
    if (widgets.length && !node.attrs.label)
      found.push(Decoration.node(position, position + node.nodeSize, { class: "labelled" }));
    found.push(...widgets);
  });
  return DecorationSet.create(doc, found);
}

// Without `first`, as on a cover, it only draws the labels.
export const redline = (first = null) =>
  new Plugin({
    key: marksKey,
    state: {
      init: (_config, { doc }) => ({ marks: first, drawn: decorations(doc, first) }),
      apply(tr, value) {
        const given = tr.getMeta(marksKey);
        if (!given && !tr.docChanged) return value;
        const marks = given ?? (value.marks && followed(value.marks, tr));
        return { marks, drawn: decorations(tr.doc, marks) };
      },
    },
    props: { decorations: (state) => marksKey.getState(state).drawn },
  });
