// What a new comment is on: {record, host, on, quote, maySuggest, lead}. Without `on`, it is the whole record.
import { BORDER, FORMULA, selected } from "./lines.js";
import { all, editors, recordOf, textsIn } from "./page.js";
import { linesBeside, shownLines } from "./reading.js";

const WORD = /[\p{L}\p{N}\ufffc]/u;

export function wholeOf(host) {
  return { record: recordOf(host), host, quote: host.matches("tr") ? cellsOf(host) : "" };
}

function cellsOf(row) {
  const [line] = shownLines(row, row.matches(".delete"));
  return (line?.pieces ?? [])
    .map(({ text }) => text)
    .join("")
    .trim()
    .replaceAll(/\s*\n\s*/g, " | ");
}

// A thread holds on to a value or table from the data as a whole, and that data may change.
// So the comment itself begins with the value or row, as it reads now.
function withLead(target, element) {
  const shown = element.closest(".from-data tr:not(.gap), .datum");
  if (!target || !shown) return target;
  const read = shown.cloneNode(true);
  if (!shown.matches(".delete, .was")) for (const struck of all("del", read)) struck.remove();
  const cells = read.matches("tr") ? [...read.cells] : [read];
  const words = cells.map((cell) => cell.textContent.trim()).filter(Boolean);
  return words.length ? { ...target, lead: `${words.join(" | ")}: ` } : target;
}

// The headings and texts of a record on the page, each as {host, field, container, lines(struck)}.
export function textsOf(host) {
  const texts = editors.filter((editor) => editor.host() === host).flatMap((editor) => editor.texts());
  for (const container of textsIn(host)) {
    texts.push({ host, container, field: container.dataset.words, lines: (struck) => shownLines(container, struck) });
  }
  return [...texts, ...textsBeside(host)];
}

function textsBeside(host) {
  const parts = all(".beside > .text", host).filter((each) => each.checkVisibility());
  const title = parts[0]?.querySelector(".title");
  const body = parts.at(-1)?.parentElement.closest(".text");
  const texts = [];
  if (title)
    texts.push({ container: title, field: `heading_${parts[0].lang}`, lines: (struck) => shownLines(title, struck) });
  if (body)
    texts.push({ container: body, field: `body_${parts[0].lang}`, lines: (struck) => linesBeside(body, struck) });
  return texts.map((text) => ({ ...text, host }));
}

export function wordsIn(text, lines, covered, { struck = false, row = false } = {}) {
  const { parts, quote } = selected(lines, covered);
  if (!parts.length) return null;
  return {
    record: recordOf(text.host),
    host: text.host,
    on: { field: text.field, parts, struck, row },
    quote: quote.replaceAll(/\s*\n\s*/g, row ? " | " : " ").replaceAll(FORMULA, "[…]"),
    maySuggest: !(struck || row || quote.includes(BORDER) || quote.includes(FORMULA)),
  };
}

export function wholeLine(text, line, struck) {
  return wordsIn(text, [line], (piece) => [0, piece.text.length], { struck, row: line.isRow });
}

export function rowAt(row) {
  if (row.dataset.record) return wholeOf(row);
  const host = row.closest("[data-record]");
  const element = row.closest("table.from-data") ?? row;
  const struck = element.matches(".delete");
  for (const text of host ? textsOf(host) : []) {
    const line = text.lines(struck).find((each) => each.element === element);
    if (line) return withLead(wholeLine(text, line, struck), row);
  }
  // In an editor, a table from the data is no part of what is typed.
  return host && element !== row ? withLead(wholeOf(host), row) : null;
}

// Of a selection over several texts, the first counts.
export function selection() {
  const typed = editors.find((editor) => editor.hasFocus())?.selection();
  if (typed) return typed;
  if (getSelection().isCollapsed) return null;
  const range = getSelection().getRangeAt(0);
  const start = range.startContainer;
  const element = start.nodeType === Node.ELEMENT_NODE ? start : start.parentElement;
  const host = element.closest("[data-record]");
  if (!host || element.closest(".threads")) return null;
  if (host.matches("tr")) return wholeOf(host);
  const covered = ({ node, text }) => {
    if (!range.intersectsNode(node)) return null;
    if (node.nodeType !== Node.TEXT_NODE) return [0, text.length];
    return [node === start ? range.startOffset : 0, node === range.endContainer ? range.endOffset : text.length];
  };
  for (const text of textsOf(host)) {
    if (!range.intersectsNode(text.container)) continue;
    const drafted = text.isEdited ? null : wordsIn(text, text.lines(false), covered);
    if (drafted && WORD.test(drafted.quote)) return withLead(drafted, element);
    const old = wordsIn(text, text.lines(true), covered, { struck: true });
    const target = old && old.quote !== drafted?.quote ? old : drafted;
    if (target) return withLead(target, element);
  }
  return null;
}
