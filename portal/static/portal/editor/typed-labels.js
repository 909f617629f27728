// Typing "(1) " or "a) " at the start of a paragraph makes it an item. Undo leaves it as typed.
import { DEEPEST, levelFor, relabel, setAttrs, STYLES } from "./lists.js";
import { isBullet, labelOf, listsBefore, newSeries } from "./numbering.js";
import { history, Plugin } from "./prosemirror.js";

// The list that a typed label would begin or continue.
function listFor(doc, position, typed) {
  const { latest } = listsBefore(doc, position);
  const open = latest.findLast((item) => item && labelOf(item.style, item.value + 1) === typed);
  if (open) return { style: open.style, level: open.level };
  const style = typed === "*" ? "-" : typed;
  if (STYLES.includes(style)) return { style, level: levelFor(doc, position, style), start: 1 };
  const [, value, suffix] = typed.match(/^\((\d{1,3})([a-z]?)\)$/) ?? [];
  return value && { style: "(1)", level: levelFor(doc, position, "(1)"), start: Number(value), suffix };
}

export const typedLabels = () =>
  new Plugin({
    props: {
      handleTextInput(view, from, to, text) {
        const { doc } = view.state;
        const $from = doc.resolve(from);
        if (text !== " " || $from.parent.type.name !== "paragraph" || $from.parentOffset > 7) return false;
        const [position, typed] = [$from.before(), doc.textBetween($from.start(), from)];
        const { label } = $from.parent.attrs;
        const isRepeated = typed !== "" && typed === label;
        // In a new item, a label is meant to replace the one it was given. Before words, it is text.
        const mayBeLabel = !label || (to === $from.end() && /[()]/.test(typed));
        const list = !isRepeated && mayBeLabel && listFor(doc, position, typed);
        if (!list && !isRepeated) return false;
        view.dispatch(view.state.tr.insertText(text, from, to));
        const tr = history.closeHistory(view.state.tr).delete($from.start(), from + 1);
        if (list) labelAsTyped(tr, position, list);
        view.dispatch(tr);
        return true;
      },
    },
  });

function labelAsTyped(tr, position, { style, level, start, suffix = "" }) {
  const isFirst =
    start === 1 &&
    tr.doc.nodeAt(position).attrs.label &&
    !listsBefore(tr.doc, position).latest.some((item) => item?.style === style);
  const depth = isFirst ? Math.min(Math.max(listsBefore(tr.doc, position).latest.length, level), DEEPEST) : level;
  relabel(tr, position, style, depth);
  setAttrs(tr, position, { suffix });
  const counted = listsBefore(tr.doc, position).valueOf(tr.doc.nodeAt(position).attrs);
  if (start !== undefined && start !== counted && !isBullet(style))
    setAttrs(tr, position, newSeries(start, start < counted));
}
