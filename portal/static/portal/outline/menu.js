// The menu of what can be done to a provision, or added to the document.
import { setShifts, shifts } from "./commands.js";
import { handleOf, isDeleted, lineOf, putBeside } from "./places.js";

const menu = document.getElementById("structure-menu");
const links = new Map([...menu.querySelectorAll("a")].map((link) => [link, link.getAttribute("href")]));
const items = () => [...menu.querySelectorAll("[role^=menuitem]")].filter((item) => !item.closest("[hidden]"));
let opener;
export let menuPlace;

export function openMenu(kind, place, handle = handleOf(place)) {
  const shown = kind === "provision" && isDeleted(place.key) ? "deleted" : kind;
  for (const group of menu.querySelectorAll("[data-for-menu]")) group.hidden = group.dataset.forMenu !== shown;
  for (const [link, address] of links) link.href = address.replace("KEY", place.key);
  menu.ariaLabel = kind === "add" ? handle.textContent : lineOf(place.key).title;
  menuPlace = place;
  opener = document.activeElement;
  showNumbering();
  menu.showPopover();
  putBeside(menu, handle);
  items()[0].focus({ preventScroll: true });
}

export function closeMenu() {
  if (!menu.matches(":popover-open")) return;
  menu.hidePopover();
  opener?.focus({ preventScroll: true });
}

function showNumbering() {
  for (const choice of menu.querySelectorAll("[data-numbering]")) {
    choice.ariaChecked = String((choice.dataset.numbering === "shift") === shifts());
  }
}

menu.addEventListener("click", ({ target }) => {
  const choice = target.closest("[data-numbering]");
  if (!choice) return;
  setShifts(choice.dataset.numbering === "shift");
  showNumbering();
});

menu.addEventListener("keydown", (event) => {
  const all = items();
  const index = all.indexOf(document.activeElement);
  const steps = { ArrowDown: (index + 1) % all.length, ArrowUp: index - 1, Home: 0, End: -1 };
  if (event.key in steps) {
    all.at(steps[event.key]).focus();
  } else if (event.key === "Escape" || event.key === "Tab") {
    closeMenu();
  } else if (/^\p{L}$/u.test(event.key) && !event.ctrlKey && !event.metaKey) {
    const onward = [...all.slice(index + 1), ...all.slice(0, index + 1)];
    onward.find((item) => item.textContent.trim().toLowerCase().startsWith(event.key.toLowerCase()))?.focus();
  } else {
    return;
  }
  event.preventDefault();
  event.stopPropagation();
});
