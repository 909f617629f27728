// What a paste left out. It stays until it is closed, also when the cursor leaves (templates/editor/pasting.html).
import { element } from "./elements.js";

const NEXT_PAGE = "pasted";
const notice = () => document.getElementById("pasted");

export const pasteWords = (name) => document.querySelector(`#paste-words [data-name="${name}"]`).textContent.trim();

export function tell(sentences, { offers = false } = {}) {
  const items = sentences.map((textContent) => element("li", { textContent }));
  notice()
    .querySelector("ul")
    .replaceChildren(...items);
  notice().querySelector(".provisions")?.toggleAttribute("hidden", !offers);
  notice().firstElementChild.classList.toggle("warning", items.length > 0);
  notice().firstElementChild.hidden = !items.length && !offers;
}

let shownFor = null;

export function showPasted(view, { answer, losses, headings }) {
  const isNew = answer !== shownFor?.answer;
  // A paste with nothing to say must not wipe away what the one before it lost.
  const hasNews = losses.length > 0 || answer.headings.length > 0;
  if (isNew ? !hasNews : notice().firstElementChild.hidden) {
    if (view === shownFor?.view) shownFor.answer = answer;
    return;
  }
  shownFor = { answer, view };
  tell(losses, { offers: headings.length > 0 && Boolean(notice().querySelector(".provisions")) });
  if (!headings.length) return;
  view.dom.dispatchEvent(new CustomEvent("editor:headings-pasted", { bubbles: true, detail: headings }));
}

export function tellOnNextPage(sentence) {
  sessionStorage.setItem(NEXT_PAGE, sentence);
}

function close() {
  const hadFocus = notice().contains(document.activeElement);
  tell([]);
  if (hadFocus && shownFor && !shownFor.view.isDestroyed) shownFor.view.focus();
}

notice()?.addEventListener("click", ({ target }) => target.closest(".close") && close());
notice()?.addEventListener("keydown", ({ key }) => key === "Escape" && close());
if (notice() && sessionStorage.getItem(NEXT_PAGE)) {
  tell([sessionStorage.getItem(NEXT_PAGE)]);
  sessionStorage.removeItem(NEXT_PAGE);
}
