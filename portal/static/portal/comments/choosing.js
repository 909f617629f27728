// For those who cannot select: a list of what can be commented on, narrowed by typing the words.
import { all } from "./page.js";
import { textsOf, wholeLine, wholeOf, wordsIn } from "./targets.js";

const MOST = 300;
const AROUND = 24;

// Pairs of a label and a target. `scope` is a record's element, or a table of records.
export function choices(scope, typed, labels) {
  const words = typed.trim().split(/\s+/).filter(Boolean);
  const escaped = words.map((word) => word.replaceAll(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  const pattern = words.length ? new RegExp(escaped.join("\\s+"), "giu") : null;
  const found = [];
  if (scope.dataset.record) {
    if (!pattern) found.push([[labels.whole, titleOf(scope)].filter(Boolean).join(": "), wholeOf(scope)]);
    for (const text of textsOf(scope)) {
      found.push(...(pattern ? occurrences(text, pattern, labels) : lines(text, labels)));
    }
  }
  for (const row of all("tr[data-record]", scope)) {
    const target = wholeOf(row);
    if (!pattern || target.quote.match(pattern)) found.push([`${labels.row}: ${target.quote}`, target]);
  }
  return found.slice(0, MOST);
}

const titleOf = (host) => host.dataset.title ?? host.querySelector("h2, h3, a > strong")?.textContent.trim();

function* lines(text, labels) {
  for (const struck of [false, true]) {
    for (const line of text.lines(struck)) {
      if (struck && !line.element?.matches(".delete")) continue;
      const target = wholeLine(text, line, struck);
      const label = [struck && labels.struck, line.isRow && labels.row, target.quote.slice(0, 80)];
      yield [label.filter(Boolean).join(": "), target];
    }
  }
}

function* occurrences(text, pattern, labels) {
  for (const struck of [false, true]) {
    for (const line of text.lines(struck)) {
      const starts = new Map();
      let whole = "";
      for (const piece of line.pieces) {
        starts.set(piece, whole.length);
        whole += piece.text;
      }
      for (const match of whole.matchAll(pattern)) {
        const [start, end] = [match.index, match.index + match[0].length];
        const covered = (piece) => {
          const [from, to] = [Math.max(start - starts.get(piece), 0), end - starts.get(piece)];
          return to > 0 && from < piece.text.length ? [from, to] : null;
        };
        if (struck && !line.pieces.some((piece) => covered(piece) && piece.node?.parentElement.closest("del")))
          continue;
        const context = `${whole.slice(Math.max(start - AROUND, 0), start)}«${match[0]}»${whole.slice(end, end + AROUND)}`;
        yield [struck ? `${labels.struck}: ${context}` : context, wordsIn(text, [line], covered, { struck })];
      }
    }
  }
}
