// Copying a range as a spreadsheet reads it, and pasting.
import { pasteBlock } from "./blocks.js";
import { cancel, editor, textOf } from "./editing.js";
import { saveRange } from "./saving.js";
import { say, words } from "./status.js";
import { body, isEditable, range } from "./table.js";

const FORMULA = /^'*[=+\-@]/;
const FIGURE = /^-[\d.,]+$/;

function written(cell) {
  let text = textOf(cell);
  if (FORMULA.test(text) && !FIGURE.test(text)) text = `'${text}`;
  return /^"|[\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

document.addEventListener("copy", (event) => {
  if (editor() || !body.contains(document.activeElement)) return;
  const rows = range().map((cells) => cells.filter((cell) => cell.dataset.column).map(written));
  event.clipboardData.setData("text/plain", rows.map((row) => `${row.join("\t")}\r\n`).join(""));
  event.preventDefault();
  say(words("copied"));
});

document.addEventListener("paste", (event) => {
  const focused = document.activeElement;
  const isInGrid = body.contains(focused);
  if (!isInGrid && focused.closest("input, textarea, select, dialog")) return;
  const text = event.clipboardData.getData("text/plain");
  const value = text.replace(/\r?\n$/, "");
  const isBlock = /[\t\r\n]/.test(value);
  if (!text || (editor() && !isBlock)) return;
  event.preventDefault();
  cancel();
  // With the focus elsewhere, nobody sees the cursor. So the block has to say which records it means.
  const cells = isInGrid ? range() : [];
  if (isBlock || /^["']/.test(value) || !cells.flat().some(isEditable)) pasteBlock(text, cells);
  else saveRange(cells.flat(), () => ({ text: value }));
});
