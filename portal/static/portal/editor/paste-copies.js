// ProseMirror pastes what was copied in an editor. A footnote mark in it must not come to mean another footnote.
import { eachMark, footnotesIn, relabelled } from "./paste-notes.js";
import { pasteWords, tell } from "./paste-notice.js";
import { Fragment, Plugin, Slice } from "./prosemirror.js";

const KEY = "copied-footnotes"; // in the browser's storage, since the copy may be pasted in another tab
const wordsOf = ({ content }) => content.textBetween(0, content.size, "", (leaf) => leaf.attrs.label ?? "");

function labelsIn(nodes) {
  const labels = new Set();
  eachMark(nodes, ({ attrs }) => labels.add(attrs.label));
  return labels;
}

function remember(slice, { state }) {
  const footnotes = footnotesIn(state.doc.children);
  const notes = [...labelsIn(slice.content.toJSON() ?? [])].map((label) => footnotes.get(label)).filter(Boolean);
  try {
    if (notes.length) localStorage.setItem(KEY, JSON.stringify({ words: wordsOf(slice), notes }));
    else localStorage.removeItem(KEY);
  } catch {
    // Without storage, pasting says that the footnotes are missing.
  }
  return slice;
}

function remembered(slice) {
  try {
    const { words, notes } = JSON.parse(localStorage.getItem(KEY));
    return words === wordsOf(slice) ? notes : [];
  } catch {
    return [];
  }
}

const withoutMarks = (nodes, labels) =>
  nodes
    .filter(({ type, attrs }) => type !== "note" || !labels.includes(attrs.label))
    .map((node) => (node.content ? { ...node, content: withoutMarks(node.content, labels) } : node));

export function ownCopies() {
  let toAppend = []; // the footnotes of the slice that is being pasted

  function withOwnFootnotes(slice, { state: { doc, schema, selection }, dragging }) {
    const nodes = slice.content.toJSON() ?? [];
    const labels = labelsIn(nodes);
    toAppend = [];
    if (!labels.size || dragging) return slice;
    const text = nodes.filter(({ type }) => type !== "footnote");
    const copied = [...nodes.filter(({ type }) => type === "footnote"), ...remembered(slice)];
    const staying = footnotesIn([...doc.cut(0, selection.from).children, ...doc.cut(selection.to).children]);
    const [notes, missing] = [[], []];
    for (const label of labels) {
      const note = copied.find(({ attrs }) => attrs.label === label);
      if (!note) missing.push(label);
      else if (!staying.get(label)?.content.eq(schema.nodeFromJSON(note).content)) notes.push(note);
    }
    const pasted = structuredClone({ phrase: [], blocks: withoutMarks(text, missing), notes });
    if (notes.some(({ attrs }) => staying.has(attrs.label))) relabelled(doc, pasted);
    toAppend = pasted.notes.map((note) => schema.nodeFromJSON(note));
    if (missing.length) tell([pasteWords("no-footnote")]);
    const openEnd = text.length < nodes.length ? 0 : slice.openEnd;
    return new Slice(Fragment.fromJSON(schema, pasted.blocks), slice.openStart, openEnd);
  }

  return new Plugin({
    props: { transformCopied: remember, transformPasted: withOwnFootnotes },
    appendTransaction(transactions, _before, { tr, doc }) {
      if (!toAppend.length || !transactions.some((each) => each.docChanged)) return null;
      return tr.insert(doc.content.size, toAppend.splice(0));
    },
  });
}
