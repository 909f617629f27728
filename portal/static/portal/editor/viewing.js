// The switches for how the text is shown: with its marks or without, and with another language beside it.
import { active, refresh } from "./page.js";
import { holdingStill, sections } from "./sheet.js";
import { causeOf, say } from "./words.js";

const draft = document.getElementById("draft");
const marks = document.getElementById("show-marks");
const firstInView = () => sections().find((section) => section.getBoundingClientRect().bottom > 150);

function showMarks(areShown) {
  marks.ariaPressed = areShown;
  holdingStill(firstInView(), () => draft.classList.toggle("clean", !areShown));
}

marks.addEventListener("click", () => showMarks(marks.ariaPressed !== "true"));

function showBeside() {
  for (const button of document.querySelectorAll("button[data-beside]"))
    button.ariaPressed = button.dataset.beside === draft.dataset.beside;
}

for (const button of document.querySelectorAll("button[data-beside]")) {
  button.addEventListener("click", () => {
    const url = new URL(location.href);
    url.searchParams.set("beside", button.ariaPressed === "true" ? "" : button.dataset.beside);
    refresh(url).catch((error) => say(causeOf(error), { failed: true }));
  });
}
document.addEventListener("editor:refreshed", showBeside);

// Another language opens at the same provision.
for (const link of document.querySelectorAll(".heading .switch a")) {
  link.addEventListener("click", () => {
    const url = new URL(link.href);
    const key = active()?.key ?? (scrollY ? firstInView()?.dataset.key : null);
    for (const name of ["at", "beside"]) url.searchParams.delete(name);
    if (key) url.searchParams.set("at", key);
    link.href = url;
  });
}
