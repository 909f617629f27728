// The ways to start a comment: the button at a selection or row, a record's own button, and Ctrl+Alt+M.
import { compose } from "./composer.js";
import { all, bar, bodyOf, editors, fromTemplate, onShortcut, settings, UNDER_THE_BARS } from "./page.js";
import { rowAt, selection } from "./targets.js";

const SCOPES = "[data-record]:not(tr), .scroll:has(tr[data-record])";
const button = bar.querySelector(".comment-here");
let row = null; // the one that the button stands at; none at a selection

export function addOpeners() {
  if (!button || settings.inEditor) return; // there it is in the toolbar
  for (const host of all("[data-record]:not(tr, :has([data-comment]))")) {
    const link = host.querySelector("a.aside");
    if (link) link.dataset.comment = "";
    else if (host.querySelector(":scope > .margin"))
      host.querySelector(":scope > .margin").prepend(fromTemplate("opener"));
    else bodyOf(host).append(fromTemplate("opener"));
  }
}

function begin(from) {
  const target = selection();
  button.hidden = true;
  if (target) return compose({ target });
  const inView = all(SCOPES).find((each) => each.getBoundingClientRect().bottom > UNDER_THE_BARS);
  return compose({ scope: from.closest(SCOPES) ?? editors.at(-1)?.host() ?? inView });
}

function showAt(top, left) {
  button.hidden = false;
  button.style.top = `${top}px`;
  button.style.left = `${Math.min(left, document.documentElement.clientWidth - button.offsetWidth - 8)}px`;
}

function offerAtSelection() {
  const chosen = getSelection();
  if (row && chosen.isCollapsed) return;
  row = null;
  const box = !chosen.isCollapsed && selection() && [...chosen.getRangeAt(0).getClientRects()].at(-1);
  if (box) showAt(box.bottom + 4, box.right - 8);
  else button.hidden = true;
}

function offerAtRow({ target }) {
  if (target === button || (!button.hidden && !row)) return;
  const pointed = target.closest?.("tr[data-record], [data-record] :is(.text, .ProseMirror) tr:not(.gap)");
  if (pointed === row && !button.hidden) return;
  row = pointed;
  button.hidden = true;
  if (row) showAtRow();
}

function showAtRow() {
  const { top, right, height } = row.getBoundingClientRect();
  const edge = row.closest(".scroll")?.getBoundingClientRect().right ?? right;
  showAt(top + Math.min(height, 32) / 2 - 12, Math.min(right, edge) - 2);
}

if (button) {
  let waiting;
  document.addEventListener("selectionchange", () => {
    clearTimeout(waiting);
    waiting = setTimeout(offerAtSelection, 120);
  });
  document.addEventListener("pointermove", offerAtRow);
  addEventListener("scroll", () => {
    if (!button.hidden) (row ? showAtRow : offerAtSelection)();
  });
  // Pressing a button would end the selection that it is about.
  document.addEventListener("mousedown", (event) => {
    if (event.target === button || event.target.closest("[data-comment]")) event.preventDefault();
  });
  document.addEventListener("click", (event) => {
    if (event.target === button && row) {
      button.hidden = true;
      compose({ target: rowAt(row) });
    } else if (event.target === button || event.target.closest("[data-comment]")) {
      event.preventDefault();
      begin(event.target);
    }
  });
  onShortcut("m", ({ target }) => begin(target));
}
