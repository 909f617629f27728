// A pasted block. The server reads it; one that is refused comes back in a dialog, to be mended.
import { element } from "../editor/elements.js";
import { catchUp, enqueue, forget, send, watch } from "./queue.js";
import { say, words } from "./status.js";
import { noteStep, sayOutcome } from "./steps.js";
import { body, cellAt, columns, keyOf, nameOf, table } from "./table.js";
import { refusedEntries, release } from "./unsaved.js";

const MOST_PROBLEMS = 200;
const dialog = document.getElementById("block-dialog");
const area = dialog.querySelector("textarea");
const problemsBox = document.getElementById("block-problems");
let kept = null; // the block in the dialog: its text, where it was pasted, and what its author has answered

// The rows and columns from the block's first cell on, as the page shows them now. Without one, it goes by key.
function cursorFor({ key, column, height, width }) {
  const start = cellAt(key, column);
  const toTheRight = columns().slice(column ? columns().indexOf(column) : 0);
  if (!start) return { columns: toTheRight, keys: [] };
  return {
    columns: toTheRight,
    keys: [...body.rows].slice(start.parentElement.sectionRowIndex).map((row) => row.dataset.key),
    order: table.dataset.order,
    height,
    width,
  };
}

function save(block) {
  const cursor = cursorFor(block);
  const seen = watch(body.querySelectorAll("[data-column]"));
  const { text, answers, leavingOut } = block;
  enqueue(async () => {
    const answer = await send(table.dataset.blockUrl, { text, answers, leaving_out: leavingOut, seen, ...cursor });
    forget(seen);
    const behind = await catchUp();
    if (!answer.state) return showRefused(block, answer);
    if (answer.receipt) noteStep({ receipt: answer.receipt });
    for (const entry of refusedEntries()) if (entry.column in (answer.values[entry.key] ?? {})) release(entry);
    return sayOutcome(answer.summary, ...answer.notes, behind);
  });
}

// `cells` is the selected range, row by row.
export function pasteBlock(text, cells) {
  const first = cells[0]?.find((cell) => cell.dataset.column);
  const width = cells[0]?.filter((cell) => cell.dataset.column).length;
  const place = first && { key: keyOf(first), column: first.dataset.column, name: nameOf(first) };
  save({ text, answers: {}, height: cells.length, width, ...place });
}

// Into the blank row: by key, from that column on.
export const pasteRows = (text, column) => save({ text, answers: {}, column });

function button(textContent, action, className = "") {
  const made = element("button", { type: "button", textContent, className });
  made.addEventListener("click", action);
  return made;
}

function selectLine(number) {
  const lines = area.value.match(/(?:(?<=^|\t|\n)"(?:[^"]|"")*"(?=[\t\n]|$)|[^\n])*\n?/g);
  const start = lines.slice(0, number - 1).join("").length;
  area.focus();
  area.setSelectionRange(start, start + (lines[number - 1] ?? "").trimEnd().length);
  area.scrollTop = (area.scrollHeight * (number - 2)) / lines.length;
}

function itemFor({ line, title, column, message }) {
  const item = element("li");
  const place = [title, column].filter(Boolean).join(", ");
  if (line) item.append(button(words("line", { line }), () => selectLine(line), "link"), place ? `, ${place}: ` : ": ");
  item.append(message);
  return item;
}

// One answer holds for the whole column.
function questionFor({ field, column, message, readings }) {
  const question = element("p", { textContent: `${column}: ${message}` });
  for (const [answer, reading] of Object.entries(readings)) {
    const choose = () => sendMended({ answers: { ...kept.answers, [field]: answer } });
    question.append(button(words("means", { reading }), choose));
  }
  return question;
}

function showRefused(block, { refused, problems = refused.map((message) => ({ message })), can_leave_out }) {
  kept = block;
  area.value = block.text;
  const questions = new Map();
  for (const problem of problems) {
    if (problem.readings && !questions.has(problem.field)) questions.set(problem.field, questionFor(problem));
  }
  if (can_leave_out) {
    questions.set("", element("p"));
    questions.get("").append(button(words("leave-out"), () => sendMended({ leavingOut: true })));
  }
  const others = problems.filter((problem) => !problem.readings);
  const items = others.slice(0, MOST_PROBLEMS).map(itemFor);
  const count = others.length - items.length;
  if (count) items.push(element("li", { textContent: words("more", { count }) }));
  problemsBox.querySelector(".questions").replaceChildren(...questions.values());
  problemsBox.querySelector("ul").replaceChildren(...items);
  problemsBox.querySelector(".place").textContent = block.name ? words("pasted-at", { cell: block.name }) : "";
  problemsBox.hidden = false;
  say(words("kept-block"), { failed: true });
  dialog.showModal();
  // Keys that were meant for the grid must not land in the block.
  problemsBox.tabIndex = -1;
  problemsBox.focus();
}

function sendMended(more = {}) {
  const block = { answers: {}, ...kept, ...more, text: area.value };
  kept = null;
  area.value = "";
  problemsBox.hidden = true;
  dialog.close();
  if (block.text.trim()) save(block);
}

dialog.addEventListener("submit", (event) => event.submitter.value === "ok" && sendMended());
// An emptied dialog starts anew, without the place of the refused block.
area.addEventListener("input", () => {
  if (area.value) return;
  kept = null;
  problemsBox.hidden = true;
});

const opener = document.getElementById("paste-rows");
opener?.addEventListener("click", () => dialog.showModal());
opener?.removeAttribute("hidden");
