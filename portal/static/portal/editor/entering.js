// The ways into a provision: a click, a selection made with the mouse, Enter, or the page's address.
import { active, leave, open } from "./page.js";
import { pointAt, positionOf } from "./pointing.js";
import { NodeSelection, TextSelection } from "./prosemirror.js";
import { sectionOf, sheet } from "./sheet.js";
import { say, words } from "./words.js";

const WORDING = "section.provision > :is(h2, .text, .number):not(.ProseMirror)";

let pressed = null;
sheet.addEventListener("mousedown", ({ target, button }) => (pressed = button === 0 ? target.closest(WORDING) : null));

// Only once the button is up, so that dragging over words selects them as usual.
document.addEventListener("mouseup", (event) => {
  const section = pressed?.closest("section");
  pressed = null;
  if (!section || event.ctrlKey || event.metaKey || event.target.closest(".beside")) return;
  const { isCollapsed, anchorNode, anchorOffset, focusNode, focusOffset } = getSelection();
  // A press on a link or beside the words leaves no caret, and an earlier selection as it was.
  const caret = document.caretRangeFromPoint?.(event.clientX, event.clientY);
  let points = anchorNode
    ? [pointAt(section, anchorNode, anchorOffset), pointAt(section, focusNode, focusOffset)]
    : [null];
  if ((isCollapsed || !points[0]) && caret) points = [pointAt(section, caret.startContainer, caret.startOffset)];
  else if (!isCollapsed) {
    // A selection over several provisions is for copying, and one of struck words for a comment.
    const isStruck = [anchorNode, focusNode].every((node) => node.parentElement.closest("del"));
    if (isStruck || !points.every(Boolean)) return;
  }
  const table = event.target.closest(".from-data:not(.delete)");
  if (table) return openAtTable(section, table);
  if (!points[0]) return open(section.dataset.key, "end");
  open(section.dataset.key, (view) => {
    const [$anchor, $head = $anchor] = points.map((point) => positionOf(view, point));
    return TextSelection.between($anchor, $head);
  });
});

function openAtTable(section, table) {
  const index = [...section.querySelectorAll(".from-data:not(.delete, .beside *)")].indexOf(table);
  open(section.dataset.key, ({ state: { doc, selection } }) => {
    const positions = [];
    doc.forEach((node, position) => node.type.name === "data_table" && positions.push(position));
    return index in positions ? NodeSelection.create(doc, positions[index]) : selection;
  });
}

// Keys do nothing to a selection that no editor holds, which needs saying.
document.addEventListener("keydown", ({ key, ctrlKey, metaKey, target }) => {
  const { isCollapsed, anchorNode } = getSelection();
  const wouldEdit = ["Delete", "Backspace"].includes(key) || (ctrlKey || metaKey ? key === "x" : key.length === 1);
  const isPlain = !target.closest("input, textarea, .ProseMirror") && anchorNode?.parentElement?.closest(WORDING);
  if (wouldEdit && isPlain && !isCollapsed) say(words("one-at-a-time"), { failed: true });
});

// A link in the text is followed with Ctrl, as in Word.
sheet.addEventListener("click", (event) => {
  const link = event.target.closest(`:is(${WORDING}, .ProseMirror) a`);
  if (link && !event.ctrlKey && !event.metaKey && event.detail) event.preventDefault();
});

sheet.addEventListener("keydown", (event) => {
  const section = event.target;
  if (!section.matches("section.provision") || event.ctrlKey || event.metaKey || event.altKey) return;
  const next = { ArrowDown: section.nextElementSibling, ArrowUp: section.previousElementSibling }[event.key];
  if (event.key === "Enter") open(section.dataset.key);
  else if (next) next.focus();
  else return;
  event.preventDefault();
});

// With the focus on a provision, Ctrl+Z is the outline's for as long as that has steps to undo, and then the text's.
sheet.addEventListener("keydown", (event) => {
  const isUndo = event.key === "z" && (event.ctrlKey || event.metaKey);
  const view = isUndo && event.target.matches("section.provision") && open(event.target.dataset.key);
  if (view && view.someProp("handleKeyDown", (handle) => handle(view, event))) event.preventDefault();
});

sheet.addEventListener("click", ({ target }) => {
  if (target.closest(".beside") && getSelection().isCollapsed) say(words("only-beside"));
});

// The document is one stop for Tab. The arrows go from provision to provision.
function rove(to) {
  for (const section of sheet.querySelectorAll(":scope > section")) section.tabIndex = section === to ? 0 : -1;
}

sheet.addEventListener("focusin", ({ target }) => {
  const section = target.closest("section.provision");
  rove(section);
  if (section === target && active()?.key !== section.dataset.key && !pressed) leave();
});
document.addEventListener("editor:refreshed", () =>
  rove(document.activeElement.closest("section.provision") ?? sheet.querySelector("section")),
);
rove(sheet.querySelector("section"));

const asked = new URLSearchParams(location.search).get("at");
if (asked && sectionOf(asked)) {
  if (!location.hash) sectionOf(asked).scrollIntoView();
  open(asked);
  // The browser then gives the focus to what the address names after its "#".
  addEventListener("load", () =>
    requestAnimationFrame(() => document.activeElement === sectionOf(asked) && open(asked)),
  );
}
