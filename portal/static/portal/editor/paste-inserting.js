// Puts the portal's reading of the clipboard into a heading, a paragraph, a footnote or a table.
import { rankPasted } from "./cover-headings.js";
import { keepDrawings } from "./formulas.js";
import { joinLists, keepLabels } from "./paste-lists.js";
import { relabelled } from "./paste-notes.js";
import { pasteWords } from "./paste-notice.js";
import { EditorState, Fragment, Selection, Slice, tables, TextSelection } from "./prosemirror.js";

const nodesOf = (tr, json) => json.map((each) => tr.doc.type.schema.nodeFromJSON(each));

// Gives where the paste ends, the `offer` of its headings, and what to tell. The cursor follows unless it has gone on.
export function insertPasted(tr, place, answer) {
  const losses = [...answer.losses];
  if (!answer.heading && !answer.phrase.length && !answer.blocks.length) return { losses };
  const follows = tr.selection.empty && tr.selection.from === place.to;
  const chosen = TextSelection.between(tr.doc.resolve(place.from), tr.doc.resolve(place.to));
  const marks = answer.isPlain ? chosen.$from.marks() : [];
  tr.delete(chosen.from, chosen.to);
  const $at = Selection.near(tr.doc.resolve(tr.mapping.map(chosen.from, -1))).$from;
  const pasted = relabelled(tr.doc, structuredClone(answer));
  keepDrawings([...pasted.phrase, ...pasted.blocks, ...pasted.notes]);
  const { parent } = $at;
  let placed;
  if (parent.type.name === "heading") placed = intoHeading(tr, $at, pasted);
  else if (parent.type.name === "line" && pasted.blocks[0]?.type === "table") placed = intoCells(tr, $at, pasted);
  else if (parent.type.name !== "paragraph" || isPhrase($at, pasted)) placed = intoLine(tr, $at, pasted, marks);
  else placed = intoText(tr, $at, pasted, place.atEnd);
  tr.insert(tr.doc.content.size, nodesOf(tr, pasted.notes));
  if (follows) tr.setSelection(Selection.near(tr.doc.resolve(placed.end), -1));
  if (placed.isRenumbered && answer.may_cite_its_items) losses.push(pasteWords("renumbered"));
  return { end: placed.end, offer: placed.offer, losses };
}

// Within a sentence, a leading "(a)" is one of its words.
function isPhrase({ parent }, { phrase, blocks }) {
  return !blocks.length || (blocks.length === 1 && phrase.length > 0 && parent.content.size > 0);
}

// The lines of a phrase, or of paragraphs whose place has turned out to hold none.
function linesOf({ heading, phrase, blocks }) {
  const lines = heading ? [[{ type: "text", text: heading }]] : [];
  if (phrase.length) {
    lines.push([]);
    for (const node of phrase) {
      if (node.type === "hard_break") lines.push([]);
      else lines.at(-1).push(node);
    }
    return lines;
  }
  const collect = ({ type, attrs, content = [] }) => {
    if (type.startsWith("table")) content.forEach(collect);
    else lines.push(attrs?.label ? [{ type: "text", text: `${attrs.label} ` }, ...content] : content);
  };
  blocks.forEach(collect);
  return lines;
}

function intoLine(tr, $at, pasted, marks) {
  const { line, hard_break } = tr.doc.type.schema.nodes;
  const lines = linesOf(pasted).map((json) =>
    nodesOf(tr, json).map((node) => (marks.length ? node.mark(marks) : node)),
  );
  const broken = lines.flatMap((content) => [hard_break.create(), ...content]).slice(1);
  const ofCell = lines.map((content) => line.create(null, content));
  const slice =
    $at.parent.type === line ? new Slice(Fragment.from(ofCell), 1, 1) : new Slice(Fragment.from(broken), 0, 0);
  tr.replace($at.pos, $at.pos, slice);
  return { end: $at.pos + slice.size };
}

