// The field that opens in a cell.
import { element } from "../editor/elements.js";
import { hasOptions, Options } from "./options.js";
import { forget, watch } from "./queue.js";
import { saveCell } from "./saving.js";
import { say, words } from "./status.js";
import { isEditable, moveTo, nameOf } from "./table.js";
import { unsavedIn } from "./unsaved.js";

let open = null;

export const editor = () => open;
export const textOf = (cell) => unsavedIn(cell)?.shown ?? unsavedIn(cell)?.text ?? cell.dataset.text;

// As in a spreadsheet, typing replaces the value and the arrows then leave the cell. After F2 they move within it.
export function edit(cell, { replacing = false } = {}) {
  if (!isEditable(cell)) return say(words("fixed"), { failed: true });
  const value = replacing ? "" : textOf(cell);
  const input = element("input", { className: "editing", value, size: 1, autocomplete: "off" });
  input.ariaLabel = nameOf(cell);
  const options = hasOptions(cell) ? new Options(input, cell.dataset.column, finish) : null;
  open = { cell, input, options, replacing, before: textOf(cell), seen: watch([cell]) };
  cell.append(input);
  input.focus();
  input.setSelectionRange(value.length, value.length);
  if (!replacing) options?.showAll();
  // Not when the window loses the focus: one may be looking a value up.
  input.addEventListener("blur", () => document.hasFocus() && queueMicrotask(() => leave(input)));
  return undefined;
}

// A dialog gives the focus back, and half a value must not be saved meanwhile.
function leave(input) {
  if (open?.input === input && !document.querySelector("dialog[open]")) finish({ focus: false });
}

function close({ focus }) {
  const closed = open;
  open = null;
  if (focus && closed.cell.isConnected) moveTo(closed.cell);
  closed.options?.close();
  closed.input.remove();
  return closed;
}

export function cancel() {
  if (open) forget(close({ focus: true }).seen);
}

export function finish({ focus = true } = {}) {
  if (!open) return;
  const { cell, input, options, before, seen } = close({ focus });
  const text = options?.text ?? input.value;
  if (text !== before || unsavedIn(cell)?.cause) saveCell(cell, text, seen);
  else forget(seen);
}
