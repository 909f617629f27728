// The dialog with a provision's earlier versions.
import { showProblem } from "../editor/dialogs.js";
import { flush, refreshQuietly, say, urlFor, sendEdit } from "../editor/page.js";
import { get, Refused } from "../editor/requests.js";
import { causeOf } from "../editor/words.js";
import { chosenKey, oneAtATime, returnTo } from "./editing.js";

const dialog = document.getElementById("history-dialog");
const [list, said] = ["[data-versions]", "[data-said]"].map((part) => dialog.querySelector(part));
let shown = null; // the provision's key and address, and its fingerprint when the list was made

async function load(key, page = 1) {
  const url = urlFor(dialog.dataset.url, key);
  const { title, seen, html } = await get(`${url}?page=${page}`);
  shown = { key, url, seen };
  dialog.querySelector("[data-title]").textContent = title;
  list.innerHTML = html;
  list.scrollTop = 0;
  if (dialog.open) list.focus();
}

async function show() {
  const key = chosenKey();
  if (!key) return;
  try {
    await flush();
    await load(key);
  } catch (error) {
    return say(causeOf(error), { failed: true });
  }
  showProblem(dialog, "");
  said.hidden = true;
  dialog.showModal();
}

async function restore({ target, submitter }) {
  const { key, url, seen } = shown;
  const { version, overriding, languages } = Object.fromEntries(new FormData(target, submitter));
  showProblem(dialog, "");
  try {
    const answer = await sendEdit(url, { version, overriding, languages, seen });
    if (!answer) return;
    await refreshQuietly();
    say(answer.said);
    if (!answer.has_more_to_say) return dialog.close();
    Object.assign(said, { hidden: false, textContent: answer.said });
    await load(key);
  } catch (error) {
    if (error instanceof Refused) await load(key).catch(() => {});
    showProblem(dialog, causeOf(error));
  }
}

document.getElementById("show-history").addEventListener("click", oneAtATime(show));
dialog.addEventListener("submit", oneAtATime(restore));
dialog.addEventListener("close", () => returnTo(shown.key));
dialog.addEventListener("click", ({ target }) => {
  if (target.matches("[data-close]")) dialog.close();
  if (target.dataset.page) load(shown.key, target.dataset.page).catch((error) => showProblem(dialog, causeOf(error)));
});
