// The editor's texts, which the page carries in its user's language (templates/editor/words.html).
import { Offline, SignedOut } from "./requests.js";

export function words(name, filled = {}) {
  const text = document.querySelector(`#editor-words [data-name="${name}"]`).textContent.trim();
  return text.replace(/\{(\w+)\}/g, (_all, key) => filled[key]);
}

let fading;

export function say(text, { failed = false } = {}) {
  const status = document.getElementById("editor-status");
  status.textContent = text;
  status.classList.toggle("failed", failed);
  status.classList.toggle("long", text.length > 24); // it then hangs below the toolbar, which keeps its height
  clearTimeout(fading);
  if (text.length > 24) fading = setTimeout(() => say(""), 12_000);
}

export function causeOf(error) {
  if (error instanceof Offline) return words("unreachable");
  return error instanceof SignedOut ? words("sign-in-again") : error.message;
}
