// Values and tables that are shown from the data. The server draws them, and sends them with its marks.
import { element } from "./elements.js";
import { marksKey } from "./marks.js";
import { pickData, picker } from "./data-picker.js";
import { NodeSelection, Plugin, TextSelection } from "./prosemirror.js";
import { typeOn } from "./typed-ahead.js";

const previews = new Map(); // by source, what the picker showed. It stands in until the next save is answered
const isData = (node) => ["datum", "data_table"].includes(node?.type.name);

function draw(dom, state) {
  const { source } = dom.dataset;
  const { html = "", title = "" } = marksKey.getState(state)?.marks?.data?.[source] ?? previews.get(source) ?? {};
  if (dom.drawn === html + title) return;
  Object.assign(dom, { drawn: html + title, title });
  if (html) dom.innerHTML = html;
  else dom.textContent = source;
}

function dataView(node, view) {
  const dom = node.isInline ? element("span", { className: "atom" }) : element("div", { className: "data-table" });
  dom.dataset.source = node.attrs.source;
  draw(dom, view.state);
  const update = (now) => now.type === node.type && now.attrs.source === node.attrs.source;
  return { dom, update, ignoreMutation: () => true };
}

// `wanted` is where the picker starts: `{ table: true }`, or a `source`.
export const editData = (wanted) => (state, dispatch, view) => {
  const { $from, node } = state.selection;
  const fits = wanted.table
    ? $from.depth === 1 && $from.parent.type.name === "paragraph"
    : ["paragraph", "line", "footnote"].includes($from.parent.type.name);
  if (!picker || !(fits || isData(node))) return false;
  if (dispatch) insertPicked(view, isData(node) ? { source: node.attrs.source, table: node.isBlock } : wanted);
  return true;
};

export const editSelectedData = (state, dispatch, view) =>
  isData(state.selection.node) && editData({})(state, dispatch, view);

async function insertPicked(view, wanted) {
  const { selection, doc, schema } = view.state;
  const picked = await pickData({ ...wanted, selected: doc.textBetween(selection.from, selection.to, " ") });
  if (picked) {
    previews.set(picked.source, picked);
    const { tr } = view.state;
    if (wanted.table) putTable(tr, picked.source);
    else putValue(tr, schema.nodes.datum.create({ source: picked.source }));
    view.dispatch(tr.scrollIntoView());
  }
  typeOn(view);
}

// A double click takes the space after a figure along, and that must stay.
function putValue(tr, node) {
  const { from, to } = tr.selection;
  if (from < to && tr.doc.textBetween(to - 1, to) === " ") tr.setSelection(TextSelection.create(tr.doc, from, to - 1));
  tr.replaceSelectionWith(node);
}

function putTable(tr, source) {
  const { $to, from, node } = tr.selection;
  const type = tr.doc.type.schema.nodes.data_table;
  let position = from;
  if (node?.type === type) tr.setNodeAttribute(from, "source", source);
  else {
    const isBlank = !$to.parent.content.size && !$to.parent.attrs.label;
    position = isBlank ? $to.before() : $to.after();
    tr.insert(position, type.create({ source }));
  }
  tr.setSelection(NodeSelection.create(tr.doc, position));
}

// An arrow away from a table with no paragraph on that side makes one. So does typing, which must not replace it.
function stepAside(view, { key, ctrlKey, metaKey, altKey, shiftKey }) {
  const { selection, doc, tr, schema } = view.state;
  if (selection.node?.type.name !== "data_table" || ctrlKey || metaKey || altKey) return false;
  const isTyped = key.length === 1;
  const direction = isTyped ? 1 : !shiftKey && { ArrowUp: -1, ArrowDown: 1 }[key];
  if (!direction) return false;
  const index = selection.$from.index(0);
  if (!isTyped && doc.maybeChild(index + direction)?.type.name === "paragraph") return false;
  const level = Number(doc.children.slice(0, index).some(({ attrs }) => attrs.level === 1 && /\w/.test(attrs.style)));
  const position = direction < 0 ? selection.from : selection.to;
  tr.insert(position, schema.nodes.paragraph.create({ level }, isTyped ? schema.text(key) : null));
  view.dispatch(tr.setSelection(TextSelection.create(tr.doc, position + (isTyped ? 2 : 1))).scrollIntoView());
  return true;
}

export const shownData = () =>
  new Plugin({
    props: {
      nodeViews: { datum: dataView, data_table: dataView },
      handleKeyDown: stepAside,
      handleDoubleClickOn(view, _position, node, start) {
        if (!isData(node)) return false;
        view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, start)));
        return editSelectedData(view.state, view.dispatch, view);
      },
    },
    view: () => ({
      update(view) {
        for (const dom of view.dom.querySelectorAll("[data-source]")) draw(dom, view.state);
      },
    }),
  });

// Selects a typed figure in the paragraph or row that names its record, and offers the value in its place.
export function offerValue(view, { figure, name, source }) {
  const pattern = new RegExp(`(?<![\\p{L}\\d.,])${figure.replaceAll(".", "\\.")}(?![\\p{L}\\d]|[.,]\\d)`, "u");
  let from = null;
  view.state.doc.descendants((line, start) => {
    if (line.type.name === "table") return true;
    if (line.type.name === "heading" || !line.textContent.replaceAll(/\s/g, " ").includes(name)) return false;
    line.descendants((node, offset) => {
      const found = node.isText && pattern.exec(node.text);
      if (found) from ??= start + 1 + offset + found.index;
    });
    return false;
  });
  if (from !== null)
    view.dispatch(view.state.tr.setSelection(TextSelection.create(view.state.doc, from, from + figure.length)));
  editData({ source })(view.state, view.dispatch, view);
}
