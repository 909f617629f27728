// Commands for numbered paragraphs and lists. Each is `(state, dispatch) => handled`.
import { isBullet, listsBefore, newSeries } from "./numbering.js";
import { UNLABELLED } from "./schema.js";

export const DEEPEST = 9;
export const STYLES = ["(1)", "1.", "1)", "a)", "(a)", "a.", "aa)", "(i)", "(A)", "A.", "I.", "-", "•"];
// What a new list under an item of each style is usually labelled with.
const UNDER = {
  "(1)": "a)",
  "1.": "a)",
  "1)": "a)",
  "a)": "aa)",
  "(a)": "(i)",
  "a.": "(i)",
  "(i)": "(A)",
  "I.": "1.",
  "A.": "1.",
};

// The paragraphs that the selection touches, as `{ node, position }`.
export function selected({ doc, selection: { from, to, empty } }) {
  const found = [];
  doc.nodesBetween(from, to, (node, position) => {
    const isOnlyReached = !empty && position + 1 === to && found.length;
    if (node.type.name === "paragraph" && !isOnlyReached) found.push({ node, position });
    return false;
  });
  return found;
}

export function setAttrs(tr, position, attrs) {
  for (const [name, value] of Object.entries(attrs)) {
    if (tr.doc.nodeAt(position).attrs[name] !== value) tr.setNodeAttribute(position, name, value);
  }
}

// Makes it the next item of its list. The numbering plugin then gives it its value.
export function relabel(tr, position, style, level) {
  const previous = listsBefore(tr.doc, position).before({ level, style });
  const { series = 0, start = 0, restarts = false } = previous ?? {};
  const neighbour = tr.doc.resolve(position).nodeBefore?.attrs;
  const followsOtherText = previous && level > 1 && neighbour?.label === "" && neighbour.level < level;
  const counting = followsOtherText ? newSeries(1, true) : { series, start, restarts };
  setAttrs(tr, position, { ...UNLABELLED, ...counting, level, style, label: style });
}

// The end of an item with all that stands in it: deeper items, continuing paragraphs and tables.
export function endOfItem(doc, position) {
  const { attrs, nodeSize } = doc.nodeAt(position);
  let end = position + nodeSize;
  for (let next = doc.nodeAt(end); next && attrs.label; next = doc.nodeAt(end)) {
    const belongs = next.attrs.level > attrs.level || (next.attrs.level === attrs.level && !next.attrs.label);
    if (!belongs && !["table", "data_table"].includes(next.type.name)) break;
    end += next.nodeSize;
  }
  return end;
}

function styleAt(doc, position, level) {
  const { latest } = listsBefore(doc, position);
  if (latest[level]) return latest[level].style;
  const outer = latest
    .slice(0, level)
    .filter(Boolean)
    .map((item) => item.style);
  if (outer.length && isBullet(outer.at(-1))) return outer.at(-1);
  const elsewhere = doc.children.find(({ attrs }) => attrs.level === level && attrs.style && !isBullet(attrs.style));
  const choices = [elsewhere?.attrs.style, UNDER[outer.at(-1)], ...STYLES];
  return choices.find((style) => style && !outer.includes(style));
}

export const changeDepth = (by) => (state, dispatch) => {
  const paragraphs = selected(state);
  if (!paragraphs.length) return false;
  const [{ node, position }] = paragraphs;
  const deepest = Math.min(Math.max(listsBefore(state.doc, position).latest.length, 1), DEEPEST);
  if (by > 0 ? node.attrs.level >= deepest : node.attrs.level <= Number(Boolean(node.attrs.label))) return false;
  if (!dispatch) return true;
  const { tr } = state;
  const end = endOfItem(state.doc, paragraphs.at(-1).position);
  state.doc.nodesBetween(position, end, ({ type, attrs }, at) => {
    if (type.name !== "paragraph") return false;
    const level = Math.min(Math.max(attrs.level + by, attrs.label ? 1 : 0), DEEPEST);
    if (!attrs.label) setAttrs(tr, at, { level });
    else relabel(tr, at, isBullet(attrs.style) ? attrs.style : styleAt(tr.doc, at, level), level);
    return false;
  });
  dispatch?.(tr.scrollIntoView());
  return true;
};

