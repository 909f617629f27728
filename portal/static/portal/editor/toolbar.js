// The page's one toolbar, which serves the editor that had the cursor last.
import { actionNamed } from "./actions.js";
import { Plugin } from "./prosemirror.js";

const toolbar = document.getElementById("editor-toolbar");
let served = null;

function setState(button, name, value) {
  if (button.getAttribute(name) !== String(value)) button.setAttribute(name, value);
}

function update() {
  for (const button of toolbar.querySelectorAll("[data-action]:not(details:not([open]) *)")) {
    const { run, isOn } = actionNamed(button.dataset.action);
    const isPossible = served !== null && run(served.state, undefined, served);
    setState(button, "aria-disabled", !isPossible);
    if (isOn) setState(button, "aria-pressed", served !== null && isOn(served.state));
  }
}

function serve(view) {
  served = view;
  update();
}

export function followToolbar() {
  let frame;
  return new Plugin({
    props: { handleDOMEvents: { focus: (view) => serve(view) } },
    view: (view) => ({
      update() {
        cancelAnimationFrame(frame);
        frame = requestAnimationFrame(update);
      },
      destroy: () => served === view && serve(null),
    }),
  });
}

const CONTROLS = "button, summary, a, input";
const isShown = (control) => control.checkVisibility();
const inBar = () =>
  [...toolbar.querySelectorAll(CONTROLS)].filter((each) => !each.closest("details > div") && isShown(each));

// The toolbar is one stop for Tab, and the arrows move within it.
function rove(to) {
  for (const control of toolbar.querySelectorAll(CONTROLS)) control.tabIndex = control === to ? 0 : -1;
}

function step(controls, from, by) {
  const next = controls.at((controls.indexOf(from) + by) % controls.length);
  next.focus();
  return next;
}

toolbar.addEventListener("keydown", (event) => {
  const menu = event.target.closest("details");
  const across = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  const down = menu && { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (across) {
    if (menu) menu.open = false;
    rove(step(inBar(), menu?.firstElementChild ?? event.target, across));
  } else if (down) {
    menu.open = true;
    step([...menu.querySelectorAll(CONTROLS)], event.target, down);
  } else if (event.key === "Escape") (served ?? menu?.firstElementChild)?.focus();
  if (across || down) event.preventDefault();
});

// A menu opened by a click leaves the cursor in the text. Escape then closes the menu, and does not also leave the text.
document.addEventListener(
  "keydown",
  (event) => {
    const menu = event.key === "Escape" && event.target.isContentEditable && toolbar.querySelector("details[open]");
    if (!menu) return;
    menu.open = false;
    event.stopPropagation();
  },
  true,
);

toolbar.addEventListener("toggle", update, true);

// A click leaves the cursor in the text.
toolbar.addEventListener("mousedown", (event) => served && event.preventDefault());

toolbar.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-action]");
  if (!button || !served) return;
  button.closest("details")?.removeAttribute("open");
  served.focus();
  actionNamed(button.dataset.action).run(served.state, served.dispatch, served);
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "F10" || !event.altKey) return;
  event.preventDefault();
  toolbar.querySelector('[tabindex="0"]').focus();
});

toolbar.closest("[hidden]")?.removeAttribute("hidden");
rove(inBar()[0]);
update();
