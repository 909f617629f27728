// The editor's texts, which the page carries in its user's language (templates/editor/words.html).
import { Offline, SignedOut } from "./requests.js";

export function words(name, filled = {}) {
  const text = document.querySelector(`#editor-words [data-name="${name}"]`).textContent.trim();
  return text.replace(/\{(\w+)\}/g, (_all, key) => filled[key]);
}

export function say(text, { failed = false } = {}) {
  const status = document.getElementById("editor-status");
  status.textContent = text;
  status.classList.toggle("failed", failed);
}

export function causeOf(error) {
  if (error instanceof Offline) return words("unreachable");
  return error instanceof SignedOut ? words("sign-in-again") : error.message;
}
