// Moving a provision by dragging its line in the outline.
import { isBusy, run } from "./commands.js";
import { lineOf, lines } from "./places.js";

const RANKS = { chapter: 0, part: 1, annex: 1, subpart: 2, provision: 3 };
const depthOf = (line) => Number(line.dataset.depth);
let dragged = null;
let marked = null;

// A line and those under it.
function branchOf(line) {
  const onward = lines().slice(lines().indexOf(line));
  const beyond = onward.findIndex((other) => other !== line && depthOf(other) <= depthOf(line));
  return beyond < 0 ? onward : onward.slice(0, beyond);
}

const parentOf = (line) =>
  lines()
    .slice(0, lines().indexOf(line))
    .findLast((other) => depthOf(other) < depthOf(line));

// It goes beside one of its own level, or first under one of a higher level.
function dropAt(event) {
  const source = dragged && lineOf(dragged);
  const over = event.target.closest?.("[data-line]");
  if (!source || !over || branchOf(source).includes(over)) return null;
  const { level } = source.dataset;
  let target = over;
  while (target && RANKS[target.dataset.level] > RANKS[level]) target = parentOf(target);
  if (!target || target.classList.contains("deleted")) return null;
  if (RANKS[target.dataset.level] < RANKS[level]) return { target, where: "under", line: target };
  if (target.dataset.level !== level) return null;
  const box = over.getBoundingClientRect();
  if (target === over && event.clientY < box.top + box.height / 2) return { target, where: "before", line: target };
  return { target, where: "after", line: branchOf(target).at(-1) };
}

function mark(drop) {
  if (marked) delete marked.dataset.drop;
  marked = drop?.line;
  if (marked) marked.dataset.drop = drop.where;
}

document.addEventListener("dragstart", (event) => {
  const line = event.target.closest?.("[data-line]");
  if (!line) return;
  if (line.classList.contains("deleted") || isBusy()) return event.preventDefault();
  dragged = line.dataset.line;
  event.dataTransfer.effectAllowed = "move";
  for (const each of branchOf(line)) each.classList.add("dragged");
});

// Ahead of the editor, which would take a line that is dropped on it for a link.
function follow(event) {
  if (!dragged) return;
  event.stopPropagation();
  event.preventDefault();
  const drop = dropAt(event);
  event.dataTransfer.dropEffect = drop ? "move" : "none";
  mark(drop);
  if (drop && event.type === "drop") {
    run({ do: "move", where: drop.where, target: drop.target.dataset.line }, { key: dragged, inOutline: true });
    end();
  }
}

function end() {
  dragged = null;
  mark(null);
  for (const line of lines()) line.classList.remove("dragged");
}

for (const type of ["dragenter", "dragover", "drop"]) document.addEventListener(type, follow, true);
document.addEventListener("dragend", end);
// No end is announced for a line that a refresh has replaced meanwhile.
document.addEventListener("pointerdown", () => dragged && end());
