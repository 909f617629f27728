// Threads within an open editor. Their marks move with what is typed, until the server says where they are.
import { Decoration, DecorationSet, Plugin, PluginKey, Selection } from "../editor/prosemirror.js";
import { typeInto } from "../editor/typed-ahead.js";
import { BORDER, FORMULA, lineOf, numbered, selected, stretches } from "./lines.js";
import { editors } from "./page.js";
import { shownLines } from "./reading.js";
import { wordsIn } from "./targets.js";

const key = new PluginKey("comments");
const LEAVES = { formula: FORMULA, datum: FORMULA, hard_break: BORDER, line: BORDER };

export const comments = () =>
  new Plugin({
    key,
    state: {
      init: () => ({ ranges: [], current: null }),
      apply(tr, { ranges, current }) {
        const moved = ranges.map((each) => ({
          ...each,
          from: tr.mapping.map(each.from, 1),
          to: tr.mapping.map(each.to, -1),
        }));
        return { ranges: moved.filter(({ from, to }) => from < to), current, ...tr.getMeta(key) };
      },
    },
    props: { decorations },
    view(view) {
      const editor = new CommentedEditor(view);
      editors.push(editor);
      return { destroy: () => editors.splice(editors.indexOf(editor), 1) };
    },
  });

function decorations(state) {
  const { ranges, current } = key.getState(state);
  const drawn = ranges.map(({ id, from, to, row, open }) => {
    const classes = ["commented", String(id) === current && "current", !open && "settled"];
    const attributes = { class: classes.filter(Boolean).join(" "), "data-thread": id };
    return row
      ? Decoration.node(from, to, attributes)
      : Decoration.inline(from, to, { ...attributes, nodeName: "mark" });
  });
  return DecorationSet.create(state.doc, drawn);
}

// As `shownLines`, but each line and piece has its position in the document.
function linesOf(doc, inHeading) {
  const entries = [];
  doc.descendants((line, position) => {
    if (line.type.name === "table") return !inHeading;
    if ((line.type.name === "heading") !== inHeading) return false;
    const pieces = line.type.name === "data_table" ? [{ at: position, text: FORMULA }] : [];
    line.descendants((node, offset) => {
      const text = node.text ?? LEAVES[node.type.name];
      if (text) pieces.push({ at: position + 1 + offset, text });
    });
    entries.push({ pieces, isRow: line.type.name === "table_row", from: position, to: position + line.nodeSize });
    return false;
  });
  return numbered(entries);
}

function between(from, to) {
  return ({ at, text }) => (from < at + text.length && at < to ? [Math.max(from - at, 0), to - at] : null);
}

class CommentedEditor {
  constructor(view) {
    this.view = view;
  }

  host = () => this.view.dom.closest("[data-record]");
  hasFocus = () => this.view.hasFocus() || Boolean(document.activeElement.closest("#editor-toolbar"));

  // Behind the words that were selected, so that the next key does not replace them.
  resume(typedAhead) {
    const { selection, tr } = this.view.state;
    this.view.dispatch(tr.setSelection(Selection.near(selection.$to, -1)));
    this.view.focus();
    typeInto(this.view, typedAhead);
  }

  // What is struck is no part of the document, so it is read from the page.
  texts() {
    const { dom } = this.view;
    return ["heading", "body"].map((name) => {
      const container = name === "body" ? dom : dom.querySelector(":scope > h2");
      const drafted = () => {
        const lines = linesOf(this.view.state.doc, name === "heading");
        return lines.map((line) => ({ ...line, element: this.view.nodeDOM(line.from) }));
      };
      const lines = (struck) => (struck ? shownLines(container, true) : drafted());
      return { host: this.host(), field: `${name}_${dom.lang}`, container, isEdited: true, lines };
    });
  }

  selection() {
    const { ranges, $anchorCell } = this.view.state.selection;
    const from = Math.min(...ranges.map((range) => range.$from.pos));
    const to = Math.max(...ranges.map((range) => range.$to.pos));
    for (const text of this.texts()) {
      const lines = text.lines(false);
      const row = $anchorCell && lines.find((line) => line.from <= from && from < line.to);
      const target = row
        ? wordsIn(text, [row], between(row.from, row.to), { row: true })
        : wordsIn(text, lines, between(from, to));
      if (target) return target;
    }
    return null;
  }

  mark(threads) {
    const known = key.getState(this.view.state).ranges;
    const ranges = [];
    for (const text of this.texts()) {
      const here = threads.filter(
        (each) => each.record === text.host.dataset.record && each.fields.includes(text.field),
      );
      const lines = here.length ? text.lines(false) : [];
      for (const thread of here.filter((each) => each.parts.length && !each.struck)) {
        // If its line has been typed in since, the server's place is older than the one known here.
        const range = rangeOf(thread, lines) ?? known.find(({ id }) => id === thread.id);
        if (range) ranges.push({ ...range, open: thread.open });
      }
    }
    this.#set({ ranges });
  }

  highlight(current) {
    this.#set({ current: current ?? null });
  }

  partsOf(id) {
    const range = key.getState(this.view.state).ranges.find((each) => each.id === id);
    if (!range) return null;
    const lines = linesOf(this.view.state.doc, range.from < this.view.state.doc.firstChild.nodeSize);
    return selected(lines, between(range.from, range.to)).parts;
  }

  #set(values) {
    const state = key.getState(this.view.state);
    if (JSON.stringify({ ...state, ...values }) === JSON.stringify(state)) return;
    this.view.dispatch(this.view.state.tr.setMeta(key, values));
  }
}

function rangeOf({ id, parts, row }, lines) {
  const found = parts.map((part) => lineOf(lines, part));
  if (found.includes(undefined)) return null;
  if (row) return { id, from: found[0].from, to: found[0].to, row };
  const [first, last] = [stretches(found[0], parts[0])[0], stretches(found.at(-1), parts.at(-1)).at(-1)];
  return { id, from: first.piece.at + first.from, to: last.piece.at + last.to, row: false };
}
