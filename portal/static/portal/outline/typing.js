// While a provision is being added, keys go into a field of their own, and from there into the new provision.
import { typeInto } from "../editor/typed-ahead.js";

const NEXT = "␞"; // stands for Ctrl+Enter in that field
const box = document.getElementById("structure-typed");
const [label, field, close] = box.children;
let leftOver = "";
let catchingFor = null; // the command whose provision the keys are for
let goBack = null;

export const isNextKey = (event) =>
  event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey;
export const isTyping = () => document.activeElement === field;
export const isTypingFor = (job) => isTyping() && job === catchingFor;

// `ahead` was typed for this provision while the one before it was being added.
export function catchKeys(job, ahead) {
  stopCatching(catchingFor);
  leftOver = field.value;
  catchingFor = job;
  show(label.dataset.waiting, ahead);
  box.hidden = false;
  close.hidden = true;
  field.focus({ preventScroll: true });
}

// A dialog that closes gives the field its focus back, but not its caret.
export function resumeTyping() {
  if (!isTyping()) return;
  field.blur();
  field.focus({ preventScroll: true });
  field.setSelectionRange(field.value.length, field.value.length);
}

// Types into the editor as far as the first Ctrl+Enter. Returns what follows that, or null if there is none.
export function handOver(view) {
  const [own, ...later] = field.value.split(NEXT);
  field.value = "";
  typeInto(view, own);
  stopCatching(catchingFor);
  return later.length ? later.join(NEXT) : null;
}

// What has reached no provision stays in view. So does the cursor, since its owner may not have looked up
// yet, and would type on into the wrong provision. `back` returns it once they close the field.
export function stopCatching(job, back = null) {
  if (job !== catchingFor) return;
  show(label.dataset.left, [leftOver, field.value.replaceAll(NEXT, "\n\n")].filter(Boolean).join("\n\n"));
  [catchingFor, leftOver, goBack] = [null, "", back];
  close.hidden = false;
  box.hidden = !field.value && !isTyping();
}

function show(words, text) {
  label.textContent = words;
  field.value = text;
}

field.addEventListener("keydown", (event) => {
  if (catchingFor) {
    if (event.key === "Tab" || isNextKey(event)) event.preventDefault();
    if (isNextKey(event) && !event.repeat) field.setRangeText(NEXT, field.selectionStart, field.selectionEnd, "end");
  } else if (event.key === "Escape") {
    goBack?.();
  } else if (isNextKey(event)) {
    field.setRangeText("\n\n", field.selectionStart, field.selectionEnd, "end");
  }
});

box.addEventListener("focusout", ({ relatedTarget }) => {
  if (!catchingFor && !field.value && !box.contains(relatedTarget)) box.hidden = true;
});

close.addEventListener("click", () => {
  field.value = "";
  box.hidden = true;
  goBack?.();
});
