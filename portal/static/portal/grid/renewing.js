// Bringing the server's rows into the table. Cells stay the same elements, so the cursor and an open editor stay too.
import { fetched } from "../editor/requests.js";
import { element } from "../editor/elements.js";
import { body, keepCursor, prepare, rowWith, table } from "./table.js";
import { showAll } from "./unsaved.js";

export const form = document.getElementById("listed");
export const pageIn = (html) => new DOMParser().parseFromString(html, "text/html");

function renewRow(row, fresh) {
  row.dataset.title = fresh.dataset.title;
  for (const cell of row.cells) {
    const { className, dataset } = fresh.cells[cell.cellIndex];
    const shown = fresh.cells[cell.cellIndex].querySelector(".shown");
    if (!shown) continue;
    cell.querySelector(".shown").replaceWith(shown);
    cell.className = cell.classList.contains("in-range") ? `${className} in-range` : className;
    delete cell.dataset.fixed;
    Object.assign(cell.dataset, dataset);
  }
  prepare(row);
}

const shapeOf = (row) => [...row.cells].map((cell) => cell.dataset.column).join();

export function renewRows(html) {
  for (const fresh of element("template", { innerHTML: html }).content.querySelectorAll("tr")) {
    const row = rowWith(fresh.dataset.key);
    if (row && shapeOf(row) === shapeOf(fresh)) renewRow(row, fresh);
  }
  showAll();
}

export function renewFrom(page) {
  const fresh = page.getElementById("grid");
  // The draft was closed, or a field came or went.
  if (!fresh || shapeOf(fresh.tHead.rows[0]) !== shapeOf(table.tHead.rows[0])) throw new Error("Another list");
  const hadFocus = body.contains(document.activeElement) || (!body.rows.length && !table.contains(document.activeElement));
  const rows = [...fresh.tBodies[0].rows].map((freshRow) => {
    const row = rowWith(freshRow.dataset.key);
    if (row) renewRow(row, freshRow);
    return row ?? freshRow;
  });
  for (const row of Array.from(body.rows)) if (!rows.includes(row)) row.remove();
  for (const [index, row] of rows.entries()) {
    if (body.rows[index] !== row) body.insertBefore(row, body.rows[index] ?? null);
    if (form.elements.all.checked) row.querySelector(".tick input").checked = true;
    prepare(row);
  }
  form.hidden = !rows.length && !table.tFoot;
  form.querySelector(".selection").hidden = !rows.length;
  table.dataset.order = fresh.dataset.order;
  form.elements.log_mark.value = page.getElementById("listed").elements.log_mark.value;
  for (const part of ['[data-renewed="all"]', '[data-renewed="foot"]', ".filters .count"]) {
    document.querySelector(part).replaceWith(page.querySelector(part));
  }
  showAll();
  keepCursor({ focus: hadFocus && !body.contains(document.activeElement) && !document.querySelector("dialog[open]") });
}

export async function renewList() {
  const response = await fetched(location.href);
  renewFrom(pageIn(await response.text()));
}
