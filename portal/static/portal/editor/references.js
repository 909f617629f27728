// The picker for references. The server words each one as this document cites, in the text's language.
import { element } from "./elements.js";
import { ask, debounced, showProblem } from "./dialogs.js";
import { get } from "./requests.js";
import { holdingKeys, typeOn } from "./typed-ahead.js";
import { causeOf, words } from "./words.js";

const dialog = document.getElementById("reference-dialog");

export function insertReference(state, dispatch, view) {
  if (!dialog || !state.selection.$from.parent.isTextblock) return false;
  if (dispatch) pick(view);
  return true;
}

function optionFor(choice, index) {
  const option = element("li", { id: `reference-${index}`, role: "option" });
  option.className = `depth-${Math.min(choice.depth, 3)}`;
  option.dataset.words = choice.words;
  const title = choice.document ? `${choice.document}: ${choice.title}` : choice.title;
  option.append(element("span", { textContent: title }));
  option.append(element("small", { textContent: choice.words }));
  return option;
}

async function pick(view) {
  const [field, list] = [dialog.querySelector("input"), dialog.querySelector("ul")];
  const { citableUrl, language } = document.getElementById("draft").dataset;
  const url = citableUrl.replace("KEY", view.dom.closest("section").dataset.key);
  const chosen = () => list.querySelector('[aria-selected="true"]');
  let listedFor = null;

  function choose(option) {
    for (const each of list.children) each.ariaSelected = each === option;
    field.setAttribute("aria-activedescendant", option?.id ?? "");
    option?.scrollIntoView({ block: "nearest" });
  }

  async function search() {
    const q = field.value;
    if (q === listedFor) return;
    const answer = await get(`${url}?${new URLSearchParams({ language, q })}`).catch((error) => error);
    if (q !== field.value || q === listedFor) return;
    listedFor = answer.choices ? q : null;
    list.replaceChildren(...(answer.choices ?? []).map(optionFor));
    choose(list.firstElementChild);
    if (answer.choices) showProblem(dialog, chosen() ? "" : words("no-choices"));
    else showProblem(dialog, causeOf(answer));
  }

  field.value = "";
  list.replaceChildren();
  field.oninput = debounced(search, 120);
  field.onkeydown = async (event) => {
    const neighbour = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    if (!neighbour) return;
    event.preventDefault();
    await search();
    choose(chosen()?.[neighbour] ?? chosen());
  };
  list.onclick = ({ target }) => {
    if (!target.closest("li")) return;
    choose(target.closest("li"));
    field.form.requestSubmit();
  };
  // Its own paragraphs are listed as they were last saved.
  const saving = [];
  view.dom.dispatchEvent(new CustomEvent("editor:save", { detail: saving }));
  Promise.all(saving).then(search);
  // Enter straight after typing waits for the list that belongs to what was typed.
  const isChosen = () => search().then(() => chosen() !== null);
  const answer = await ask(dialog, { accepts: holdingKeys(dialog, isChosen) });
  if (answer === "ok") view.dispatch(view.state.tr.insertText(chosen().dataset.words).scrollIntoView());
  typeOn(view);
}
