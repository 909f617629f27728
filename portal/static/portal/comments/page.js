// What the page says of itself. `data-record` names a record, and `data-words` within it a field.

export const bar = document.getElementById("comments");
export const settings = bar?.dataset ?? {};
export const UNDER_THE_BARS = 110; // pixels at the top that the sticky bars may cover
// The open editors, which draw their own marks. See plugin.js.
export const editors = [];

export const all = (selector, root = document) => [...root.querySelectorAll(selector)];
export const recordOf = (host) => host.dataset.record;
// In a list of changes, what stands beside the buttons.
export const bodyOf = (host) => (host.matches("li") ? host.querySelector("div:not(.with-threads)") : host);
export const hostsOf = (record) => all(`[data-record="${CSS.escape(record)}"]`);
export const fromTemplate = (name) =>
  bar.querySelector(`template[data-${name}]`)?.content.firstElementChild.cloneNode(true);

export function textsIn(host) {
  const isText = (field) => settings.languages.split(" ").some((code) => field.endsWith(`_${code}`));
  return all("[data-words]", host).filter(
    (each) => isText(each.dataset.words) && !each.closest(".ProseMirror, .beneath") && each.checkVisibility(),
  );
}

// Ctrl+Alt, or Cmd+Option, and a letter. Windows reports AltGr as Ctrl+Alt, and AltGr+M must still type µ.
export function onShortcut(letter, listener) {
  document.addEventListener("keydown", (event) => {
    const isHeld = event.altKey && (event.metaKey || (event.ctrlKey && !event.getModifierState("AltGraph")));
    const pressed = /^[a-z]$/i.test(event.key) ? event.key : event.code.replace("Key", "");
    if (!isHeld || pressed.toLowerCase() !== letter) return;
    event.preventDefault();
    listener(event);
  });
}
