// What the portal says of a rule: what it lacks, what holds without it, or its next dates.
import { element } from "../editor/elements.js";

const line = (className, textContent) => element("p", { className, textContent });

function dateOf({ contract, day, moved }) {
  const item = element("li");
  item.append(element("span", { className: "muted", textContent: contract }), " ", element("b", { textContent: day }));
  if (moved) item.append(" ", element("span", { className: "rule-moved", textContent: moved }));
  return item;
}

export function showOutcome(place, { problem, inherited, caption, dates = [], notes = [] }) {
  const shown = [];
  if (problem) shown.push(line("rule-problem", problem));
  if (inherited) shown.push(line("muted", inherited));
  if (dates.length) {
    const list = element("ol", { className: "rule-dates" });
    list.append(...dates.map(dateOf));
    shown.push(line("muted", caption), list);
  }
  shown.push(...notes.map((note) => line("rule-problem", note)));
  // A screen reader would read an unchanged answer out again.
  if (shown.map((each) => each.textContent).join("") !== place.textContent) place.replaceChildren(...shown);
}
