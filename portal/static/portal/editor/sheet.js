// The page's HTML: finding its provisions, and bringing it up to date without a page load.
import { fetched } from "./requests.js";

export const sheet = document.querySelector(".reader .sheet");
export const sections = () => [...sheet.querySelectorAll(":scope > section.provision")];
export const sectionOf = (key) => sheet.querySelector(`:scope > section[data-key="${CSS.escape(key)}"]`);

// What the editor is given. A provision that the draft deletes has none.
export function openingOf(section) {
  const script = section?.querySelector(':scope > script[type="application/json"]');
  return script ? JSON.parse(script.textContent) : null;
}

export async function fetchPage(url = location.href) {
  const response = await fetched(url, { cache: "no-store" });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// Keeps `element` where it is on the screen while what stands above it changes.
export function holdingStill(element, change) {
  const top = element?.getBoundingClientRect().top;
  change();
  if (element?.isConnected) scrollBy(0, element.getBoundingClientRect().top - top);
}

// By what the server sent, since scripts alter the elements afterwards.
const delivered = new WeakMap();
for (const element of [...sections(), ...document.querySelectorAll("[data-renewed]")])
  delivered.set(element, element.outerHTML);

const isUnchanged = (old, fresh) => delivered.get(old) === fresh.outerHTML;

function renewParts(page) {
  for (const old of document.querySelectorAll("[data-renewed]")) {
    const fresh = page.querySelector(`[data-renewed="${old.dataset.renewed}"]`);
    if (!fresh || isUnchanged(old, fresh)) continue;
    const { scrollTop } = old;
    delivered.set(old, fresh.outerHTML);
    old.replaceChildren(...fresh.childNodes);
    old.scrollTop = scrollTop;
  }
}

// The section itself stays, and so do an open editor and the margin with what is being typed there.
function renewSection(old, fresh) {
  if (isUnchanged(old, fresh)) return;
  delivered.set(old, fresh.outerHTML);
  for (const { name, value } of fresh.attributes) old.setAttribute(name, value);
  const STAYING = ":scope > :is(.ProseMirror, .trouble, .margin)";
  const staying = [...old.querySelectorAll(STAYING)];
  fresh.querySelector(":scope > .margin")?.remove();
  for (const child of Array.from(old.childNodes)) if (!staying.includes(child)) child.remove();
  old.prepend(...fresh.childNodes);
}

// `isHeld(section)` says that it has text which would be lost with it.
export function renew(page, isHeld) {
  renewParts(page);
  const children = [...page.querySelector(".reader .sheet").children];
  const keys = new Set(children.map((child) => child.dataset.key));
  for (const old of Array.from(sheet.children)) {
    if (!old.dataset.key || !(keys.has(old.dataset.key) || isHeld(old))) old.remove();
  }
  let previous = null;
  for (const fresh of children) {
    const old = fresh.dataset.key && sectionOf(fresh.dataset.key);
    if (old) renewSection(old, fresh);
    else delivered.set(fresh, fresh.outerHTML);
    const element = old || fresh;
    // Moving an element would take the focus from it, so the others are moved around that one.
    const isInPlace = old && (old.previousElementSibling === previous || old.contains(document.activeElement));
    if (!isInPlace && previous) previous.after(element);
    else if (!isInPlace) sheet.prepend(element);
    previous = element;
  }
}
