// The blank row at the foot. Enter sends it and opens the next at once; one that is refused stays, to be mended.
import { element } from "../editor/elements.js";
import { pasteRows } from "./blocks.js";
import { hasOptions, Options } from "./options.js";
import { catchUp, enqueue, send } from "./queue.js";
import { form } from "./renewing.js";
import { say, words } from "./status.js";
import { noteStep, sayOutcome, undo } from "./steps.js";
import { body, current, moveTo, table } from "./table.js";

const foot = table.tFoot;
const offered = new WeakMap(); // by input, its options

const inputsOf = (row) => [...row.querySelectorAll("input")];
const isFilled = (row) => inputsOf(row).some((input) => input.value.trim());
const blankRow = () => foot.lastElementChild;

export const hasUnsavedRows = () => Boolean(foot) && [...foot.rows].some(isFilled);

export function goToBlankRow() {
  if (foot) inputsOf(blankRow())[0].focus();
  return Boolean(foot);
}

function takeOption(input) {
  const options = offered.get(input);
  if (!options) return;
  input.value = options.text;
  Object.assign(options, { active: -1, matching: [], hasMoved: false });
  options.show();
}

function cellUnder(heading) {
  const cell = element("td", { className: heading.className });
  const { column } = heading.dataset;
  if (!column) return cell;
  const input = element("input", { size: 1, autocomplete: "off" });
  input.ariaLabel = `${words("new-row")}, ${heading.textContent.trim()}`;
  input.dataset.field = column;
  if (hasOptions(heading)) offered.set(input, new Options(input, column, () => takeOption(input)));
  cell.append(input);
  return cell;
}

function addBlankRow() {
  const row = foot.insertRow();
  row.append(...[...table.tHead.rows[0].cells].map(cellUnder));
  row.cells[0].textContent = "+";
  inputsOf(row)[0].placeholder = words("new-row");
}

function showProblem(row, { field, column, message, readings }, answers) {
  const own = inputsOf(row).find((input) => input.dataset.field === field);
  const text = own || !column ? message : `${column}: ${message}`;
  const cause = element("div", { className: "cause", textContent: `${text} ` });
  for (const [answer, reading] of Object.entries(readings ?? {})) {
    const button = element("button", { type: "button", textContent: words("means", { reading }) });
    button.addEventListener("click", () => save(row, { ...answers, [field]: answer }));
    cause.append(button);
  }
  if (own) own.ariaInvalid = "true";
  (own ?? inputsOf(row)[0]).parentElement.append(cause);
  return [column, message].filter(Boolean).join(": ");
}

function save(row, answers = {}) {
  const inputs = inputsOf(row);
  const texts = Object.fromEntries(inputs.map((input) => [input.dataset.field, input.value]));
  if (row === blankRow()) addBlankRow();
  goToBlankRow();
  for (const input of inputs) Object.assign(input, { disabled: true, ariaInvalid: null });
  for (const cause of row.querySelectorAll(".cause")) cause.remove();
  enqueue(async () => {
    const answer = await send(table.dataset.cellsUrl, { new: texts, answers });
    if (answer.state) {
      noteStep({ receipt: answer.receipt });
      const count = () => document.querySelector(".filters .count").textContent;
      const before = count();
      const behind = await catchUp();
      row.remove();
      return sayOutcome(answer.summary, ...answer.notes, behind || (count() === before && words("filtered-out")));
    }
    for (const input of inputs) input.disabled = false;
    const problems = answer.problems ?? answer.refused.map((message) => ({ message }));
    const causes = problems.map((problem) => showProblem(row, problem, answers));
    return say([words("not-saved"), ...causes].join(" "), { failed: true });
  });
}

function giveUp(row) {
  if (!isFilled(row) && row === blankRow()) return current() && moveTo(current());
  if (row === blankRow()) addBlankRow();
  goToBlankRow();
  row.remove();
  return sayOutcome();
}

function goUpOrDown(input, by) {
  const cell = input.parentElement;
  const index = cell.parentElement.sectionRowIndex + by;
  if (index < 0 && body.rows.length) moveTo(body.lastElementChild.cells[cell.cellIndex]);
  else foot.rows[index]?.cells[cell.cellIndex].firstElementChild.focus();
}

function onKey(event) {
  const { key, target: input } = event;
  if (event.isComposing || !input.matches("input")) return;
  const [row, options] = [input.closest("tr"), offered.get(input)];
  const by = { ArrowUp: -1, ArrowDown: 1 }[key];
  if (key === "Enter") {
    takeOption(input);
    if (isFilled(row)) save(row);
  } else if (key === "Escape" && options?.matching.length) {
    options.active = -1;
    takeOption(input);
  } else if (key === "Escape") giveUp(row);
  else if (by && options?.matching.length) options.move(by);
  else if (by > 0 && options) options.showAll();
  else if (by) goUpOrDown(input, by);
  else if (key === "z" && (event.ctrlKey || event.metaKey) && !isFilled(row)) undo();
  else return;
  event.preventDefault();
}

if (foot) {
  addBlankRow();
  form.hidden = false;
  foot.addEventListener("keydown", onKey);
  foot.addEventListener("focusout", ({ target }) => takeOption(target));
  foot.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n]/.test(text.replace(/\r?\n$/, ""))) return;
    event.preventDefault();
    pasteRows(text, event.target.dataset.field);
  });
}
