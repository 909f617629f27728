// Puts cards into the margin of their record, each level with its words where there is room.
import { marksOf } from "./marking.js";
import { all, bar, bodyOf, hostsOf, UNDER_THE_BARS } from "./page.js";
import { textsOf } from "./targets.js";

const GAP = 6;
const resized = new ResizeObserver(() => requestAnimationFrame(align));
const ids = new WeakMap();

// `entries` are pairs of a thread and its card.
export function arrange(entries) {
  const elsewhere = bar.querySelector("[data-elsewhere]");
  const boxes = new Map(all(".threads").map((box) => [box, []]));
  for (const [thread, card] of entries) {
    const hosts = hostsOf(thread.record);
    const showing = hosts.find((host) => textsOf(host).some((text) => thread.fields.includes(text.field)));
    const host = showing ?? hosts[0];
    const box = host ? boxOf(host) : elsewhere.querySelector(".threads");
    card.classList.toggle("apart", !showing);
    card.classList.toggle("named", !host || host.matches("tr"));
    ids.set(card, thread.id);
    boxes.set(box, [...(boxes.get(box) ?? []), card]);
  }
  const focused = document.activeElement;
  for (const [box, cards] of boxes) {
    cards.sort(inReadingOrder);
    if (cards.length !== box.children.length || cards.some((card, place) => box.children[place] !== card)) {
      box.replaceChildren(...cards);
    }
  }
  if (focused !== document.activeElement && focused.isConnected) focused.focus({ preventScroll: true });
  const count = elsewhere.querySelector(".threads").children.length;
  elsewhere.hidden = !count;
  elsewhere.querySelector("summary span").textContent = `(${count})`;
  align();
}

const anchorOf = (card) => marksOf(ids.get(card))[0];

// Threads on the whole change, and those whose words are not here, come last.
function inReadingOrder(one, other) {
  const [first, second] = [anchorOf(one), anchorOf(other)];
  if (!first || !second || first === second) return Number(!first) - Number(!second);
  return first.compareDocumentPosition(second) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
}

function boxOf(host) {
  const margin = host.querySelector(":scope > .margin") ?? marginBeside(host);
  let box = margin.querySelector(":scope > .threads");
  if (!box) {
    box = margin.appendChild(element("threads"));
    resized.observe(margin.parentElement);
    resized.observe(box);
  }
  return box;
}

// Where a page has no margin, the text makes room for one.
function marginBeside(host) {
  const text = host.closest(".scroll") ?? host.closest("table") ?? bodyOf(host);
  if (!text.parentElement.matches(".with-threads")) {
    const pair = element("with-threads");
    const focused = document.activeElement;
    text.replaceWith(pair);
    pair.append(text, element("threads-side"));
    if (text.contains(focused)) focused.focus({ preventScroll: true });
  }
  return text.parentElement.lastElementChild;
}

// In a narrow window cards stand below their text. One that is wanted then floats, so that the words stay in view.
export function bringNear(card) {
  const wasFloating = card?.matches(".floating");
  for (const other of all(".thread.floating")) if (other !== card) other.classList.remove("floating");
  if (card && !wasFloating) {
    const { top, bottom } = card.getBoundingClientRect();
    card.classList.toggle("floating", top < UNDER_THE_BARS || bottom > innerHeight);
  }
  align();
}

const element = (className) => Object.assign(document.createElement("div"), { className });

// Measures everything first and moves afterwards, so that the page is laid out once.
function align() {
  const moves = [];
  for (const box of all(".threads")) {
    const { top, left } = box.getBoundingClientRect();
    let bottom = top;
    for (const card of all(":scope > :not(.floating)", box)) {
      const words = anchorOf(card)?.getBoundingClientRect();
      const isBeside = words && words.left < left - GAP;
      const space = Math.max(isBeside ? words.top - GAP - bottom : 0, GAP);
      moves.push([card, Math.round(space)]);
      bottom += Math.round(space) + card.offsetHeight;
    }
  }
  for (const [card, space] of moves) card.style.marginTop = `${space}px`;
}
