// Pasted footnotes get labels that the text does not have yet.

export function footnotesIn(blocks) {
  return new Map(blocks.filter(({ type }) => type.name === "footnote").map((node) => [node.attrs.label, node]));
}

// Calls `visit(node)` for each footnote mark among JSON nodes.
export function eachMark(nodes, visit) {
  for (const node of nodes) {
    if (node.type === "note") visit(node);
    else eachMark(node.content ?? [], visit);
  }
}

// Alters `pasted`, which has JSON nodes as the portal's answer has.
export function relabelled(doc, pasted) {
  const labels = new Map();
  let last = 0;
  doc.descendants(({ type, attrs }) => {
    if (["note", "footnote"].includes(type.name)) last = Math.max(last, Number(attrs.label) || 0);
  });
  for (const { attrs } of pasted.notes) {
    labels.set(attrs.label, String((last += 1)));
    attrs.label = String(last);
  }
  eachMark([...pasted.phrase, ...pasted.blocks, ...pasted.notes], ({ attrs }) => {
    attrs.label = labels.get(attrs.label) ?? attrs.label;
  });
  return pasted;
}
