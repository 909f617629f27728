// The table, its cursor and the selected range. A cell is known by its row's key and its column's field.

export const table = document.getElementById("grid");
export const body = table.tBodies[0];

export const keyOf = (cell) => cell.parentElement.dataset.key;
export const rowWith = (key) => [...body.rows].find((row) => row.dataset.key === key);
export const cellAt = (key, column) => [...(rowWith(key)?.cells ?? [])].find((cell) => cell.dataset.column === column);
export const isEditable = (cell) => "column" in cell.dataset && !("fixed" in cell.dataset);
const headingOf = (cell) => table.tHead.rows[0].cells[cell.cellIndex].textContent.trim();
export const nameOf = (cell) => `${cell.parentElement.dataset.title}, ${headingOf(cell)}`;
export const columns = () => [...table.querySelectorAll("th[data-column]")].map((heading) => heading.dataset.column);

let cursor = null;
let corner = null; // of the range, opposite the cursor

export const current = () => cursor;
export const farCorner = () => corner;

// The cell so many rows down and columns to the right, or the last one that way.
export function beside(cell, down, right) {
  const within = (index, list) => list[Math.max(0, Math.min(list.length - 1, index))];
  const row = within(cell.parentElement.sectionRowIndex + down, body.rows);
  return within(cell.cellIndex + right, row.cells);
}

// The selected cells, row by row.
export function range() {
  if (!cursor) return [];
  const between = (list, one, other) => [...list].slice(Math.min(one, other), Math.max(one, other) + 1);
  const rows = between(body.rows, cursor.parentElement.sectionRowIndex, corner.parentElement.sectionRowIndex);
  return rows.map((row) => between(row.cells, cursor.cellIndex, corner.cellIndex));
}

function showRange() {
  for (const cell of body.querySelectorAll('[aria-selected="true"]')) {
    cell.ariaSelected = "false";
    cell.classList.remove("in-range");
  }
  for (const cell of range().flat()) {
    cell.ariaSelected = "true";
    cell.classList.toggle("in-range", cursor !== corner);
  }
}

export function moveTo(cell, { focus = true } = {}) {
  if (cursor) cursor.tabIndex = -1;
  cursor = corner = cell;
  cell.tabIndex = 0;
  showRange();
  if (!focus) return;
  cell.focus({ preventScroll: true });
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
}

export function extendTo(cell) {
  corner = cell;
  showRange();
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
}

// The whole table is one tab stop.
export function prepare(row) {
  for (const cell of row.cells) {
    if (cell !== cursor) cell.tabIndex = -1;
    cell.ariaSelected ??= "false";
    if ("column" in cell.dataset) cell.ariaReadOnly = String(!isEditable(cell));
  }
  for (const control of row.querySelectorAll("a, .tick input")) control.tabIndex = -1;
}

// After rows came or went.
export function keepCursor({ focus }) {
  if (!body.rows.length) cursor = corner = null;
  else if (!cursor?.isConnected) moveTo(body.rows[0].cells[cursor?.cellIndex ?? 1], { focus });
  else if (!corner.isConnected) moveTo(cursor, { focus });
  else if (focus) cursor.focus({ preventScroll: true });
  showRange();
}
