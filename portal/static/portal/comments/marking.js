// Highlights the words and rows that threads are on.
import { lineOf, stretches } from "./lines.js";
import { all, editors, hostsOf } from "./page.js";
import { textsOf } from "./targets.js";

// An editor owns its elements, except those that show struck words or another language.
export const isEdited = (element) => Boolean(element.closest(".ProseMirror")) && !element.closest(".struck, .beside");
export const marksOf = (id) => all(`[data-thread~="${id}"]`);

export function mark(threads) {
  clear();
  for (const thread of threads) {
    for (const host of hostsOf(thread.record)) {
      if (host.matches("tr")) markElement(host, thread);
      for (const text of textsOf(host)) {
        const isOurs = thread.fields.includes(text.field) && (thread.struck || !text.isEdited);
        if (isOurs) markWords(text.lines(thread.struck), thread);
      }
    }
  }
  for (const editor of editors) editor.mark(threads);
}

function clear() {
  for (const element of all("[data-thread]")) {
    if (isEdited(element)) continue;
    if (element.matches("mark")) {
      const parent = element.parentNode;
      element.replaceWith(...element.childNodes);
      parent.normalize();
    } else {
      delete element.dataset.thread;
      element.classList.remove("commented", "current", "settled");
    }
  }
}

function markWords(lines, thread) {
  for (const part of thread.parts) {
    const line = lineOf(lines, part);
    if (!line) continue;
    if (thread.row && !isEdited(line.element)) markElement(line.element, thread);
    for (const stretch of thread.row ? [] : stretches(line, part)) {
      if (!isEdited(stretch.piece.node.parentElement)) markStretch(stretch, thread);
    }
  }
}

function markStretch({ piece: { node }, from, to }, thread) {
  if (node.nodeType !== Node.TEXT_NODE) {
    if (node.matches(".formula, .undrawn, .datum, table")) markElement(node, thread);
  } else if (from < to && !node.parentNode.matches("tr")) {
    const range = new Range();
    range.setStart(node, from);
    range.setEnd(node, to);
    const highlight = document.createElement("mark");
    range.surroundContents(highlight);
    markElement(highlight, thread);
  }
}

function markElement(element, thread) {
  const isSettled = !thread.open && (!element.dataset.thread || element.matches(".settled"));
  element.classList.add("commented");
  element.classList.toggle("settled", isSettled);
  element.dataset.thread = `${element.dataset.thread ?? ""} ${thread.id}`.trim();
}
