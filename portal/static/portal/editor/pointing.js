// Carries a place in a provision's plain HTML over to its editor.
// Both have the same paragraphs and cells with the same letters, though not to the pixel.

const NOT_COUNTED = ".beside, .address, .number, .formula, .atom, .datum";
const LETTER = /[^\s,¶]/; // the plain HTML adds a few spaces, commas and pilcrows of its own

// The heading, each paragraph with words and each cell.
function boxesIn(roots) {
  const boxes = roots.flatMap((root) => (root.matches("h2") ? [root] : [...root.querySelectorAll("h2, p, th, td")]));
  const counts = (box) =>
    !box.closest(".beside, .from-data, .data-table") && !box.matches("h2, td p") && (!box.matches("p") || lettersIn(box).length);
  return [boxes.find((box) => box.matches("h2")), ...boxes.filter(counts)];
}

// For each letter, the places before and after it. A formula or a value from the data is one letter.
function lettersIn(box) {
  const letters = [];
  const walker = document.createTreeWalker(box, NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (node.parentElement.closest(NOT_COUNTED)) continue;
    if (node.matches?.(".formula, .atom, .datum:not(.was)")) {
      const index = [...node.parentNode.childNodes].indexOf(node);
      letters.push({ node: node.parentNode, offset: index });
    }
    for (let offset = 0; offset < (node.data?.length ?? 0); offset += 1) {
      if (LETTER.test(node.data[offset])) letters.push({ node, offset });
    }
  }
  return letters;
}

// Null if it is outside the section's wording.
export function pointAt(section, node, offset) {
  const boxes = boxesIn([...section.querySelectorAll(":scope > :is(h2, .text):not(.ProseMirror)")]);
  const caret = document.createRange();
  caret.setStart(node, offset);
  const box = boxes.findIndex((each) => each?.contains(node));
  if (box < 0) return null;
  const letters = lettersIn(boxes[box]);
  const passed = letters.filter((letter) => caret.comparePoint(letter.node, letter.offset) < 0).length;
  const [last, next] = [letters[passed - 1], letters[passed]];
  if (next?.node === node && next.offset === offset && (!last || last.node !== node || last.offset + 1 < offset))
    return { box, before: passed };
  return { box, after: passed - 1, gap: last?.node === node ? offset - last.offset - 1 : 0 };
}

export function positionOf(view, { box, before, after, gap }) {
  const element = boxesIn([view.dom])[box];
  if (!element) return view.state.doc.resolve(view.state.doc.firstChild.nodeSize); // another language stood in
  const letters = lettersIn(element);
  const letter = letters[before ?? after];
  let position = view.posAtDOM(element.querySelector("p") ?? element, 0);
  if (letter && before !== undefined) position = view.posAtDOM(letter.node, letter.offset);
  else if (letter)
    position = view.posAtDOM(letter.node, Math.min(letter.offset + 1 + gap, letter.node.length ?? Infinity));
  return view.state.doc.resolve(position);
}
