// While a provision is being added, keys go into a field of their own, and from there into the new provision.
const NEXT = "␞"; // stands for Ctrl+Enter in that field
const box = document.getElementById("structure-typed");
const [label, field, close] = box.children;
let leftOver = "";
let catchingFor = null; // the command whose provision the keys are for

export const isNextKey = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey;

// `ahead` was typed for this provision while the one before it was being added.
export function catchKeys(job, ahead) {
  stopCatching(catchingFor);
  leftOver = field.value;
  catchingFor = job;
  show(label.dataset.waiting, ahead);
  close.hidden = true;
  field.focus({ preventScroll: true });
}

export const isTyping = () => document.activeElement === field;
export const isTypingFor = (job) => isTyping() && job === catchingFor;

// Types into the editor as far as the first Ctrl+Enter. Returns what follows that, or null if there is none.
export function handOver(view) {
  const [own, ...later] = field.value.split(NEXT);
  field.value = "";
  for (const character of own) {
    if (character === "\n") view.someProp("handleKeyDown", (handle) => handle(view, new KeyboardEvent("keydown", { key: "Enter", keyCode: 13 })));
    else type(view, character);
  }
  stopCatching(catchingFor);
  return later.length ? later.join(NEXT) : null;
}

function type(view, character) {
  const { from, to } = view.state.selection;
  const inserted = () => view.state.tr.insertText(character, from, to);
  if (!view.someProp("handleTextInput", (handle) => handle(view, from, to, character, inserted))) view.dispatch(inserted());
}

// What has reached no provision stays in view until it is closed.
export function stopCatching(job) {
  if (job !== catchingFor) return;
  catchingFor = null;
  const text = [leftOver, field.value.replaceAll(NEXT, "\n\n").trim()].filter(Boolean).join("\n\n");
  leftOver = "";
  show(label.dataset.left, text);
  box.hidden = close.hidden = !text;
}

function show(words, text) {
  label.textContent = words;
  field.value = text;
  box.hidden = false;
}

field.addEventListener("keydown", (event) => {
  if (!catchingFor) return;
  if (event.key === "Tab" || isNextKey(event)) event.preventDefault();
  if (isNextKey(event) && !event.repeat) field.setRangeText(NEXT, field.selectionStart, field.selectionEnd, "end");
});
close.addEventListener("click", () => {
  field.value = "";
  stopCatching(null);
});
