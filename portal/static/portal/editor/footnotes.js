// A footnote is a mark in the text and a paragraph with the same label, at the text's end.
import { NodeSelection, TextSelection } from "./prosemirror.js";

function found(doc, type, label) {
  const places = [];
  doc.descendants((node, position) => {
    if (node.type.name === type && (label === undefined || node.attrs.label === label)) places.push({ node, position });
  });
  return places;
}

const cursorAt = (tr, position) => tr.setSelection(TextSelection.create(tr.doc, position)).scrollIntoView();

// Gives each label that is a figure from `first` on a higher or lower one.
function shiftLabels(tr, first, by) {
  for (const { node, position } of [...found(tr.doc, "note"), ...found(tr.doc, "footnote")]) {
    if (Number(node.attrs.label) >= first)
      tr.setNodeAttribute(position, "label", String(Number(node.attrs.label) + by));
  }
}

// Only footnotes that count 1, 2, 3 are renumbered. Others may be cited by their labels.
function countsEvenly(doc) {
  const labels = [...new Set(found(doc, "note").map(({ node }) => node.attrs.label))];
  return labels.every((label, index) => label === String(index + 1)) && found(doc, "footnote").length === labels.length;
}

export function insertFootnote(state, dispatch) {
  const { $to } = state.selection;
  if (!["paragraph", "line"].includes($to.parent.type.name)) return false;
  if (!dispatch) return true;
  const { tr, doc, schema } = state;
  const figures = (places) => places.map(({ node }) => Number(node.attrs.label) || 0);
  let number = 1 + Math.max(0, ...figures(found(doc, "note")), ...figures(found(doc, "footnote")));
  let end = doc.content.size;
  if (countsEvenly(doc)) {
    number = 1 + Math.max(0, ...figures(found(doc, "note").filter(({ position }) => position < $to.pos)));
    end = found(doc, "footnote", String(number))[0]?.position ?? end;
    shiftLabels(tr, number, 1);
  }
  const attrs = { label: String(number) };
  tr.insert(end, schema.nodes.footnote.create(attrs));
  tr.insert($to.pos + (end < $to.pos ? 2 : 0), schema.nodes.note.create(attrs));
  dispatch?.(cursorAt(tr, found(tr.doc, "footnote", attrs.label)[0].position + 1));
  return true;
}

// Enter goes from a footnote back to its mark, and from a selected mark to its footnote.
export function crossOver(state, dispatch) {
  const { $from, node } = state.selection;
  if (node?.type.name === "note") {
    const [note] = found(state.doc, "footnote", node.attrs.label);
    if (note) dispatch?.(cursorAt(state.tr, note.position + note.node.nodeSize - 1));
    return true;
  }
  if ($from.parent.type.name !== "footnote") return false;
  const [mark] = found(state.doc, "note", $from.parent.attrs.label);
  if (mark) dispatch?.(cursorAt(state.tr, mark.position + 1));
  return true;
}

function removeFootnote(state, dispatch, label) {
  const { tr, doc } = state;
  const places = [...found(doc, "note", label), ...found(doc, "footnote", label)].toSorted(
    (a, b) => b.position - a.position,
  );
  for (const { node, position } of places) tr.delete(position, position + node.nodeSize);
  if (countsEvenly(doc)) shiftLabels(tr, Number(label), -1);
  dispatch?.(tr.scrollIntoView());
  return true;
}

// Deleting a footnote's only mark deletes the footnote, and so does Backspace in an empty one.
export const deleteFootnote = (direction) => (state, dispatch) => {
  const { selection, doc } = state;
  const { $cursor } = selection;
  if ($cursor?.parent.type.name === "footnote" && direction < 0 && !$cursor.parentOffset) {
    return $cursor.parent.content.size > 0 || removeFootnote(state, dispatch, $cursor.parent.attrs.label);
  }
  // A footnote's words never join the text above it.
  const isAtEnd = $cursor?.depth === 1 && $cursor.parentOffset === $cursor.parent.content.size;
  if (direction > 0 && isAtEnd && doc.nodeAt($cursor.after())?.type.name === "footnote") return true;
  const beside = direction < 0 ? $cursor?.nodeBefore : $cursor?.nodeAfter;
  const node = selection instanceof NodeSelection ? selection.node : beside;
  if (node?.type.name !== "note" || found(doc, "note", node.attrs.label).length > 1) return false;
  return removeFootnote(state, dispatch, node.attrs.label);
};
