// Reads the lines of a heading or text from a page's HTML: the draft's, or with `struck` those in force.
import { BORDER, FORMULA, numbered } from "./lines.js";

const NO_WORDS = ".label, .address, .number, sup:not(.raised), button, .tick";

export function shownLines(container, struck, own = "p:not(tr p, .beside p), :is(tr, .from-data):not(.beside *)") {
  // Against an earlier state of the draft, what is struck was never in force.
  if (struck && container.closest("[data-against-earlier]")) return [];
  const elements = container.matches(".text") ? container.querySelectorAll(own) : [container];
  const entries = [];
  for (const element of elements) {
    if (element.matches(".from-data *")) continue; // such a table is one line with one letter
    if (element.matches(".gap")) entries.push({ leftOut: Number(element.dataset.leftOut ?? 0) });
    else if (!element.matches(struck ? ".insert" : ".delete") && !isEmptyRow(element)) {
      entries.push({ element, isRow: element.matches("tr"), pieces: piecesIn(element, struck ? "ins" : "del") });
    }
  }
  return numbered(entries);
}

// Such a row shows a remark in place of words.
const isEmptyRow = (element) => element.matches("tr[data-empty]");

// Another language that stands beside a text, in pieces between its paragraphs.
export const linesBeside = (container, struck) => shownLines(container, struck, ".beside :is(p:not(.title), tr, .from-data)");

function piecesIn(element, otherSide) {
  if (element.matches(".from-data")) return [{ node: element, text: FORMULA }];
  const pieces = [];
  let afterNote = false;
  const visit = (node) => {
    if (node.nodeType === Node.TEXT_NODE) {
      if (!keepsMarksApart(node)) pieces.push({ node, text: node.data });
      afterNote &&= keepsMarksApart(node);
    } else if (node.nodeType !== Node.ELEMENT_NODE || node.matches(otherSide)) {
      // Not part of this version.
    } else if (node.matches(NO_WORDS)) {
      afterNote ||= node.matches("sup");
    } else if (node.matches(".formula, .undrawn")) {
      pieces.push({ node, text: FORMULA });
    } else if (node.matches(".datum")) {
      if (!node.matches(otherSide === "del" ? ".was" : ".now")) pieces.push({ node, text: FORMULA });
    } else if (!(afterNote && node.matches("sup") && node.textContent === ",")) {
      if (node.matches("br, td, th")) pieces.push({ node, text: BORDER });
      node.childNodes.forEach(visit);
    }
  };
  element.childNodes.forEach(visit);
  return pieces;
}

// A cell has a space between a deletion and its insertion, which is in neither version.
function keepsMarksApart(node) {
  return node.data === " " && node.previousSibling?.nodeName === "DEL" && node.nextSibling?.nodeName === "INS";
}
