// Making, joining and moving paragraphs, so that each keeps its id and its place in a list.
import { changeDepth, endOfItem, listOf, selected, setAttrs, withoutLabel } from "./lists.js";
import { listsBefore } from "./numbering.js";
import { commands, history, TextSelection } from "./prosemirror.js";
import { UNLABELLED } from "./schema.js";

export function nextParagraph(state, dispatch) {
  if (state.selection.$from.parent.type.name !== "paragraph") return false;
  const { tr } = state;
  tr.deleteSelection();
  const { $from } = tr.selection;
  const { type, attrs, content } = $from.parent;
  if (type.name !== "paragraph") return false;
  const position = $from.before();
  const fresh = { ...attrs, id: null, line: null, suffix: "", value: 0, rank: 0 };
  if (!content.size && attrs.label && state.selection.empty) {
    // As in Word, Enter in an empty item leaves its list.
    if (listsBefore(state.doc, position).latest.slice(0, attrs.level).some(Boolean))
      return changeDepth(-1)(state, dispatch);
    setAttrs(tr, position, { ...UNLABELLED, level: 0 });
  } else if (content.size && $from.parentOffset === 0) tr.insert(position, type.create(fresh));
  else tr.split($from.pos, 1, [{ type, attrs: fresh }]);
  dispatch?.(history.closeHistory(tr).scrollIntoView());
  return true;
}

// Backspace at the start of an item takes its label, or an empty paragraph before it.
export function backOut(state, dispatch) {
  const { $cursor } = state.selection;
  if (!$cursor || $cursor.parentOffset || $cursor.parent.type.name !== "paragraph") return false;
  const { tr } = state;
  const position = $cursor.before();
  const previous = state.doc.resolve(position).nodeBefore;
  if (previous?.type.name === "paragraph" && !previous.content.size && $cursor.parent.content.size) {
    tr.delete(position - previous.nodeSize, position);
  } else if ($cursor.parent.attrs.label) withoutLabel(tr, position);
  else if (previous?.type.name === "paragraph") return commands.joinTextblockBackward(state, dispatch);
  else if (previous && !$cursor.parent.content.size && state.doc.nodeAt($cursor.after())) {
    tr.delete(position, $cursor.after()).setSelection(TextSelection.near(tr.doc.resolve(position), -1));
  } else if ($cursor.parent.attrs.level) setAttrs(tr, position, { level: 0 });
  else tr.setSelection(TextSelection.near(state.doc.resolve(position), -1));
  dispatch?.(tr.scrollIntoView());
  return true;
}

// Moves an item, with all that stands in it, past its neighbour.
export const moveItem = (direction) => (state, dispatch) => {
  const paragraphs = selected(state);
  if (!paragraphs.length) return false;
  const { doc, selection } = state;
  const [{ node, position: start }] = paragraphs;
  const end = endOfItem(doc, paragraphs.at(-1).position);
  let [from, to] = [end, doc.nodeAt(end) ? endOfItem(doc, end) : end];
  if (direction < 0) {
    const sibling = node.attrs.label && listOf(doc, start).findLast((item) => item.position < start);
    [from, to] = [sibling ? sibling.position : start - (doc.resolve(start).nodeBefore?.nodeSize ?? 0), start];
  }
  const neighbour = doc.nodeAt(from);
  if (from === to || !["paragraph", "table", "data_table"].includes(neighbour.type.name)) return false;
  if (node.attrs.label && (neighbour.attrs.level !== node.attrs.level || !neighbour.attrs.label)) return false;
  const passed = doc.slice(from, to).content;
  const { tr } = state;
  // The neighbour is what is cut and put back, so the selection stays in the item.
  if (direction < 0) tr.insert(end, passed).delete(from, to);
  else tr.delete(from, to).insert(start, passed);
  const shift = direction * passed.size;
  if (node.attrs.label) {
    const counting = ({ attrs: { series, start: first, restarts } }) => ({ series, start: first, restarts });
    setAttrs(tr, start + shift, counting(neighbour));
    setAttrs(tr, direction < 0 ? end - passed.size : start, counting(node));
  }
  tr.setSelection(
    TextSelection.between(tr.doc.resolve(selection.anchor + shift), tr.doc.resolve(selection.head + shift)),
  );
  dispatch?.(tr.scrollIntoView());
  return true;
};
