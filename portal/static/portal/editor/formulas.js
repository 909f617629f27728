// Formulas are typed as LaTeX in a dialog, and drawn by the server as the circular will draw them.
import { element } from "./elements.js";
import { ask, debounced, showProblem } from "./dialogs.js";
import { Decoration, DecorationSet, NodeSelection, Plugin } from "./prosemirror.js";
import { post } from "./requests.js";
import { holdingKeys, typeOn } from "./typed-ahead.js";
import { causeOf } from "./words.js";

const drawings = new Map(); // only the server's HTML, never what a clipboard brings
const nameOf = (latex, display) => `${Boolean(display)} ${latex}`;

// Takes the drawings out of JSON nodes from the server.
export function keepDrawings(nodes = []) {
  for (const { type, attrs, content } of nodes) {
    if (type !== "formula") keepDrawings(content);
    else if (attrs.html) drawings.set(nameOf(attrs.latex, attrs.display), attrs.html);
  }
}

async function drawn(latex, display = false) {
  if (drawings.has(nameOf(latex, display))) return { latex, html: drawings.get(nameOf(latex, display)) };
  const answer = await post(document.getElementById("formula-dialog").dataset.url, { latex, display });
  drawings.set(nameOf(answer.latex, display), answer.html);
  return answer;
}

// A formula that has a paragraph to itself is drawn larger.
function displayed(doc) {
  const found = [];
  doc.forEach((block, start) => {
    const isFiller = (node) => !node.isText || /^[ .,;]*$/.test(node.text);
    if (block.type.name !== "paragraph" || !block.children.every(isFiller)) return;
    block.forEach((node, offset) => {
      if (node.type.name === "formula")
        found.push(Decoration.node(start + 1 + offset, start + 2 + offset, {}, { display: true }));
    });
  });
  return DecorationSet.create(doc, found);
}

const isDisplayed = (decorations) => decorations.some(({ spec }) => spec.display);

function formulaView({ attrs: { latex } }, _view, _position, decorations) {
  const display = isDisplayed(decorations);
  const dom = element("span", { className: "atom", textContent: latex });
  const atHand = drawings.get(nameOf(latex, display)) ?? drawings.get(nameOf(latex, !display));
  if (atHand) dom.innerHTML = atHand;
  if (!drawings.has(nameOf(latex, display))) {
    drawn(latex, display).then(
      ({ html }) => (dom.innerHTML = html),
      () => atHand || dom.classList.add("undrawn"),
    );
  }
  const update = (node, now) => node.attrs.latex === latex && isDisplayed(now) === display;
  return { dom, update, ignoreMutation: () => true };
}

export function editFormula(state, dispatch, view) {
  if (!["paragraph", "line", "footnote"].includes(state.selection.$from.parent.type.name)) return false;
  if (dispatch) askForFormula(view);
  return true;
}

export const editSelectedFormula = (state, dispatch, view) =>
  state.selection.node?.type.name === "formula" && editFormula(state, dispatch, view);

async function askForFormula(view) {
  const dialog = document.getElementById("formula-dialog");
  const [field, preview] = [dialog.querySelector("textarea"), dialog.querySelector(".preview")];
  const { selection, doc } = view.state;
  let formula = null;
  const draw = async () => {
    const typed = field.value;
    const outcome = await drawn(typed).catch((error) => error);
    if (typed !== field.value) return false;
    formula = outcome instanceof Error ? null : outcome;
    showProblem(dialog, formula ? "" : causeOf(outcome));
    if (formula) preview.innerHTML = formula.html;
    preview.classList.toggle("outdated", !formula);
    return Boolean(formula);
  };
  field.value = doc.textBetween(selection.from, selection.to, " ");
  field.oninput = debounced(draw, 200);
  field.onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    field.form.requestSubmit();
  };
  for (const button of dialog.querySelectorAll("[data-latex]")) {
    button.onclick = () => {
      field.setRangeText(button.dataset.latex, field.selectionStart, field.selectionEnd, "end");
      field.focus();
      draw();
    };
  }
  preview.replaceChildren();
  if (field.value) draw();
  const answer = await ask(dialog, { accepts: holdingKeys(dialog, draw) });
  if (answer === "ok") {
    const node = view.state.schema.nodes.formula.create({ latex: formula.latex });
    view.dispatch(view.state.tr.replaceSelectionWith(node).scrollIntoView());
  }
  typeOn(view);
}

export const formulas = () =>
  new Plugin({
    props: {
      decorations: ({ doc }) => displayed(doc),
      nodeViews: { formula: formulaView },
      handleDoubleClickOn(view, _position, node, start) {
        if (node.type.name !== "formula") return false;
        view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, start)));
        return editFormula(view.state, view.dispatch, view);
      },
    },
  });
