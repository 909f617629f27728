// Formulas are typed as LaTeX in a dialog, and drawn by the server as the circular will draw them.
import { ask, debounced, showProblem } from "./dialogs.js";
import { NodeSelection, Plugin } from "./prosemirror.js";
import { post } from "./requests.js";
import { causeOf } from "./words.js";

const drawings = new Map(); // HTML by LaTeX. Only the server's: never what a clipboard brings

// Takes the drawings out of JSON nodes from the server.
export function keepDrawings(nodes = []) {
  for (const { type, attrs, content } of nodes) {
    if (type === "formula") drawings.set(attrs.latex, attrs.html ?? drawings.get(attrs.latex));
    else keepDrawings(content);
  }
}

async function drawn(latex) {
  if (drawings.get(latex)) return { latex, html: drawings.get(latex) };
  const answer = await post(document.getElementById("formula-dialog").dataset.url, { latex });
  drawings.set(answer.latex, answer.html);
  return answer;
}

function formulaView({ attrs: { latex } }) {
  const dom = Object.assign(document.createElement("span"), { className: "atom", textContent: latex });
  if (drawings.get(latex)) dom.innerHTML = drawings.get(latex);
  else drawn(latex).then(({ html }) => (dom.innerHTML = html), () => dom.classList.add("undrawn"));
  return { dom, ignoreMutation: () => true };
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
  const answer = await ask(dialog, { accepts: draw });
  if (answer === "ok") {
    const node = view.state.schema.nodes.formula.create({ latex: formula.latex });
    view.dispatch(view.state.tr.replaceSelectionWith(node).scrollIntoView());
  }
  view.focus();
}

export const formulas = () =>
  new Plugin({
    props: {
      nodeViews: { formula: formulaView },
      handleDoubleClickOn(view, _position, node, start) {
        if (node.type.name !== "formula") return false;
        view.dispatch(view.state.tr.setSelection(NodeSelection.create(view.state.doc, start)));
        return editFormula(view.state, view.dispatch, view);
      },
    },
  });
