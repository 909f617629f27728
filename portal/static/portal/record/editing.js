// What the history and the reason share: the provision that they are about.
import { active, say } from "../editor/page.js";
import { sectionOf, sheet } from "../editor/sheet.js";

let focusedKey = null; // a deleted provision takes the focus, but is no editor
sheet.addEventListener("focusin", ({ target }) => (focusedKey = target.closest("section.provision")?.dataset.key));

export function chosenKey() {
  const key = [focusedKey, active()?.key].find((each) => each && sectionOf(each));
  if (!key) say(document.getElementById("history-dialog").dataset.choose, { failed: true });
  return key;
}

export function returnTo(key) {
  if (active()?.key === key) active().view.focus();
  else sectionOf(key)?.focus({ preventScroll: true });
}

// A listener that does nothing while its last call is at work, as on a double click.
export function oneAtATime(listener) {
  let isBusy = false;
  return async (event) => {
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    await listener(event).finally(() => (isBusy = false));
  };
}
