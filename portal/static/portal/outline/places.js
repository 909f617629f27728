// Finding a provision on the page. Each refresh replaces these elements, so only keys are kept.
export const root = document.getElementById("structure");
export const outline = () => document.querySelector("nav.outline");
export const lines = () => [...outline().querySelectorAll("[data-line]")];
export const lineOf = (key) => outline().querySelector(`[data-line="${CSS.escape(key)}"]`);
export const sectionOf = (key) => document.getElementById(`p-${key}`);
export const isDeleted = (key) => lineOf(key)?.classList.contains("deleted");

// Where someone works: at a provision's line in the outline, or at its text.
export function placeOf(element) {
  const inOutline = Boolean(element.closest("nav.outline"));
  const holder = element.closest("[data-line], .line-menu, section.provision");
  const key = holder?.dataset.line ?? holder?.dataset.for ?? holder?.id.slice("p-".length);
  return { key: key ?? "", inOutline };
}

// The element that stands for a place, to put focus on or a note beside.
export function handleOf({ key, inOutline }) {
  const inText = sectionOf(key)?.querySelector(".tools > button:last-of-type");
  return (inOutline ? null : inText) ?? lineOf(key) ?? outline().querySelector("[data-menu=add]");
}

// Scrolls the outline, and not the page.
export function reveal(key) {
  const [line, nav] = [lineOf(key), outline()];
  if (!line) return;
  const top = line.offsetTop - nav.scrollTop;
  const isInView = top >= nav.firstElementChild.offsetHeight && top + line.offsetHeight <= nav.clientHeight;
  if (!isInView) nav.scrollTop = line.offsetTop - nav.clientHeight / 2;
}

// Below the handle, or above it where the window ends, or else at its side.
export function putBeside(element, handle) {
  const box = handle.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = element;
  const inOutline = handle.closest("nav.outline");
  let left = inOutline ? box.left + 12 : box.right - width;
  let top = box.bottom + 4;
  if (top + height + 8 > innerHeight) {
    if (box.top - height > 12) top = box.top - height - 4;
    else left = box.right + width + 12 < innerWidth ? box.right + 4 : box.left - width - 4;
  }
  element.style.left = `${Math.max(8, Math.min(left, innerWidth - width - 8))}px`;
  element.style.top = `${Math.max(8, Math.min(top, innerHeight - height - 8))}px`;
}
