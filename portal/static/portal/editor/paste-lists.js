// Pasted items join the list that they land in, or else keep their labels. Both alter JSON nodes from the portal.
import { findSeries, isBullet, labelOf, listsBefore } from "./numbering.js";

const DEEPEST = 9;
const kindOf = (style) => (isBullet(style) ? "bullet" : style.replace(/\W/g, ""));

// The items at each depth that a paragraph stands in. An empty one counts as the place of the next item.
function itemsAround($at) {
  const { level, label } = $at.parent.attrs;
  const isAfterList = !$at.parent.content.size && $at.doc.resolve($at.before()).nodeBefore?.attrs.label;
  const items = listsBefore($at.doc, $at.after()).latest.filter(Boolean).toReversed();
  return label || isAfterList ? items : items.filter((item) => item.level <= level);
}

function listToJoin($at, { style }) {
  const next = $at.doc.nodeAt($at.after())?.attrs;
  const items = [...itemsAround($at), ...(next?.label && next.level > $at.parent.attrs.level ? [next] : [])];
  const own = $at.parent.attrs;
  const isInItsPlace = own.label && !$at.parentOffset && isBullet(own.style) === isBullet(style);
  const alike = items.find((item) => kindOf(item.style) === kindOf(style));
  return items.find((item) => item.style === style) ?? (isInItsPlace ? items[0] : alike);
}

// Says whether they begin a list of their own, and whether a label changes.
export function joinLists($at, nodes) {
  findSeries(nodes);
  const paragraphs = nodes.filter(({ type }) => type === "paragraph").map(({ attrs }) => attrs);
  const items = paragraphs.filter(({ label }) => label);
  const own = $at.parent.attrs;
  if (!items.length) {
    for (const attrs of paragraphs) attrs.level = own.level;
    return {};
  }
  const top = Math.min(...items.map(({ level }) => level));
  const first = { ...items.find(({ level }) => level === top) };
  const list = listToJoin($at, first);
  // Another kind of list goes under the item that it is pasted in, or under the one before.
  const within = own.value === 1 && !$at.parentOffset ? own.level - 1 : own.level;
  const level = list?.level ?? (within ? within + 1 : top);
  const lists = listsBefore($at.doc, $at.pos - Number(!$at.parentOffset && Boolean(nodes[0]?.attrs?.label)));
  let isRenumbered = false;
  for (const attrs of paragraphs) {
    const joins = list && attrs.level === top && attrs.style === first.style && attrs.series === first.series;
    if (attrs.level) attrs.level = Math.min(Math.max(attrs.level + level - top, 1), DEEPEST);
    else attrs.level = Math.min(own.level, level);
    if (joins) {
      const { style, series = 0, start, restarts } = list;
      Object.assign(attrs, { style, series, start, restarts, suffix: "" });
      attrs.value = isBullet(style) ? 1 : lists.valueOf(attrs);
      isRenumbered ||= !isBullet(style) && attrs.label !== labelOf(style, attrs.value);
      attrs.label = labelOf(style, attrs.value);
    }
    if (attrs.label) lists.enter(attrs);
  }
  return { isOwnList: !list, isRenumbered };
}

// Gives nodes that will follow this position the series in which each keeps its label.
export const keepLabels = (doc, position, nodes) => findSeries(nodes, listsBefore(doc, position));
