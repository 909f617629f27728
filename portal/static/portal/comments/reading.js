// Reads the lines of a heading or text from a page's HTML: the draft's, or with `struck` those in force.
import { BORDER, FORMULA, LETTER, numbered } from "./lines.js";

const NO_WORDS = ".label, .address, .number, sup:not(.raised), button, .tick";

export function shownLines(container, struck, own = "p:not(tr p, .beside p), :is(tr, table):not(.beside *)") {
  // Against an earlier state of the draft, what is struck was never in force.
  if (struck && container.closest("[data-against-earlier]")) return [];
  const elements = container.matches(".text") ? container.querySelectorAll(own) : [container];
  const entries = [];
  const ofData = struck ? ".from-data:not(.was-typed), .was-data" : ".from-data";
  for (const element of elements) {
    // A table of data is one line with one letter. Any other is its rows.
    if (element.matches("table") !== Boolean(element.closest(ofData))) continue;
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
export const linesBeside = (container, struck) => shownLines(container, struck, ".beside :is(p:not(.title), tr, table)");

function piecesIn(element, otherSide) {
  if (element.matches("table")) return [{ node: element, text: FORMULA }];
  const former = otherSide === "ins" && element.dataset.formerValues;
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
    } else if (node.matches(".datum") && !former) {
      if (!node.matches(otherSide === "del" ? ".was" : ".now")) pieces.push({ node, text: FORMULA });
    } else if (!(afterNote && node.matches("sup") && node.textContent === ",")) {
      if (node.matches("br, td, th")) pieces.push({ node, text: BORDER });
      node.childNodes.forEach(visit);
    }
  };
  element.childNodes.forEach(visit);
  return former ? JSON.parse(former).reduceRight(withValue, pieces) : pieces;
}

// The letters from `start` to `end` were a value from the data, and so count as one.
function withValue(pieces, [start, end]) {
  let count = 0;
  const blank = (letter) => {
    const place = count++;
    return place < start || place >= end ? letter : (place === start ? FORMULA : "").padEnd(letter.length);
  };
  const counted = pieces.map((piece) => ({ ...piece, text: piece.text.replaceAll(LETTER, blank) }));
  const own = counted.filter((piece, index) => piece.text !== pieces[index].text);
  const datum = own[0]?.node.parentElement.closest(".datum");
  if (!datum || !own.every(({ node }) => datum.contains(node))) return counted;
  const others = counted.filter((piece) => piece === own[0] || !datum.contains(piece.node));
  return others.map((piece) => (piece === own[0] ? { node: datum, text: FORMULA } : piece));
}

// A cell has a space between a deletion and its insertion, which is in neither version.
function keepsMarksApart(node) {
  return node.data === " " && node.previousSibling?.nodeName === "DEL" && node.nextSibling?.nodeName === "INS";
}
