// A text as lines and letters, counted as the server's `redline.wording` counts them.
// A line is a paragraph or table row: {number, isRow, pieces, letters}. Each piece has some `text`.
// A part is a stretch of one line's letters: {line, letters, start, end}.

export const FORMULA = "\ufffc";
export const BORDER = "\n"; // the text of a piece that stands between two cells, or for a line break
export const LETTER = /[^\s\u0085¶]/gu;

const lettersIn = (text) => text.match(LETTER) ?? [];

// Numbers the lines that have words. An entry with `leftOut` stands for that many which are not shown.
export function numbered(entries) {
  const lines = [];
  let number = 0;
  for (const entry of entries) {
    const letters = lettersIn((entry.pieces ?? []).map((piece) => piece.text).join("")).join("");
    if (letters) lines.push({ ...entry, number, letters });
    number += letters ? 1 : (entry.leftOut ?? 0);
  }
  return lines;
}

// `covered(piece)` gives the offsets in a piece's text between which it is selected, or nothing.
export function selected(lines, covered) {
  const parts = [];
  const quotes = [];
  for (const line of lines) {
    let before = 0;
    let quote = "";
    for (const piece of line.pieces) {
      const [from, to] = covered(piece) ?? [piece.text.length, piece.text.length];
      if (!quote) before += lettersIn(piece.text.slice(0, from)).length;
      quote += piece.text.slice(from, to);
    }
    const size = lettersIn(quote).length;
    if (!size) continue;
    parts.push({ line: line.number, letters: line.letters, start: before, end: before + size });
    quotes.push(quote.trim());
  }
  return { parts, quote: quotes.join(BORDER) };
}

// The line that a part is in. On a page that is out of date, only a line that cannot be mistaken.
export function lineOf(lines, part) {
  const alike = lines.filter((line) => line.letters === part.letters);
  return (
    alike.find((line) => line.number === part.line) ?? (alike.length === 1 && !part.repeated ? alike[0] : undefined)
  );
}

// Each piece that a part covers, with the offsets in its text.
export function stretches(line, part) {
  const found = [];
  let count = 0;
  for (const piece of line.pieces) {
    const letters = [...piece.text.matchAll(LETTER)];
    const [start, end] = [part.start - count, part.end - count];
    count += letters.length;
    if (start >= letters.length || end <= 0) continue;
    const last = letters[end - 1];
    found.push({ piece, from: letters[start]?.index ?? 0, to: last ? last.index + last[0].length : piece.text.length });
  }
  return found;
}
