// Values that are typed but not saved. Each stays in its cell: while it is on its way, and with the cause if refused.
import { element } from "../editor/elements.js";
import { words } from "./status.js";
import { cellAt, keyOf } from "./table.js";

const entries = new Map();
const placeOf = (key, column) => JSON.stringify([key, column]);

export const unsavedIn = (cell) => entries.get(placeOf(keyOf(cell), cell.dataset.column));
export const refusedEntries = () => [...entries.values()].filter((entry) => entry.cause);
export const isCurrent = (entry) => entries.get(placeOf(entry.key, entry.column)) === entry;

// An entry has a key, a column and a text. A refused one has a cause too, and perhaps readings to choose from.
export function hold(entry) {
  entries.set(placeOf(entry.key, entry.column), entry);
  show(entry.key, entry.column);
}

// Unless something newer was typed there meanwhile.
export function release(entry) {
  if (!isCurrent(entry)) return;
  entries.delete(placeOf(entry.key, entry.column));
  show(entry.key, entry.column);
}

export function refuse(entry, cause, more = {}) {
  if (isCurrent(entry)) hold(Object.assign(entry, { cause, readings: null, overtaken: false }, more));
}

export const showAll = () => entries.forEach(({ key, column }) => show(key, column));

function show(key, column) {
  const cell = cellAt(key, column);
  if (!cell) return;
  const entry = unsavedIn(cell);
  cell.querySelector(".entry")?.remove();
  cell.querySelector(".cause")?.remove();
  cell.classList.toggle("unsaved", Boolean(entry));
  cell.classList.toggle("refused", Boolean(entry?.cause));
  cell.ariaInvalid = entry?.cause ? "true" : null;
  if (entry) cell.append(element("div", { className: "entry", textContent: entry.shown ?? entry.text }));
  if (!entry?.cause) return;
  const cause = element("div", { className: "cause", textContent: `${entry.cause} ` });
  for (const [value, reading] of Object.entries(entry.readings ?? {})) {
    cause.append(element("button", { type: "button", tabIndex: -1, value, textContent: words("means", { reading }) }));
  }
  cell.append(cause);
}
