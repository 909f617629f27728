// Documents from the server, and taking one up in an editor that is open.
import { keepDrawings } from "./formulas.js";
import { eachLine, newId } from "./identity.js";
import { findSeries } from "./numbering.js";

// Gives the document, and by each id the line that it has in the stored text.
export function readDocument(schema, json) {
  const { content } = structuredClone(json);
  const lines = {};
  keepDrawings(content);
  findSeries(content);
  for (const block of content) {
    for (const node of block.type === "table" ? block.content : [block]) {
      if (node.type === "heading") continue;
      const id = newId();
      if (node.attrs?.line !== undefined) lines[id] = node.attrs.line;
      node.attrs = { ...node.attrs, id, line: null };
    }
  }
  return { doc: schema.nodeFromJSON({ type: "doc", content }), lines };
}

function readsAlike(one, other) {
  if (one.type !== other.type) return false;
  if (one.type.name !== "table") return one.content.eq(other.content);
  return (
    one.childCount === other.childCount &&
    one.children.every((row, index) => row.content.eq(other.child(index).content))
  );
}

function replaceWords(tr, position, node, wanted) {
  const start = node.content.findDiffStart(wanted.content);
  const { a, b } = node.content.findDiffEnd(wanted.content);
  const overlap = Math.max(start - Math.min(a, b), 0);
  tr.replaceWith(position + 1 + start, position + 1 + a + overlap, wanted.content.cut(start, b + overlap));
}

// Changes no more than differs, so that the cursor stays in its place and one's own edits can still be undone.
function makeAlike(tr, wanted) {
  let position = 0;
  wanted.children.forEach((next, index) => {
    const ahead = tr.doc.children.slice(index);
    const isWantedLater = (node) => wanted.children.slice(index + 1).some((later) => readsAlike(node, later));
    const match = ahead.findIndex((node) => readsAlike(node, next));
    if (match > 0 && !ahead.slice(0, match).some(isWantedLater)) {
      tr.delete(position, position + ahead.slice(0, match).reduce((size, node) => size + node.nodeSize, 0));
    } else if (match !== 0) {
      const [node] = ahead;
      if (!node || node.type !== next.type || (index && isWantedLater(node))) tr.insert(position, next);
      else if (node.isTextblock) replaceWords(tr, position, node, next);
      else tr.replaceWith(position, position + node.nodeSize, next);
    }
    position += next.nodeSize;
  });
  if (position < tr.doc.content.size) tr.delete(position, tr.doc.content.size);
}

// Makes `tr.doc` read as the server's document, and returns the lines of its ids.
export function takeUp(tr, json) {
  const wanted = readDocument(tr.doc.type.schema, json);
  makeAlike(tr, wanted.doc);
  const lines = {};
  eachLine(wanted.doc, ({ attrs }, position) => {
    const own = tr.doc.nodeAt(position).attrs;
    for (const [name, value] of Object.entries(attrs)) {
      if (name !== "id" && own[name] !== value) tr.setNodeAttribute(position, name, value);
    }
    if (attrs.id in wanted.lines) lines[own.id] = wanted.lines[attrs.id];
  });
  return lines;
}
