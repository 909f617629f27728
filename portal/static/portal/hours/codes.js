// The groups and products that a draft's list names, and the buttons that lead from them to the dialog.
import { element } from "../editor/elements.js";
import { body, cellAt, keyOf } from "../grid/table.js";

const { kind, label, short } = document.getElementById("close-dialog").dataset;

// Each is { code, path, cell }. The path is its kind and key, as in an address.
function namedInCell(cell) {
  const { column, value } = cell.dataset;
  const family = cellAt(keyOf(cell), "family")?.dataset.value;
  const keyFor = (code) => (column === "groups" ? code : `${family}:${code}`);
  const codes = value.split(" ").filter((code) => code && (family || column === "groups"));
  return codes.map((code) => ({ code, path: `${column}/${keyFor(code)}`, cell }));
}

export function namedIn(row) {
  if (!row.querySelector("a")) return []; // the draft ends it
  if (kind === "hours") {
    return [...row.querySelectorAll('[data-column="groups"], [data-column="products"]')].flatMap(namedInCell);
  }
  const { key } = row.dataset;
  return [{ code: key.split(":").at(-1), path: `${kind}/${key}`, cell: row.querySelector("[data-column]") }];
}

function buttonFor({ code, path }, textContent) {
  const words = label.replace("{code}", code);
  const button = element("button", { type: "button", className: "close-of", tabIndex: -1, title: words, textContent });
  if (textContent === code) button.ariaLabel = words;
  else button.classList.add("beside");
  button.dataset.path = path;
  return button;
}

function turnIntoButtons(shown, named) {
  const texts = [shown, ...shown.querySelectorAll("ins")].flatMap((each) => [...each.childNodes]);
  for (const text of texts.filter((node) => node.nodeType === Node.TEXT_NODE)) {
    const parts = text.data.split(/(\s+)/).map((word) => {
      const holder = named.find(({ code }) => code === word);
      return holder ? buttonFor(holder, word) : word;
    });
    text.replaceWith(...parts);
  }
}

// The list renews a cell by replacing what it shows, so this runs after every change.
export function addButtons() {
  for (const row of body.rows) {
    for (const [cell, named] of Map.groupBy(namedIn(row), (each) => each.cell)) {
      const shown = cell.querySelector(".shown");
      if ("hasButtons" in shown.dataset) continue;
      shown.dataset.hasButtons = "";
      if (kind === "hours") turnIntoButtons(shown, named);
      else if (kind === "groups") shown.append(buttonFor(named[0], short));
    }
  }
}
