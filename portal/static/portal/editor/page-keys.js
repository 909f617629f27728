// Keys that make the provisions of a page one document: they lead, and undo, from one into the next.
import { changeDepth } from "./lists.js";
import { history, keymap, tables } from "./prosemirror.js";
import { sectionOf, sections } from "./sheet.js";
import { say, words } from "./words.js";

export function keysOfThePage(key, { open, leave, sittings }) {
  const onward = (direction) => (state, _dispatch, view) => {
    const { $head, empty } = state.selection;
    const isAtEdge = $head.depth === 1 && $head.index(0) === (direction < 0 ? 0 : state.doc.childCount - 1);
    if (!empty || !isAtEdge || !view.endOfTextblock(direction < 0 ? "up" : "down")) return false;
    const editable = sections().filter((section) => section.querySelector(":scope > script"));
    const next = editable[editable.indexOf(sectionOf(key)) + direction];
    if (next && direction < 0) open(next.dataset.key, "end");
    else if (next) open(next.dataset.key, next.matches(".numbered") ? "start" : "heading");
    return true;
  };

  // With nothing left to undo here, it goes on in the provision that was edited last.
  function undoElsewhere(state) {
    if (history.undoDepth(state)) return false;
    const others = [...sittings].filter(([other, sitting]) => sectionOf(other) && history.undoDepth(sitting.state));
    const [latest] = others.toSorted((a, b) => b[1].editedAt - a[1].editedAt);
    const view = latest && open(latest[0]);
    if (view) history.undo(view.state, view.dispatch);
    else say(words("nothing-to-undo"));
    return true;
  }

  // Tab never takes the focus out of the text, where the next keys would be lost. Escape does.
  const indent = (by) => (state, dispatch) => {
    if (tables.isInTable(state)) return by < 0 && !tables.goToNextCell(-1)(state);
    if (state.selection.$from.parent.type.name !== "heading") changeDepth(by)(state, dispatch);
    else if (by > 0) open(key, "start");
    return true;
  };

  return keymap.keymap({
    ArrowUp: onward(-1),
    ArrowDown: onward(1),
    Tab: indent(1),
    "Shift-Tab": indent(-1),
    "Mod-z": undoElsewhere,
    Escape() {
      sectionOf(key).focus({ preventScroll: true });
      leave();
      return true;
    },
  });
}
