// A provision's heading in the editor: its number before it, and hints where nothing is written yet.
import { Decoration, DecorationSet, Plugin, Selection } from "./prosemirror.js";
import { words } from "./words.js";

// `numberOf()` gives the element that holds the number, or null where it stands beside a text without a heading.
export const heading = (numberOf) =>
  new Plugin({
    props: {
      attributes: ({ doc }) => (doc.childCount === 2 && doc.content.size === 4 ? { class: "unwritten" } : {}),
      decorations({ doc, selection }) {
        const [title, first] = doc.children;
        const number = numberOf();
        const found = [];
        if (number) found.push(Decoration.widget(1, () => number.cloneNode(true), { key: number.innerHTML, side: -2 }));
        if (!title.content.size) {
          const isFolded = !number && selection.from > 1;
          found.push(Decoration.node(0, 2, { class: isFolded ? "folded" : "blank", "data-hint": words("heading") }));
        }
        if (doc.childCount === 2 && !first.content.size && !first.attrs.label) {
          found.push(Decoration.node(title.nodeSize, doc.content.size, { class: "blank", "data-hint": words("text") }));
        }
        return DecorationSet.create(doc, found);
      },
      // A folded heading cannot be seen, so the browser's own arrow would not find it.
      handleKeyDown(view, { key }) {
        const { doc, selection, tr } = view.state;
        const isBelowIt = selection.$head.depth === 1 && selection.$head.index(0) === 1 && !doc.firstChild.content.size;
        if (key !== "ArrowUp" || !isBelowIt || !view.endOfTextblock("up")) return false;
        view.dispatch(tr.setSelection(Selection.atStart(doc)));
        return true;
      },
    },
  });
