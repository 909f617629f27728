// Commands for tables, beyond those of prosemirror-tables. The first row is always the header.
import { Decoration, DecorationSet, Plugin, tables, TextSelection } from "./prosemirror.js";

export function insertTable(state, dispatch) {
  const { $to } = state.selection;
  if (tables.isInTable(state) || $to.depth !== 1 || $to.parent.type.name === "footnote") return false;
  const { table, table_row, table_cell } = state.schema.nodes;
  const blankRow = () =>
    table_row.create(
      null,
      [0, 1, 2].map(() => table_cell.createAndFill()),
    );
  const isBlank = $to.parent.type.name === "paragraph" && !$to.parent.content.size && !$to.parent.attrs.label;
  const position = isBlank ? $to.before() : $to.after();
  const tr = state.tr.insert(position, table.create(null, [blankRow(), blankRow(), blankRow()]));
  dispatch?.(tr.setSelection(TextSelection.near(tr.doc.resolve(position))).scrollIntoView());
  return true;
}

export const paragraphBeside = (direction) => (state, dispatch) => {
  if (!tables.isInTable(state)) return false;
  const { $from } = state.selection;
  const position = direction < 0 ? $from.before(1) : $from.after(1);
  const level = Number(
    state.doc.children.slice(0, $from.index(0)).some(({ attrs }) => attrs.level === 1 && /\w/.test(attrs.style)),
  );
  const tr = state.tr.insert(position, state.schema.nodes.paragraph.create({ level }));
  dispatch?.(tr.setSelection(TextSelection.create(tr.doc, position + 1)).scrollIntoView());
  return true;
};

// Tab in the last cell adds a row, as in Word.
export function nextCell(state, dispatch, view) {
  if (!tables.isInTable(state)) return false;
  if (tables.goToNextCell(1)(state, dispatch)) return true;
  return tables.addRowAfter(state, dispatch) && tables.goToNextCell(1)(view.state, dispatch);
}

// An arrow out of a table with no paragraph on that side makes one.
export const leaveTable = (direction) => (state, dispatch, view) => {
  if (!tables.isInTable(state) || !state.selection.empty || !view.endOfTextblock(direction < 0 ? "up" : "down"))
    return false;
  const { $from } = state.selection;
  const { top, bottom, map } = tables.selectedRect(state);
  const isAtEdge =
    direction < 0
      ? top === 0 && $from.index(-1) === 0
      : bottom === map.height && $from.indexAfter(-1) === $from.node(-1).childCount;
  const neighbour = state.doc.maybeChild($from.index(0) + direction);
  return isAtEdge && neighbour?.type.name !== "paragraph" && paragraphBeside(direction)(state, dispatch);
};

// With only a cursor in a cell, so that merging needs no mouse.
export const mergeWith = (axis) => (state, dispatch) => {
  if (!tables.isInTable(state)) return false;
  const $cell = tables.selectionCell(state);
  const $next = tables.nextCell($cell, axis, 1);
  if (!$next) return false;
  const selection = new tables.CellSelection($cell, $next);
  const widened = state.apply(state.tr.setSelection(selection));
  return tables.mergeCells(widened, dispatch && ((tr) => dispatch(replayed(state.tr, tr))));
};

function replayed(tr, other) {
  for (const step of other.steps) tr.step(step);
  return tr;
}

// prosemirror-tables keeps the last row and column. Deleting those means the table.
const orTable = (command) => (state, dispatch) => {
  if (!tables.isInTable(state)) return false;
  const { left, right, top, bottom, map } = tables.selectedRect(state);
  const isAll = command === tables.deleteRow ? bottom - top === map.height : right - left === map.width;
  return (isAll ? tables.deleteTable : command)(state, dispatch);
};
export const deleteRow = orTable(tables.deleteRow);
export const deleteColumn = orTable(tables.deleteColumn);

// The header is the first row, and the rows that its merged cells reach into.
export const headerRows = () =>
  new Plugin({
    props: {
      decorations({ doc }) {
        const rows = [];
        doc.forEach((node, position) => {
          let count = node.type.name === "table" ? 1 : 0;
          for (let index = 0, start = position + 1; index < Math.min(count, node.childCount); index += 1) {
            const row = node.child(index);
            count = Math.max(count, ...row.children.map((cell) => index + cell.attrs.rowspan));
            rows.push(Decoration.node(start, (start += row.nodeSize), { class: "header" }));
          }
        });
        return DecorationSet.create(doc, rows);
      },
    },
  });

// The cursor goes into the new row or column, since that is where one types next.
const andEnter = (command, areaOf) => (state, dispatch) => {
  const entering = (tr) => {
    const { tableStart, ...rect } = tables.selectedRect(state);
    const table = tr.doc.nodeAt(tableStart - 1);
    const map = tables.TableMap.get(table);
    // Not into a merged cell that has merely grown.
    const cells = map.cellsInRect(areaOf(rect, map)).filter((each) => !table.nodeAt(each).textContent);
    if (!cells.length) return dispatch(tr);
    dispatch(tr.setSelection(TextSelection.near(tr.doc.resolve(tableStart + cells[0]))).scrollIntoView());
  };
  return command(state, dispatch && entering);
};
const row = (top, { width }) => ({ top, bottom: top + 1, left: 0, right: width });
const column = (left, { height }) => ({ top: 0, bottom: height, left, right: left + 1 });
export const rowAbove = andEnter(tables.addRowBefore, ({ top }, map) => row(top, map));
export const rowBelow = andEnter(tables.addRowAfter, ({ bottom }, map) => row(bottom, map));
export const columnLeft = andEnter(tables.addColumnBefore, ({ left }, map) => column(left, map));
export const columnRight = andEnter(tables.addColumnAfter, ({ right }, map) => column(right, map));
