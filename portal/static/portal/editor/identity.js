// Each paragraph, footnote and row keeps an id while it is edited. So the server knows what moved.
import { Plugin } from "./prosemirror.js";

const PREFIX = Math.random().toString(36).slice(2, 7); // a paragraph may be pasted from another tab
let count = 0;

export const newId = () => `${PREFIX}${(count += 1).toString(36)}`;

// Calls `visit(node, position)` for each node that is one line of rule text.
export function eachLine(doc, visit) {
  doc.forEach((node, position) => {
    if (node.type.name === "table") node.forEach((row, offset) => visit(row, position + 1 + offset));
    else if ("id" in node.attrs) visit(node, position);
  });
}

export const identity = () =>
  new Plugin({
    appendTransaction(transactions, before, state) {
      if (!transactions.some((each) => each.docChanged)) return null;
      const places = new Map();
      eachLine(state.doc, (node, position) =>
        places.set(node.attrs.id, [...(places.get(node.attrs.id) ?? []), position]),
      );
      const { tr } = state;
      for (const [id, positions] of places) {
        if (id !== null && positions.length === 1) continue;
        const original = id === null ? null : originalAmong(positions, id, before.doc, transactions);
        for (const position of positions) if (position !== original) tr.setNodeAttribute(position, "id", newId());
      }
      return tr.docChanged ? tr : null;
    },
  });

// Of a paragraph and its pasted copy, the one that was there before keeps the id.
function originalAmong(positions, id, doc, transactions) {
  let place = null;
  eachLine(doc, (node, position) => node.attrs.id === id && (place = position));
  for (const each of transactions) place = place === null ? null : each.mapping.map(place);
  return positions.includes(place) ? place : positions[0];
}