// The first line is the heading's. The others begin the text.
function intoHeading(tr, $at, pasted) {
  const heading = pasted.heading || (pasted.isPlain ? pasted.phrase[0].text : "");
  const blocks = pasted.isPlain ? pasted.blocks.slice(1) : pasted.blocks;
  tr.insertText(heading, $at.pos);
  if (!blocks.length) return { end: $at.pos + heading.length };
  const start = tr.doc.firstChild.nodeSize;
  const first = tr.doc.child(1);
  if (first.type.name !== "paragraph" || first.content.size)
    tr.insert(start, tr.doc.type.schema.nodes.paragraph.create());
  return intoText(tr, tr.doc.resolve(start + 1), { ...pasted, blocks }, true);
}

// From the cursor's cell to the right and down. The table grows if it must.
function intoCells(tr, $at, { blocks }) {
  const state = EditorState.create({ doc: tr.doc, selection: new TextSelection($at) });
  let end = $at.pos;
  const dispatch = ({ steps, selection }) => {
    for (const step of steps) tr.step(step);
    end = Math.max(...selection.ranges.map(({ $to }) => $to.pos - 1));
  };
  tables.handlePaste({ state, dispatch }, null, new Slice(Fragment.from(nodesOf(tr, blocks)), 0, 0));
  return { end };
}

// As in Word, the first paragraph goes on with the words before the cursor, and the last with those after it.
function intoText(tr, $at, { blocks, headings }, atEnd) {
  const { parent, parentOffset } = $at;
  const { isOwnList, isRenumbered } = joinLists($at, blocks.slice(0, headings[0]?.index ?? blocks.length));
  const nodes = nodesOf(tr, blocks);
  const { paragraph } = tr.doc.type.schema.nodes;
  const merges = nodes[0].type === paragraph && !nodes[0].attrs.label && headings[0]?.index !== 0;
  const staysWhole = !parentOffset && !atEnd && (!merges || headings.length > 0);
  const keepsEmptyItem = !parentOffset && !merges && !nodes[0].attrs.label && Boolean(parent.attrs.label);
  const isOpenAtStart = !staysWhole && (parentOffset > 0 || merges || keepsEmptyItem);
  const before = isOpenAtStart && !merges ? [paragraph.create()] : [];
  const needsOwnEnd = !staysWhole && (nodes.at(-1).type !== paragraph || (headings.length > 0 && !atEnd));
  const after = needsOwnEnd ? [paragraph.create({ level: parent.attrs.level })] : [];
  if (!isOpenAtStart && !staysWhole && nodes[0].type === paragraph) {
    nodes[0] = paragraph.create({ ...nodes[0].attrs, id: parent.attrs.id }, nodes[0].content);
  }
  const slice = new Slice(Fragment.from([...before, ...nodes, ...after]), Number(isOpenAtStart), Number(!staysWhole));
  const from = isOpenAtStart ? $at.pos : $at.before();
  tr.replace(from, staysWhole ? from : $at.pos, slice);
  const end = from + slice.size;
  const first = $at.index(0) + before.length;
  const positions = [0];
  for (const node of tr.doc.children) positions.push(positions.at(-1) + node.nodeSize);
  const takesItsLabel = !isOpenAtStart && !staysWhole && parent.attrs.label;
  if (isOwnList && !takesItsLabel) keepLabelsFrom(tr, first, positions);
  else if (headings.length) keepLabelsFrom(tr, first + headings[0].index, positions);
  const found = headings.map((heading) => ({ ...heading, position: positions[first + heading.index] + 1 }));
  if (paragraph.spec.attrs.rank) rankPasted(tr, found);
  return { end, isRenumbered, offer: found.length ? { headings: found, end: positions[first + nodes.length] } : null };
}

// A list of its own, and text that is to become provisions, renumber neither themselves nor what follows.
function keepLabelsFrom(tr, first, positions) {
  const following = tr.doc.children.slice(first).map(({ type, attrs }) => ({ type: type.name, attrs: { ...attrs } }));
  keepLabels(tr.doc, positions[first], following);
  following.forEach(({ attrs }, index) => {
    if (!attrs.label) return;
    for (const name of ["series", "start", "restarts"])
      tr.setNodeAttribute(positions[first + index], name, attrs[name]);
  });
}
