// On a cover, a paragraph with a `rank` is a heading (amendments/circulars/cover_inputs.py).
import { selected, setAttrs } from "./lists.js";
import { history, keymap, Plugin } from "./prosemirror.js";
import { UNLABELLED } from "./schema.js";

const LOWEST = 2;

export const hasRank = (rank) => (state) => selected(state).some(({ node }) => node.attrs.rank === rank);

// A heading counts nothing, so the label of an item becomes its first word.
function makeHeading(tr, position, rank) {
  const { label } = tr.doc.nodeAt(position).attrs;
  setAttrs(tr, position, { ...UNLABELLED, level: 0, rank });
  if (/\w/.test(label) && tr.doc.nodeAt(position).content.size) tr.insertText(`${label} `, position + 1);
}

export const toggleHeading = (rank) => (state, dispatch) => {
  const paragraphs = selected(state);
  if (!paragraphs.length) return false;
  const { tr } = state;
  const isUndone = hasRank(rank)(state);
  for (const { position } of paragraphs.toReversed()) {
    if (isUndone) setAttrs(tr, position, { rank: 0 });
    else makeHeading(tr, position, rank);
  }
  dispatch?.(tr);
  return true;
};

// Only those that the pasted text marked as headings by their style.
export function rankPasted(tr, headings) {
  const styled = headings.filter(({ style }) => style);
  const highest = Math.min(...styled.map(({ style }) => style));
  for (const { position, style } of styled) {
    const { parent } = tr.doc.resolve(position);
    if (parent.type.name !== "paragraph" || parent.attrs.label) continue;
    setAttrs(tr, position - 1, { level: 0, rank: Math.min(style - highest + 1, LOWEST) });
    tr.removeMark(position, position + parent.content.size, tr.doc.type.schema.marks.bold);
  }
}

// Typing "# " or "## " at the start of a paragraph makes it a heading. Undo leaves it as typed.
function handleTextInput(view, from, to, text) {
  const $from = view.state.doc.resolve(from);
  if (text !== " " || $from.parent.type.name !== "paragraph") return false;
  const typed = view.state.doc.textBetween($from.start(), from);
  if (!/^#{1,2}$/.test(typed)) {
    // "1. " begins a heading's words, and no list.
    if ($from.parent.attrs.rank) view.dispatch(view.state.tr.insertText(text, from, to));
    return $from.parent.attrs.rank > 0;
  }
  view.dispatch(view.state.tr.insertText(text, from, to));
  const tr = history.closeHistory(view.state.tr).delete($from.start(), from + 1);
  makeHeading(tr, $from.before(), typed.length);
  view.dispatch(tr);
  return true;
}

// What is made an item is no heading any longer.
function appendTransaction(_transactions, _before, { doc, tr }) {
  doc.forEach(({ attrs }, position) => attrs.rank && (attrs.label || attrs.level) && setAttrs(tr, position, { rank: 0 }));
  return tr.docChanged ? tr : null;
}

function backToText(state, dispatch) {
  const { $cursor } = state.selection;
  if (!$cursor?.parent.attrs.rank || $cursor.parentOffset) return false;
  dispatch(state.tr.setNodeAttribute($cursor.before(), "rank", 0));
  return true;
}

export const coverHeadings = () => [
  new Plugin({ props: { handleTextInput }, appendTransaction }),
  keymap.keymap({ Backspace: backToText, "Mod-Alt-1": toggleHeading(1), "Mod-Alt-2": toggleHeading(2) }),
];