// The depth at which a list of this style goes on, or else begins.
export function levelFor(doc, position, style) {
  const { latest } = listsBefore(doc, position);
  const open = latest.findLastIndex((item) => item?.style === style);
  if (open > 0) return open;
  const level = doc.nodeAt(position).attrs.level;
  const within = Math.max(latest.slice(0, level + 1).findLastIndex(Boolean), 0);
  return Math.min(Math.max(within + 1, /^(a|aa|i)\)$/.test(style) ? 2 : 1), DEEPEST);
}

// An item keeps its depth. Only a bullet among numbered items goes one level in, so that those count on.
function levelInStyle(doc, position, { label, level }, style) {
  if (!label) return levelFor(doc, position, style);
  const previous = listsBefore(doc, position).latest[level];
  return isBullet(style) && previous && !isBullet(previous.style) ? Math.min(level + 1, DEEPEST) : level;
}

export const withoutLabel = (tr, position) => setAttrs(tr, position, UNLABELLED);

// Labels the selected paragraphs. With only a cursor in an item, its whole list changes style.
export const setList = (style) => (state, dispatch) => {
  const paragraphs = selected(state);
  if (!paragraphs.length || !dispatch) return paragraphs.length > 0;
  const { tr } = state;
  const [first] = paragraphs;
  const isOnly =
    paragraphs.length === 1 && first.node.attrs.style && !isBullet(style) && !isBullet(first.node.attrs.style);
  for (const { node, position } of isOnly && style ? listOf(state.doc, first.position) : paragraphs) {
    if (!style) withoutLabel(tr, position);
    else relabel(tr, position, style, levelInStyle(tr.doc, position, node.attrs, style));
  }
  dispatch?.(tr);
  return true;
};

export const hasList = (state, bullets) =>
  selected(state).some(({ node }) => node.attrs.style && isBullet(node.attrs.style) === bullets);

export const toggleList = (bullets) => (state, dispatch) => {
  const [first] = selected(state);
  if (!first) return false;
  if (hasList(state, bullets)) return setList("")(state, dispatch);
  const { latest } = listsBefore(state.doc, first.position);
  const open = latest.slice(0, first.node.attrs.level + 1).findLast((item) => item && !isBullet(item.style));
  return setList(bullets ? "-" : (open?.style ?? "(1)"))(state, dispatch);
};

// All the items of the list that this one belongs to.
export function listOf(doc, position) {
  const { level, style } = doc.nodeAt(position).attrs;
  let items = [];
  let isComplete = false;
  doc.forEach((node, at) => {
    if (isComplete || !node.attrs.style || node.attrs.level > level) return;
    if (node.attrs.level === level && node.attrs.style === style) items.push({ node, position: at });
    else if (at < position) items = [];
    else isComplete = true;
  });
  return items;
}

const numbered = (state) => selected(state).find(({ node }) => node.attrs.style && !isBullet(node.attrs.style));

// From this item on, the list begins again at 1, or counts on without a gap.
export const setCounting = (restarts) => (state, dispatch) => {
  const item = numbered(state);
  if (!item) return false;
  const { tr } = state;
  const counting = restarts ? newSeries(1, true) : { series: 0, start: 0, restarts: false };
  for (const { node, position } of listOf(state.doc, item.position)) {
    if (position >= item.position && node.attrs.series === item.node.attrs.series) setAttrs(tr, position, counting);
  }
  setAttrs(tr, item.position, { suffix: "", value: 0 });
  dispatch?.(tr);
  return true;
};

// (3) becomes (2a), so that those after it keep the numbers they had.
export function numberBetween(state, dispatch) {
  const item = numbered(state);
  const previous = item && listsBefore(state.doc, item.position).before(item.node.attrs);
  if (!previous || item.node.attrs.suffix) return false;
  const first = /a/i.test(previous.style) ? "1" : "a";
  const suffix = previous.suffix ? (parseInt(previous.suffix, 36) + 1).toString(36) : first;
  const { tr } = state;
  setAttrs(tr, item.position, { suffix, value: 0 });
  dispatch?.(tr);
  return true;
}
