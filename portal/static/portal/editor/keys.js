// The keyboard. Shortcuts are Word's where a browser leaves those free.
import { actionNamed } from "./actions.js";
import { editSelectedData } from "./data.js";
import { crossOver, deleteFootnote } from "./footnotes.js";
import { editSelectedFormula } from "./formulas.js";
import { changeDepth, selected } from "./lists.js";
import { backOut, nextParagraph } from "./paragraphs.js";
import { commands, keymap, Selection, tables, TextSelection } from "./prosemirror.js";
import { leaveTable, nextCell } from "./tables.js";
import { say, words } from "./words.js";

const { chainCommands: chain } = commands;

const SHORTCUTS = {
  "Mod-z": "undo",
  "Mod-y": "redo",
  "Mod-Shift-z": "redo",
  "Mod-b": "bold",
  "Mod-i": "italic",
  "Mod-.": "super",
  "Mod-,": "sub",
  "Mod-Shift-7": "numbered",
  "Mod-Shift-8": "bullets",
  "Mod-Shift-l": "bullets",
  "Mod-m": "deeper",
  "Mod-]": "deeper",
  "Mod-Shift-m": "shallower",
  "Mod-[": "shallower",
  "Alt-Shift-ArrowUp": "move-up",
  "Alt-Shift-ArrowDown": "move-down",
  "Mod-Alt-r": "reference",
  "Mod-Alt-f": "footnote",
  "Mod-Alt-d": "value",
  "Alt-=": "formula",
  "Mod-k": "link",
};

const isInHeading = ({ selection }) => selection.$from.parent.type.name === "heading";
const bodyStart = (doc) => (doc.firstChild.type.name === "heading" ? doc.firstChild.nodeSize : 0);

function leaveHeading(state, dispatch) {
  if (!isInHeading(state)) return false;
  dispatch(state.tr.setSelection(Selection.near(state.doc.resolve(bodyStart(state.doc)))).scrollIntoView());
  return true;
}

// The heading stays out of it, so that typing over the whole text does not take that too.
function selectAll(state, dispatch) {
  const { doc } = state;
  const [from, to] = isInHeading(state) ? [0, bodyStart(doc)] : [bodyStart(doc), doc.content.size];
  const [first, last] = [Selection.near(doc.resolve(from), 1), Selection.near(doc.resolve(to), -1)];
  dispatch(state.tr.setSelection(TextSelection.create(doc, first.from, last.to)));
  return true;
}

function lineBreak(state, dispatch) {
  if (isInHeading(state)) return leaveHeading(state, dispatch);
  if (tables.isInTable(state)) return commands.splitBlock(state, dispatch);
  dispatch(state.tr.replaceSelectionWith(state.schema.nodes.hard_break.create(), false).scrollIntoView());
  return true;
}

// In a form, Tab sets the depth in a list and elsewhere moves the focus on. A provision has its own Tab.
const depthInList = (by) => (state, dispatch) => {
  if (!selected(state).some(({ node }) => node.attrs.label)) return false;
  changeDepth(by)(state, dispatch);
  return true;
};

// Delete at a paragraph's end joins the next one to it, but no table and no heading.
function joinNext(state, dispatch) {
  const { $cursor } = state.selection;
  if ($cursor?.depth !== 1 || $cursor.parentOffset < $cursor.parent.content.size) return false;
  const next = state.doc.nodeAt($cursor.after());
  if (isInHeading(state) || !next) return true;
  if (!$cursor.parent.content.size) dispatch(state.tr.delete($cursor.before(), $cursor.after()));
  else if (next.type.name === "paragraph") commands.joinTextblockForward(state, dispatch);
  return true;
}

const inserting = (text) => (state, dispatch) => dispatch(state.tr.insertText(text)) ?? true;

export function keys() {
  const bindings = {
    Enter: chain(editSelectedFormula, editSelectedData, crossOver, leaveHeading, nextParagraph, commands.splitBlock),
    "Shift-Enter": lineBreak,
    Backspace: chain(deleteFootnote(-1), commands.deleteSelection, backOut, commands.joinBackward),
    Delete: chain(deleteFootnote(1), commands.deleteSelection, joinNext, commands.joinForward),
    Tab: chain(nextCell, depthInList(1)),
    "Shift-Tab": chain(tables.goToNextCell(-1), depthInList(-1)),
    ArrowUp: leaveTable(-1),
    ArrowDown: leaveTable(1),
    "Mod-a": selectAll,
    // The browser's own stop short at a label or a number.
    "Mod-Home": (state, dispatch) =>
      dispatch(state.tr.setSelection(Selection.atStart(state.doc)).scrollIntoView()) ?? true,
    "Mod-End": (state, dispatch) =>
      dispatch(state.tr.setSelection(Selection.atEnd(state.doc)).scrollIntoView()) ?? true,
    "Mod-Shift-Space": inserting("\u00a0"),
    "Mod-u": () => say(words("no-underline")) ?? true,
  };
  for (const name of ["Mod-Backspace", "Shift-Backspace"]) bindings[name] = bindings.Backspace;
  bindings["Mod-Delete"] = bindings.Delete;
  for (const [key, name] of Object.entries(SHORTCUTS)) {
    // Always handled, or the browser would act on the text behind the editor's back.
    bindings[key] = (state, dispatch, view) => {
      if (!actionNamed(name).run(state, dispatch, view) && !["undo", "redo"].includes(name)) say(words("not-here"));
      return true;
    };
  }
  return keymap.keymap(bindings);
}
