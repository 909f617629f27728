// Underlines words wherever a section has them, in plain HTML and in an editor alike, without touching either.

const NOT_ITS_WORDS = "del, .label, .number, .beside, .formula, .datum, .from-data, .margin, .trouble, .tools";

// The text of a paragraph, heading or cell, and the text node of each of its characters.
function lettersIn(block) {
  const places = [];
  let text = "";
  const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (node.parentElement.closest(NOT_ITS_WORDS)) continue;
    text += node.data;
    for (let offset = 0; offset < node.length; offset += 1) places.push([node, offset]);
  }
  return { text, places };
}

// "paragraph 2" is not found in "paragraph 20", nor "1.6" in "1.6.3".
function patternFor(quoted) {
  const escaped = quoted.map((words) => words.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replace(/\s+/g, "\\s+"));
  return new RegExp(`(?<![\\p{L}\\d]|\\d[.,])(?:${escaped.join("|")})(?![\\p{L}\\d]|[.,]\\d)`, "gu");
}

// `places` are pairs of a section and the words to underline in it. `name` is styled as ::highlight(name).
export function underline(name, places) {
  if (!globalThis.Highlight) return; // the margin still quotes the words
  const highlight = new Highlight();
  for (const [section, quoted] of places) {
    const pattern = patternFor(quoted.filter((words) => words.trim()));
    for (const block of section.querySelectorAll(":scope > h2, :scope > .text :is(h2, p, th, td:not(:has(p)))")) {
      const { text, places: letters } = lettersIn(block);
      for (const { index, 0: found } of text.matchAll(pattern)) {
        if (!found) continue;
        const [[startNode, start], [endNode, end]] = [letters[index], letters[index + found.length - 1]];
        const range = document.createRange();
        range.setStart(startNode, start);
        range.setEnd(endNode, end + 1);
        highlight.add(range);
      }
    }
  }
  CSS.highlights.set(name, highlight);
}
