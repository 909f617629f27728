// The ways into a provision: a click, a selection made with the mouse, Enter, or the page's address.
import { active, leave, open } from "./page.js";
import { TextSelection } from "./prosemirror.js";
import { sectionOf, sheet } from "./sheet.js";

const WORDING = "section.provision > :is(h2, .text, .number):not(.ProseMirror)";

// Where a point of the plain HTML lies within its section, which the editor fills in the same way.
function pointIn(section, node, offset) {
  const range = document.createRange();
  range.setStart(node, offset);
  const [box] = range.getClientRects();
  return box && section.contains(node) ? relative(section, box.left, box.top + box.height / 2) : null;
}

function relative(section, left, top) {
  const origin = section.getBoundingClientRect();
  return { left: left - origin.left, top: top - origin.top };
}

function positionAt(view, section, { left, top }) {
  const origin = section.getBoundingClientRect();
  const found = view.posAtCoords({ left: origin.left + left, top: origin.top + top });
  return view.state.doc.resolve(found?.pos ?? view.state.doc.firstChild.nodeSize);
}

let pressed = null;
sheet.addEventListener("mousedown", ({ target, button }) => (pressed = button === 0 ? target.closest(WORDING) : null));

// Only once the button is up, so that dragging over words selects them as usual.
document.addEventListener("mouseup", (event) => {
  const section = pressed?.closest("section");
  pressed = null;
  if (!section || event.ctrlKey || event.metaKey || event.target.closest(".beside")) return;
  const { isCollapsed, anchorNode, anchorOffset, focusNode, focusOffset } = getSelection();
  let points = [relative(section, event.clientX, event.clientY)];
  if (!isCollapsed) points = [pointIn(section, anchorNode, anchorOffset), pointIn(section, focusNode, focusOffset) ?? points[0]];
  // A selection over several provisions is for copying, and one of struck words for a comment.
  const isStruck = !isCollapsed && [anchorNode, focusNode].every((node) => node.parentElement.closest("del"));
  if (!points[0] || isStruck || (!isCollapsed && getSelection().getRangeAt(0).intersectsNode(section.nextElementSibling ?? document.head) && event.detail < 3)) return;
  open(section.dataset.key, (view) => {
    const [$anchor, $head = $anchor] = points.map((point) => positionAt(view, section, point));
    return TextSelection.between($anchor, $head);
  });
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

// The document is one stop for Tab. The arrows go from provision to provision.
function rove(to) {
  for (const section of sheet.querySelectorAll(":scope > section")) section.tabIndex = section === to ? 0 : -1;
}

sheet.addEventListener("focusin", ({ target }) => {
  const section = target.closest("section.provision");
  rove(section);
  if (section === target && active()?.key !== section.dataset.key && !pressed) leave();
});
document.addEventListener("editor:refreshed", () => rove(document.activeElement.closest("section.provision") ?? sheet.querySelector("section")));
rove(sheet.querySelector("section"));

const asked = new URLSearchParams(location.search).get("at");
if (asked && sectionOf(asked)) {
  open(asked);
  // The browser then gives the focus to what the address names after its "#".
  addEventListener("load", () => requestAnimationFrame(() => document.activeElement === sectionOf(asked) && open(asked)));
}
