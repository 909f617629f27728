// The keyboard in the outline, and the shortcuts that reach it from the editor.
import { canUndo, isBusy, run } from "./commands.js";
import { openMenu } from "./menu.js";
import { isDeleted, lines, placeOf } from "./places.js";
import { isNextKey } from "./typing.js";

const MOVES = { ArrowUp: "up", ArrowDown: "down", ArrowRight: "in", ArrowLeft: "out" };
const isMenuKey = (event) => event.altKey && event.key === "Enter";
const withControl = (event, key) => (event.ctrlKey || event.metaKey) && !event.altKey && event.key === key;

function inOutline(event, line) {
  const place = placeOf(line);
  const index = lines().indexOf(line);
  const steps = { ArrowUp: Math.max(0, index - 1), ArrowDown: index + 1, Home: 0, End: -1 };
  if (event.key === "ContextMenu" || (event.shiftKey && event.key === "F10") || isMenuKey(event)) {
    return () => openMenu("provision", place);
  }
  if (withControl(event, "z")) return () => canUndo() && !event.repeat && run({ do: "undo" }, place);
  if (event.key in steps && !event.altKey) return () => lines().at(steps[event.key])?.focus();
  if (isDeleted(place.key)) return null;
  if (event.key in MOVES && event.altKey) {
    return () => (event.repeat && isBusy()) || run({ do: "move", where: MOVES[event.key] }, place);
  }
  if (event.key === "Delete") return () => event.repeat || isBusy() || run({ do: "delete" }, place);
  return isNextKey(event) ? () => addNext(event, place) : null;
}

function inText(event) {
  const place = placeOf(event.target);
  if (isMenuKey(event)) return () => openMenu("provision", place);
  if (withControl(event, "z") && !event.target.matches(".ProseMirror") && canUndo())
    return () => !event.repeat && run({ do: "undo" }, place);
  return isNextKey(event) && !isDeleted(place.key) ? () => addNext(event, place) : null;
}

function addNext(event, place) {
  if (!event.repeat) run({ do: "add", where: "next" }, place);
}

// Ahead of the editor's own keys.
document.addEventListener(
  "keydown",
  (event) => {
    if (event.isComposing) return;
    const line = event.target.closest("[data-line]");
    const action = line
      ? inOutline(event, line)
      : event.target.matches("section.provision, section.provision > .ProseMirror, .provision > .tools *") &&
        inText(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  },
  true,
);
