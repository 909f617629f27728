// The buttons beside each provision and in the outline. Only those of the current provision are tab stops.
import { handleOf, lineOf, lines, outline, placeOf, root, sectionOf } from "./places.js";

const buttons = document.getElementById("structure-buttons").content;
let focused = null;
export let current = location.hash.slice("#p-".length) || new URLSearchParams(location.search).get("at") || "";

export function dress() {
  for (const line of lines()) {
    line.tabIndex = -1;
    const tools = sectionOf(line.dataset.line)?.querySelector(".tools");
    if (!tools || tools.querySelector("button")) continue;
    for (const button of buttons.cloneNode(true).querySelectorAll("button")) {
      if ((button.dataset.do === "reinstate") !== tools.classList.contains("gone")) continue;
      button.ariaLabel = `${button.title} ${line.dataset.number}`;
      tools.append(button);
    }
    for (const control of tools.children) control.tabIndex = -1;
  }
  setCurrent(current);
  const button = outline().querySelector(".line-menu");
  const served = lineOf(button.dataset.for ?? "");
  if (served)
    bringMenuTo(served); // it may have moved
  else button.hidden = true;
  if (focused && !focused.element.isConnected && document.activeElement === document.body) {
    handleOf(focused.place).focus({ preventScroll: true });
  }
}

// A refresh replaces lines and buttons, and the focus must not go with them.
document.addEventListener("focusin", ({ target }) => {
  focused = target.matches("[data-line], .tools > *") ? { element: target, place: placeOf(target) } : null;
});

export function retitle(key, title) {
  const line = lineOf(key);
  if (!line) return;
  line.textContent = line.title = title;
  line.classList.add("changed");
}

export function setCurrent(key) {
  markCurrent(current, false);
  current = key;
  markCurrent(key, true);
  const [first] = lines();
  if (first && first !== lineOf(key)) first.tabIndex = lineOf(key) ? -1 : 0;
}

function markCurrent(key, isCurrent) {
  const line = lineOf(key);
  if (!line) return;
  line.tabIndex = isCurrent ? 0 : -1;
  line.ariaCurrent = isCurrent ? "location" : null;
  const button = sectionOf(key)?.querySelector(".tools > button:last-of-type");
  if (button) button.tabIndex = line.tabIndex;
}

// One button serves all lines of the outline: it comes to the one under the pointer or with the focus.
export function bringMenuTo(line) {
  const button = outline().querySelector(".line-menu");
  button.hidden = false;
  button.dataset.for = line.dataset.line;
  button.ariaLabel = `${root.dataset.more} ${line.title}`;
  button.style.top = `${line.offsetTop}px`;
}

// The toolbar takes two rows in a narrow window, and must not cover the outline's buttons.
new ResizeObserver(([{ target }]) => outline().style.setProperty("--desk", `${target.offsetHeight}px`)).observe(
  document.querySelector(".desk"),
);
