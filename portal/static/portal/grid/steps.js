// Undo and redo. A step is the receipt of a save, or an entry that was refused.
import { catchUp, enqueue, send } from "./queue.js";
import { say, words } from "./status.js";
import { table } from "./table.js";
import { isCurrent, refusedEntries, release } from "./unsaved.js";

const done = [];
const undone = [];
const button = document.getElementById("grid-undo");

export function noteStep(step) {
  done.push(step);
  undone.length = 0;
  button.disabled = false;
}

// A form that led to this page has left its receipt there.
export function noteReceiptOf(page) {
  const { receipt } = page.getElementById("grid").dataset;
  if (receipt) noteStep({ receipt });
}

// A later save must not talk over an earlier refusal.
export function sayOutcome(...sentences) {
  const count = refusedEntries().length + table.querySelectorAll("tfoot .cause").length;
  if (count) sentences.push(words("unsaved", { count }));
  say(sentences.filter(Boolean).join(" "), { failed: count > 0 });
}

async function reverse(from, to, outcome) {
  while (from.at(-1)?.entry && !isCurrent(from.at(-1).entry)) from.pop();
  const step = from.pop();
  if (!step) return sayOutcome(words("nothing-to-undo"));
  if (step.entry) {
    release(step.entry);
    return sayOutcome(words(outcome));
  }
  const answer = await send(table.dataset.undoUrl, { receipt: step.receipt });
  const behind = await catchUp();
  if (answer.refused) {
    if (answer.kept) from.push(step);
    return say(answer.refused.join(" "), { failed: true });
  }
  if (answer.receipt) to.push({ receipt: answer.receipt });
  return sayOutcome(words(outcome), behind);
}

async function take(from, to, outcome) {
  await enqueue(() => reverse(from, to, outcome));
  button.disabled = !done.length;
}

export const undo = () => take(done, undone, "undone");
export const redo = () => take(undone, done, "redone");
button.addEventListener("click", undo);
