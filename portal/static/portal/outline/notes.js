// Saying what a command did, or at its place why it was refused.
import { element } from "../editor/elements.js";
import { open } from "../editor/page.js";
import { handleOf, putBeside, sectionOf } from "./places.js";

const SHOWN_FOR = 15_000;
const report = document.getElementById("structure-report");
const refusal = document.getElementById("structure-refusal");
let fading;
let refusedAt;

export function tell(sentences, { canUndo, stays }) {
  report.firstElementChild.textContent = sentences.join(" ");
  report.querySelector("button").hidden = !canUndo;
  report.classList.remove("quiet");
  clearTimeout(fading);
  if (!stays) fading = setTimeout(fade, SHOWN_FOR);
}

function fade() {
  if (report.matches(":hover")) fading = setTimeout(fade, SHOWN_FOR / 5);
  else hideReport();
}

function hideReport() {
  report.classList.add("quiet");
  report.firstElementChild.textContent = "";
  report.querySelector("button").hidden = true;
}

export function clear() {
  hideReport();
  refusal.hidden = true;
}

export function writeReasons(into, { declined, citing = [] }) {
  into.replaceChildren(...declined.map((reason) => element("p", { textContent: reason })));
  if (!citing.length) return;
  const list = into.appendChild(element("ul"));
  for (const { text, key, url } of citing) {
    const link = list.appendChild(element("li")).appendChild(element("a", { textContent: text, href: url }));
    link.addEventListener("click", (event) => {
      if (!sectionOf(key)) return;
      event.preventDefault();
      into.closest("dialog")?.close();
      refusal.hidden = true;
      sectionOf(key).scrollIntoView({ block: "center" });
      open(key, "start");
    });
  }
}

export function refuse(answer, place) {
  refusedAt = place;
  refusal.hidden = false;
  writeReasons(refusal.firstElementChild, answer);
  putBeside(refusal, handleOf(place));
  if (answer.citing) refusal.focus({ preventScroll: true });
}

function dismiss() {
  if (refusal.contains(document.activeElement)) handleOf(refusedAt).focus({ preventScroll: true });
  clear();
}

refusal.querySelector("[data-close]").addEventListener("click", dismiss);
document.addEventListener("keydown", (event) => event.key === "Escape" && dismiss());
addEventListener("scroll", () => refusal.hidden || putBeside(refusal, handleOf(refusedAt)), { passive: true });
