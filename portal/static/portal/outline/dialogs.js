// Asking for a provision's new place or number.
import { get } from "../editor/requests.js";
import { isBusy, reasonsOf, run } from "./commands.js";
import { writeReasons } from "./notes.js";
import { lineOf, root } from "./places.js";

const dialogs = {
  move: document.getElementById("structure-move"),
  renumber: document.getElementById("structure-renumber"),
};
const { find, to } = dialogs.move.querySelector("form").elements;
const { number, shift } = dialogs.renumber.querySelector("form").elements;
let asked;
let places = [];
let loading;

export function ask(what, place) {
  const dialog = dialogs[what];
  asked = place;
  dialog.querySelector("form").reset();
  dialog.querySelector("[role=alert]").hidden = true;
  dialog.querySelector("[data-provision]").textContent = lineOf(place.key).title;
  dialog.showModal();
  if (what === "move") {
    loading = loadPlaces(place.key);
  } else {
    number.value = lineOf(place.key).dataset.number;
    number.select();
  }
}

async function loadPlaces(key) {
  places = [];
  listPlaces();
  try {
    ({ places } = await get(`${root.dataset.destinations}?provision=${encodeURIComponent(key)}`));
    listPlaces();
  } catch (error) {
    showRefusal(dialogs.move, reasonsOf(error));
  }
}

function listPlaces() {
  const words = find.value.toLowerCase().split(/\s+/).filter(Boolean);
  const found = places.filter(([, label]) => words.every((word) => label.toLowerCase().includes(word)));
  to.replaceChildren(...found.map(([value, label]) => new Option(label, value)));
  to.selectedIndex = words.length ? 0 : -1;
}

function showRefusal(dialog, answer) {
  const alert = dialog.querySelector("[role=alert]");
  alert.hidden = false;
  writeReasons(alert, answer);
}

// The dialog stays open until the command has succeeded, so a refusal keeps what was typed.
function send(dialog, command) {
  if (isBusy()) return;
  run(command, asked, { onDone: () => dialog.close(), onRefusal: (answer) => showRefusal(dialog, answer) });
}

async function move() {
  await loading;
  if (to.reportValidity()) send(dialogs.move, { do: "move", to: to.value });
}

find.addEventListener("input", listPlaces);
find.addEventListener("keydown", (event) => {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by) return;
  event.preventDefault();
  to.selectedIndex = Math.max(0, Math.min(to.selectedIndex + by, to.length - 1));
});
to.addEventListener("dblclick", move);
dialogs.move.addEventListener("submit", (event) => {
  event.preventDefault();
  move();
});
dialogs.renumber.addEventListener("submit", (event) => {
  event.preventDefault();
  send(dialogs.renumber, { do: "renumber", number: number.value, shift: shift.checked });
});
for (const dialog of Object.values(dialogs))
  dialog.querySelector("[data-close]").addEventListener("click", () => dialog.close());
