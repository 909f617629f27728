// Brings the page up to date from a new copy of it. Parts that are the same stay, and so does what is being typed.
import { goTo } from "./rows.js";

const PARTS = "[data-renewed], [data-row]";
const served = new WeakMap(); // each part's HTML as the server gave it
let released = Promise.resolve();

// A button that is replaced between press and release loses its click.
addEventListener("pointerdown", () => {
  released = new Promise((resolve) => {
    for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => setTimeout(resolve), { once: true });
    setTimeout(resolve, 1000); // an open drop-down keeps the release to itself
  });
});

export function remember(root) {
  for (const part of root.querySelectorAll(PARTS)) served.set(part, part.outerHTML);
}

export function isChanged(field) {
  if (field.type === "checkbox") return field.checked !== field.defaultChecked;
  if (field.type === "radio") return field.checked && !field.defaultChecked;
  if (field.tagName !== "SELECT") return field.value !== field.defaultValue.replace(/[\r\n]/g, "");
  const options = [...field.options];
  return field.selectedIndex !== Math.max(0, options.findLastIndex((option) => option.defaultSelected));
}

export async function renew(root, page, isStored, rowToShow) {
  await released;
  const focused = document.activeElement;
  const caret = [focused.selectionStart, focused.selectionEnd];
  const focusedRow = focused.closest("[data-row]")?.id;
  const top = document.getElementById(focusedRow)?.getBoundingClientRect().top;
  remember(page);

  const renewed = (fresh) => {
    const old = document.getElementById(fresh.id);
    if (!old) return fresh;
    const fields = [...old.querySelectorAll("input, select, textarea")].filter(isChanged);
    if (served.get(old) === served.get(fresh) && !fields.some(isStored)) return old;
    carryOver(old, fresh, fields.filter((field) => !isStored(field)));
    old.replaceWith(fresh);
    return fresh;
  };
  const scrolled = [...root.querySelectorAll("ul")].filter((list) => list.scrollTop).map(scrollOf);
  if (rowToShow) root.querySelector(".picker")?.remove();
  page.querySelectorAll("[data-renewed]").forEach(renewed);
  arrange(document.getElementById("rows"), [...page.querySelectorAll("[data-row]")].map(renewed));
  for (const restore of scrolled) restore();
  renewFrame(root, page);

  // The list of doubtful places above may have grown or shrunk.
  const now = document.getElementById(focusedRow)?.getBoundingClientRect().top;
  if (top !== undefined && now !== undefined) scrollBy(0, now - top);
  const row = document.getElementById(`row-${rowToShow}`);
  if (row) {
    row.querySelector("details")?.setAttribute("open", "");
    history.replaceState(history.state, "", withRow(rowToShow));
    goTo(row);
  } else if (!focused.isConnected) {
    const again = document.getElementById(focused.id) ?? document.getElementById(focusedRow);
    again?.focus({ preventScroll: true });
    if (typeof caret[0] === "number") again?.setSelectionRange?.(...caret);
    // A row's tools have no id, and show only once it has the focus.
    const tools = [...(again?.querySelectorAll("a, button, summary") ?? [])];
    tools.find((tool) => tool.textContent === focused.textContent)?.focus({ preventScroll: true });
  }
  document.querySelector("main > .notice.error")?.scrollIntoView({ block: "nearest" });
}

function withRow(key) {
  const address = new URL(location.href);
  address.searchParams.delete("pick");
  address.searchParams.set("row", key);
  address.hash = "";
  return address;
}

function scrollOf(list) {
  const { scrollTop } = list;
  const { id } = list.closest("[id]");
  return () => {
    const holder = document.getElementById(id);
    (holder?.matches("ul") ? holder : holder?.querySelector("ul"))?.scrollTo(0, scrollTop);
  };
}

function carryOver(old, fresh, unsaved) {
  for (const field of unsaved) {
    const same = [...fresh.querySelectorAll(`[name="${CSS.escape(field.name)}"]`)].at(-1);
    if (same) Object.assign(same, field.type === "checkbox" ? { checked: field.checked } : { value: field.value });
  }
  const folds = [...fresh.querySelectorAll("details")];
  for (const [index, fold] of old.querySelectorAll("details").entries()) {
    const same = fold.id ? folds.find((each) => each.id === fold.id) : folds[index];
    if (same) same.open = fold.open;
  }
  fresh.classList.toggle("current", old.classList.contains("current"));
}

// Moves no row that stays, since that would cost it the focus.
function arrange(list, rows) {
  for (const row of list.querySelectorAll(":scope > li")) if (!rows.includes(row)) row.remove();
  for (const [index, row] of rows.entries()) {
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
  }
}

// The messages, the Import button, and the line that names the day.
function renewFrame(root, page) {
  const main = root.closest("main");
  for (const notice of main.querySelectorAll(":scope > .notice")) notice.remove();
  main.prepend(...page.querySelectorAll("main > .notice"));
  const form = root.closest("form");
  form.elements.import.className = page.querySelector('[name="import"]').className;
  form.querySelector(":scope > p.muted").replaceWith(page.querySelector("main > form > p.muted"));
}
