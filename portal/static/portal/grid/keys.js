// The keys of a spreadsheet.
import { goToBlankRow } from "./adding.js";
import { cancel, edit, editor, finish, textOf } from "./editing.js";
import { saveRange } from "./saving.js";
import { redo, sayOutcome, undo } from "./steps.js";
import { beside, body, current, extendTo, farCorner, isEditable, moveTo, range } from "./table.js";
import { release, unsavedIn } from "./unsaved.js";

const FAR = 100_000;
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const JUMPS = { PageUp: [-15, 0], PageDown: [15, 0], Home: [0, -FAR], End: [0, FAR] };

let rowStart = null; // the column in which a run of Tabs began, and to which Enter returns
let mayLeave = false;

export const forgetRun = () => (rowStart = null);

function tab(back) {
  const cell = current();
  let next = beside(cell, 0, back ? -1 : 1);
  if (next === cell) next = beside(cell, back ? -1 : 1, back ? FAR : -FAR);
  if (next.parentElement === cell.parentElement && next !== beside(cell, 0, back ? -1 : 1)) return false;
  if (next.parentElement === cell.parentElement) rowStart ??= cell.cellIndex;
  else forgetRun();
  moveTo(next);
  return true;
}

function enter(back) {
  const cell = current();
  moveTo(beside(cell, back ? -1 : 1, (rowStart ?? cell.cellIndex) - cell.cellIndex));
  forgetRun();
}

function move({ key, shiftKey, ctrlKey, metaKey }) {
  let [down, right] = ARROWS[key] ?? JUMPS[key];
  if (ctrlKey || metaKey) [down, right] = key in ARROWS ? [down * FAR, right * FAR] : [down || right, right];
  let target = beside(shiftKey ? farCorner() : current(), down, right);
  if (key === "ArrowDown" && !shiftKey && target === current() && goToBlankRow()) return;
  if (key === "Home") target = beside(target, 0, 1);
  if (key === "End" && !target.dataset.column) target = beside(target, 0, -1);
  forgetRun();
  (shiftKey ? extendTo : moveTo)(target);
}

// From the range's first row or, if it has only one, from the row above.
function fillDown() {
  const rows = range();
  const sources = rows.length > 1 ? rows.shift() : rows[0].map((cell) => beside(cell, -1, 0));
  saveRange(rows.flat(), (cell) => {
    const source = sources.find((each) => each.cellIndex === cell.cellIndex);
    return { text: unsavedIn(source)?.text ?? source.dataset.value, shown: textOf(source) };
  });
}

function tickRows() {
  const boxes = range().map(([cell]) => cell.parentElement.querySelector(".tick input"));
  const ticking = !boxes.every((box) => box.checked);
  for (const box of boxes) if (box.checked !== ticking) box.click();
}

function giveUp() {
  const refused = range().flat().map(unsavedIn).filter((entry) => entry?.cause);
  refused.forEach(release);
  if (refused.length) sayOutcome();
  moveTo(current());
}

function selectAll() {
  moveTo(body.rows[0].cells[1]);
  extendTo(beside(current(), FAR, FAR));
}

const WITH_CONTROL = { a: selectAll, d: fillDown, y: redo, z: undo, Z: redo };

// Each returns whether it has dealt with the key.
function whileEditing(event) {
  const { key, shiftKey } = event;
  const { options, replacing, input } = editor();
  if (key === "Escape") {
    cancel();
  } else if (key === "F2") {
    editor().replacing = !replacing;
  } else if (key === "Enter" && (event.ctrlKey || event.metaKey)) {
    const text = options?.text ?? input.value;
    const corner = farCorner();
    cancel();
    extendTo(corner);
    saveRange(range().flat(), () => ({ text }));
  } else if (key === "Enter") {
    finish();
    enter(shiftKey);
  } else if (key === "Tab") {
    finish();
    return tab(shiftKey);
  } else if (ARROWS[key]?.[0] && options?.isChoosing(replacing)) {
    options.move(ARROWS[key][0]);
  } else if (key in ARROWS && replacing && !shiftKey) {
    finish();
    move(event);
  } else {
    return false;
  }
  return true;
}

function onACell(event) {
  const { key, shiftKey, altKey } = event;
  const cell = current();
  const isAltGraph = event.getModifierState("AltGraph") || (event.ctrlKey && altKey);
  const withControl = (event.ctrlKey || event.metaKey) && !isAltGraph;
  const letter = shiftKey ? key.toUpperCase() : key.toLowerCase();
  if (key === "Tab") return !mayLeave && tab(shiftKey);
  if (key === "F2" || (altKey && key === "ArrowDown")) edit(cell);
  else if ((key in ARROWS || key in JUMPS) && !altKey) move(event);
  else if (key === "Enter" && altKey) cell.parentElement.querySelector("a")?.click();
  else if (key === "Enter" && !isEditable(cell) && cell.querySelector("a")) cell.querySelector("a").click();
  else if (key === "Enter") enter(shiftKey);
  else if (key === "Insert" && !shiftKey && !withControl) goToBlankRow();
  else if (key === "Escape") giveUp();
  else if (key === "Delete") saveRange(range().flat(), () => ({ text: "" }));
  else if (key === " " && (shiftKey || cell.matches(".tick"))) tickRows();
  else if (withControl && letter in WITH_CONTROL) WITH_CONTROL[letter]();
  else if (!withControl && ([...key].length === 1 || ["Backspace", "Dead", "Process"].includes(key))) {
    edit(cell, { replacing: true });
    return !editor(); // the key itself goes on into the field
  } else return false;
  return true;
}

body.addEventListener("keydown", (event) => {
  if (event.isComposing || event.key === "Shift") return;
  const wasEditing = Boolean(editor());
  if (wasEditing ? whileEditing(event) : onACell(event)) event.preventDefault();
  mayLeave = event.key === "Escape" && !wasEditing;
  event.stopPropagation(); // "/" is the site's search
});
