// Keys that were pressed before the editor could take them.
import { element } from "./elements.js";

let held = "";

// As if the keys were pressed now, so that labels and quotation marks are made as usual.
export function typeInto(view, text) {
  for (const character of text) {
    if (character === "\n") press(view, { key: "Enter", keyCode: 13 });
    else if (!press(view, { key: character })) type(view, character);
  }
}

const press = (view, key) =>
  view.someProp("handleKeyDown", (handle) => handle(view, new KeyboardEvent("keydown", key)));

function type(view, character) {
  const { from, to } = view.state.selection;
  const inserted = () => view.state.tr.insertText(character, from, to);
  if (!view.someProp("handleTextInput", (handle) => handle(view, from, to, character, inserted)))
    view.dispatch(inserted());
}

// Takes the keys into a field of their own, within `parent`. The function that it returns ends that and
// returns them. Given a field, it also puts them and the focus there.
export function holdKeys(parent, label) {
  const holder = element("textarea", { className: "unseen holding", ariaLabel: label });
  holder.style.cssText = "position: fixed; top: 0"; // or typing would scroll to it
  holder.onkeydown = ({ key }) => key !== "Tab";
  parent.append(holder);
  holder.focus();
  return (field) => {
    // A second Enter is impatience, and no new paragraph.
    const typed = holder.value.replace(/^\n+/, "");
    holder.remove();
    field?.focus();
    if (typed && typeof field?.selectionStart === "number") {
      field.setRangeText(typed, field.selectionStart, field.selectionEnd, "end");
      field.dispatchEvent(new Event("input"));
    }
    return typed;
  };
}

// Whoever has pressed Enter in a dialog types on with the sentence, while the portal still checks the dialog's field.
// If that is refused, the keys go into it, where the next ones will go too.
export const holdingKeys = (dialog, accepts) => async () => {
  const waiting = dialog.querySelector(".holding");
  if (waiting) return waiting.focus() ?? false; // the second click of two
  const focused = document.activeElement;
  const release = holdKeys(dialog, dialog.querySelector("h2").textContent);
  const isAccepted = (await accepts()) && dialog.open;
  if (isAccepted) held = release();
  else release(focused);
  return isAccepted;
};

// Once the dialog has closed and what it gave is in the text.
export function typeOn(view) {
  const typed = held;
  held = "";
  view.focus();
  typeInto(view, typed);
}
