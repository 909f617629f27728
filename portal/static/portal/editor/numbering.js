// Labels follow from the order of the paragraphs, so that the rest renumber while one types.
//
// A list need not count on evenly: it may skip repealed numbers, or begin again. From there on its items are a
// `series` with a `start`. Opening a text finds these, and so changes no label.
import { Plugin } from "./prosemirror.js";

const TENS = ["", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC"];
const ONES = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];

export const isBullet = (style) => style !== "" && !/\w/.test(style);
export const newSeries = (start, restarts) => ({ series: Math.random(), start, restarts });

// `style` is a list's first label: "(i)" with the value 4 gives "(iv)".
export function labelOf(style, value, suffix = "") {
  return style.replace(/\w+/, (first) => {
    let name = String(value);
    if (/^i$/i.test(first)) name = (TENS[Math.floor(value / 10)] ?? "C") + ONES[value % 10];
    else if (/^a/i.test(first)) {
      name = String.fromCodePoint(65 + ((value - 1) % 26)).repeat(first.length + Math.floor((value - 1) / 26));
    }
    return (first === first.toLowerCase() ? name.toLowerCase() : name) + suffix;
  });
}

// The latest item of each depth, while walking through a text.
class Lists {
  latest = [];

  before({ level, style }) {
    return this.latest[level]?.style === style ? this.latest[level] : null;
  }

  valueOf(item) {
    const previous = this.before(item);
    const next = previous ? previous.value + (item.suffix ? 0 : 1) : 1;
    if (!item.series || item.series === previous?.series) return next;
    return item.restarts ? item.start : Math.max(item.start, next);
  }

  enter(item) {
    const series = item.series || this.before(item)?.series;
    this.latest.length = item.level;
    this.latest[item.level] = { ...item, series };
  }
}

// Gives JSON nodes from the server the series that make their labels come out as they are.
export function findSeries(nodes, lists = new Lists()) {
  for (const { type, attrs } of nodes) {
    if (type !== "paragraph" || !attrs?.label) continue;
    const { series = 0, start = 0, restarts = false } = lists.before(attrs) ?? {};
    Object.assign(attrs, { series, start, restarts });
    const counted = lists.valueOf(attrs);
    if (counted !== attrs.value && !isBullet(attrs.style))
      Object.assign(attrs, newSeries(attrs.value, attrs.value < counted));
    lists.enter(attrs);
  }
}

export function listsBefore(doc, position) {
  const lists = new Lists();
  doc.forEach((node, offset) => offset < position && node.attrs.style && lists.enter(node.attrs));
  return lists;
}

export const numbering = () =>
  new Plugin({
    appendTransaction(transactions, _before, state) {
      if (!transactions.some((each) => each.docChanged)) return null;
      const { tr } = state;
      const lists = new Lists();
      state.doc.forEach(({ attrs }, position) => {
        if (!attrs.style) return;
        const value = isBullet(attrs.style) ? 1 : lists.valueOf(attrs);
        if (value !== attrs.value) {
          tr.setNodeAttribute(position, "value", value);
          tr.setNodeAttribute(position, "label", labelOf(attrs.style, value, attrs.suffix));
        }
        lists.enter({ ...attrs, value });
      });
      return tr.docChanged ? tr : null;
    },
  });
