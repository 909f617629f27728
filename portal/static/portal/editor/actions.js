// All that the toolbar and the keys can do, by the name that a button gives in data-action.
import { hasRank, toggleHeading } from "./cover-headings.js";
import { editData } from "./data.js";
import { insertFootnote } from "./footnotes.js";
import { editFormula } from "./formulas.js";
import { editLink } from "./links.js";
import { changeDepth, hasList, numberBetween, setCounting, setList, toggleList } from "./lists.js";
import { moveItem } from "./paragraphs.js";
import { commands, history, tables } from "./prosemirror.js";
import { insertReference } from "./references.js";
import {
  columnLeft,
  columnRight,
  deleteColumn,
  deleteRow,
  insertTable,
  mergeWith,
  paragraphBeside,
  rowAbove,
  rowBelow,
} from "./tables.js";

const style = (name) => ({
  run: (state, dispatch) =>
    commands.toggleMark(state.schema.marks[name], null, { removeWhenPresent: false })(state, dispatch),
  isOn({ selection: { empty, $from, from, to }, storedMarks, schema, doc }) {
    const type = schema.marks[name];
    return empty ? Boolean(type.isInSet(storedMarks ?? $from.marks())) : doc.rangeHasMark(from, to, type);
  },
});

const ACTIONS = {
  undo: { run: history.undo },
  redo: { run: history.redo },
  heading: { run: toggleHeading(1), isOn: hasRank(1) },
  subheading: { run: toggleHeading(2), isOn: hasRank(2) },
  bold: style("bold"),
  italic: style("italic"),
  super: style("super"),
  sub: style("sub"),
  numbered: { run: toggleList(false), isOn: (state) => hasList(state, false) },
  bullets: { run: toggleList(true), isOn: (state) => hasList(state, true) },
  deeper: { run: changeDepth(1) },
  shallower: { run: changeDepth(-1) },
  restart: { run: setCounting(true) },
  "count-on": { run: setCounting(false) },
  between: { run: numberBetween },
  "move-up": { run: moveItem(-1) },
  "move-down": { run: moveItem(1) },
  reference: { run: insertReference },
  footnote: { run: insertFootnote },
  formula: { run: editFormula },
  value: { run: editData({}) },
  "data-table": { run: editData({ table: true }) },
  link: { run: editLink },
  table: { run: insertTable },
  "row-above": { run: rowAbove },
  "row-below": { run: rowBelow },
  "column-left": { run: columnLeft },
  "column-right": { run: columnRight },
  merge: { run: tables.mergeCells },
  "merge-right": { run: mergeWith("horiz") },
  "merge-down": { run: mergeWith("vert") },
  split: { run: tables.splitCell },
  "paragraph-above": { run: paragraphBeside(-1) },
  "paragraph-below": { run: paragraphBeside(1) },
  "delete-row": { run: deleteRow },
  "delete-column": { run: deleteColumn },
  "delete-table": { run: tables.deleteTable },
};

// "list:(a)" labels the selection in that style.
export const actionNamed = (name) => (name.startsWith("list:") ? { run: setList(name.slice(5)) } : ACTIONS[name]);
