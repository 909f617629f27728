// What a text may hold. amendments/editor/document.py reads and writes the same.
import { DOMSerializer, Schema, tables } from "./prosemirror.js";

const withDefaults = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { default: value }]));

// `id` follows a line of the text through editing. `line` is where the server had it.
const IDENTITY = { id: null, line: null };
export const UNLABELLED = { label: "", style: "", value: 0, suffix: "", series: 0, start: 0, restarts: false };
export const ADDRESS = /^(https?:\/\/|mailto:)[^\s{}|]{1,2000}$/i;

// Attributes travel on the clipboard as they are, for a copy within the portal.
const carried = (node) => ({ "data-attrs": JSON.stringify(node.attrs) });
const fromCarried = (element) => JSON.parse(element.dataset.attrs);

function paragraphClass({ attrs }) {
  if (attrs.rank) return `level-0 cover-heading rank-${attrs.rank}`;
  return `level-${attrs.level}${attrs.label ? " labelled" : ""}`;
}

const tableNodes = tables.tableNodes({ tableGroup: "block", cellContent: "line+", cellAttributes: {} });

const nodes = {
  paragraph: {
    group: "block",
    content: "inline*",
    attrs: withDefaults({ ...IDENTITY, level: 0, ...UNLABELLED }),
    parseDOM: [
      { tag: "p[data-attrs]:not(.footnote)", getAttrs: fromCarried },
      { tag: "span.label", ignore: true },
      { tag: "p", priority: 10 },
    ],
    toDOM: (node) => ["p", { class: paragraphClass(node) }, 0],
  },
  footnote: {
    group: "block",
    content: "inline*",
    defining: true,
    attrs: withDefaults({ ...IDENTITY, label: "1" }),
    parseDOM: [{ tag: "p.footnote[data-attrs]", getAttrs: fromCarried }],
    toDOM: () => ["p", { class: "level-0 footnote labelled" }, 0],
  },
  heading: { content: "text*", marks: "", isolating: true, toDOM: () => ["h2", 0] },
  line: { content: "inline*", parseDOM: [{ tag: "p", context: "table_cell/", priority: 60 }], toDOM: () => ["p", 0] },
  table: { ...tableNodes.table, toDOM: () => ["table", { class: "inline" }, ["tbody", 0]] },
  table_row: { ...tableNodes.table_row, attrs: withDefaults(IDENTITY) },
  table_cell: tableNodes.table_cell,
  table_header: { ...tableNodes.table_header, parseDOM: [] },
  text: { group: "inline" },
  hard_break: {
    group: "inline",
    inline: true,
    selectable: false,
    leafText: () => "\n",
    parseDOM: [{ tag: "br" }],
    toDOM: () => ["br"],
  },
  note: {
    group: "inline",
    inline: true,
    atom: true,
    attrs: withDefaults({ label: "1" }),
    leafText: (node) => `[${node.attrs.label}]`,
    parseDOM: [{ tag: "sup[data-note]", priority: 60, getAttrs: (element) => ({ label: element.dataset.note }) }],
    toDOM: ({ attrs }) => ["sup", { "data-note": attrs.label }, attrs.label],
  },
  formula: {
    group: "inline",
    inline: true,
    atom: true,
    attrs: withDefaults({ latex: "" }),
    leafText: (node) => node.attrs.latex,
    parseDOM: [{ tag: "span[data-latex]", getAttrs: (element) => ({ latex: element.dataset.latex }) }],
    toDOM: ({ attrs }) => ["span", { "data-latex": attrs.latex }, attrs.latex],
  },
  // `source` says what is shown, in words that only the server reads.
  datum: {
    group: "inline",
    inline: true,
    atom: true,
    attrs: withDefaults({ source: "" }),
    leafText: () => "[…]",
    parseDOM: [{ tag: "span[data-source]", getAttrs: (element) => ({ source: element.dataset.source }) }],
    toDOM: ({ attrs }) => ["span", { "data-source": attrs.source }, attrs.source],
  },
  data_table: {
    group: "block",
    atom: true,
    attrs: withDefaults({ ...IDENTITY, source: "" }),
    leafText: () => "[…]",
    parseDOM: [{ tag: "p[data-source]", priority: 70, getAttrs: (element) => ({ source: element.dataset.source }) }],
    toDOM: ({ attrs }) => ["p", { "data-source": attrs.source }, attrs.source],
  },
};

const marks = {
  link: {
    attrs: { href: {} },
    inclusive: false,
    parseDOM: [
      { tag: "a[href]", getAttrs: (a) => ADDRESS.test(a.getAttribute("href")) && { href: a.getAttribute("href") } },
    ],
    toDOM: ({ attrs }) => ["a", { class: "link", href: attrs.href, title: attrs.href, rel: "noopener" }, 0],
  },
  bold: { parseDOM: [{ tag: "strong" }, { tag: "b" }], toDOM: () => ["strong", 0] },
  italic: { parseDOM: [{ tag: "i" }, { tag: "em" }], toDOM: () => ["i", 0] },
  super: { excludes: "super sub", parseDOM: [{ tag: "sup" }], toDOM: () => ["sup", { class: "raised" }, 0] },
  sub: { excludes: "super sub", parseDOM: [{ tag: "sub" }], toDOM: () => ["sub", 0] },
};

export const provisionSchema = new Schema({ nodes: { doc: { content: "heading block+" }, ...nodes }, marks });
// For rule text in an ordinary form, and for a cover, whose paragraphs may be headings.
export const fieldSchema = new Schema({ nodes: { doc: { content: "block+" }, ...nodes }, marks });
const ranked = { ...nodes.paragraph, attrs: { ...nodes.paragraph.attrs, rank: { default: 0 } } };
export const coverSchema = new Schema({ nodes: { doc: { content: "block+" }, ...nodes, paragraph: ranked }, marks });

// A label is no part of its paragraph's text, but a copy must have it.
export function clipboardProps(schema) {
  const labelled = (node, attributes) => {
    const label = node.attrs.label ? [["span", { class: "label" }, `${node.attrs.label} `]] : [];
    return ["p", { ...attributes, ...carried(node) }, ...label, ["span", 0]];
  };
  const serializers = {
    ...DOMSerializer.nodesFromSchema(schema),
    paragraph: (node) => labelled(node, {}),
    footnote: (node) => labelled(node, { class: "footnote" }),
  };
  return {
    clipboardSerializer: new DOMSerializer(serializers, DOMSerializer.marksFromSchema(schema)),
    clipboardTextSerializer: plainText,
  };
}

export function plainText({ content, openStart = 0 }) {
  const lines = [];
  content.forEach((node, _offset, index) => {
    if (node.type.name === "table") lines.push(plainText(node));
    else if (node.type.name === "table_row") lines.push(node.children.map(wordsOf).join("\t"));
    else if (node.attrs.label && node.isBlock && (index || !openStart || content.childCount > 1)) {
      lines.push(`${node.attrs.label} ${wordsOf(node)}`);
    } else lines.push(wordsOf(node));
  });
  return lines.join(content.firstChild?.isInline ? "" : "\n");
}

const wordsOf = (node) => (node.isLeaf ? node.textContent : node.textBetween(0, node.content.size, " "));
