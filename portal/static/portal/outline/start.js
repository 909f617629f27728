// Provisions are added, moved and deleted in a draft's text and in its outline.
import { ignoreSecondClick } from "./clicks.js";
import { isBusy, run, showUndo } from "./commands.js";
import { bringMenuTo, current, dress, retitle, setCurrent } from "./controls.js";
import { ask } from "./dialogs.js";
import "./dragging.js";
import "./keys.js";
import { closeMenu, menuPlace, openMenu } from "./menu.js";
import { placeOf, reveal } from "./places.js";

document.addEventListener("click", ({ target }) => {
  const button = target.closest(":is(#structure, .outline, .tools) :is([data-do], [data-menu], [data-ask])");
  if (!button || button.ariaDisabled === "true") return;
  ignoreSecondClick();
  const place = { ...(button.closest("[role=menu]") ? menuPlace : placeOf(button)) };
  place.key ||= current;
  const { menu, ask: question, ...command } = button.dataset;
  closeMenu();
  if (menu) openMenu(menu, place, button);
  else if (question) ask(question, place);
  else if (!isBusy()) run(command, place);
});

document.addEventListener("contextmenu", (event) => {
  const line = event.target.closest("[data-line]");
  if (!line) return;
  event.preventDefault();
  line.focus();
  // Where the menu opens with the press, the release would close it again.
  const show = () => setTimeout(() => openMenu("provision", placeOf(line)));
  if (event.buttons) addEventListener("pointerup", show, { once: true });
  else show();
});

for (const type of ["pointerover", "focusin"]) {
  document.addEventListener(type, ({ target }) => target.matches("[data-line]") && bringMenuTo(target));
}

document.addEventListener("focusin", ({ target }) => {
  if (target.closest("[data-line], section.provision")) setCurrent(placeOf(target).key);
});
document.addEventListener("editor:opened", ({ detail }) => reveal(detail.key));
document.addEventListener("editor:saved", ({ detail }) => retitle(detail.key, detail.title));
document.addEventListener("editor:refreshed", dress);
dress();
reveal(current);
showUndo();
