// A draft's list as a spreadsheet. Without this script it is a table of links.
import { hasUnsavedRows } from "./adding.js";
import "./clipboard.js";
import "./copying.js";
import { edit, editor, finish } from "./editing.js";
import { forgetRun } from "./keys.js";
import { catchUp, enqueue, isBusy, settled } from "./queue.js";
import { form } from "./renewing.js";
import { saveCell } from "./saving.js";
import { noteReceiptOf, sayOutcome } from "./steps.js";
import { body, current, extendTo, keepCursor, moveTo, prepare, table } from "./table.js";
import { refusedEntries, unsavedIn } from "./unsaved.js";

const PATIENCE = 5000;

Object.assign(table, { role: "grid", ariaMultiSelectable: "true" });
table.setAttribute("aria-describedby", "grid-keys");
for (const row of body.rows) prepare(row);
keepCursor({ focus: false });
noteReceiptOf(document);
document.getElementById("grid-bar").hidden = false;

body.addEventListener("mousedown", (event) => {
  const cell = event.target.closest("td");
  if (!cell || event.button || event.target === editor()?.input) return;
  event.preventDefault();
  finish();
  forgetRun();
  if (!event.shiftKey) return moveTo(cell);
  current().focus({ preventScroll: true });
  return extendTo(cell);
});

body.addEventListener("mouseover", ({ target, buttons }) => {
  if (buttons === 1 && !editor() && target.closest("td") && body.contains(document.activeElement)) {
    extendTo(target.closest("td"));
  }
});

body.addEventListener("dblclick", ({ target }) => {
  if (!editor() && !target.closest("a, input, button")) edit(current());
});

body.addEventListener("focusin", ({ target }) => {
  const cell = target.closest("td");
  if (cell !== current()) moveTo(cell, { focus: false });
});

body.addEventListener("click", ({ target }) => {
  if (!target.matches(".cause button")) return;
  const cell = target.closest("td");
  saveCell(cell, unsavedIn(cell).text, undefined, { [cell.dataset.column]: target.value });
});

// Also for rows that came after the page.
form.addEventListener("change", ({ target }) => {
  if (target.name === "key") form.elements.all.checked &&= target.checked;
  if (target.name === "all") for (const box of body.querySelectorAll(".tick input")) box.checked = target.checked;
});

// The next page must show what was typed a moment ago.
const savedOrLate = () => Promise.race([settled(), new Promise((resolve) => setTimeout(resolve, PATIENCE))]);

addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]");
  if (!link || link.target || event.defaultPrevented || event.ctrlKey || event.metaKey || !isBusy()) return;
  event.preventDefault();
  await savedOrLate();
  location.assign(link.href);
});

let released = null;
addEventListener("submit", async (event) => {
  if (event.defaultPrevented || event.target.closest("dialog") || event.target === released || !isBusy()) return;
  event.preventDefault();
  await savedOrLate();
  released = event.target;
  released.requestSubmit(event.submitter);
  released = null;
});

addEventListener("beforeunload", (event) => {
  const isTyping = editor() && editor().input.value !== editor().before;
  if (isBusy() || refusedEntries().length || isTyping || hasUnsavedRows()) event.preventDefault();
});

// The Back button shows the list as it was first loaded.
addEventListener("pageshow", ({ persisted }) => {
  if (persisted || performance.getEntriesByType("navigation")[0]?.type === "back_forward") {
    enqueue(async () => sayOutcome(await catchUp()));
  }
});
