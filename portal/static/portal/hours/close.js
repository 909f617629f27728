// The dialog that moves one group's or product's close.
import { ask, showProblem } from "../editor/dialogs.js";
import { get } from "../editor/requests.js";
import { catchUp, enqueue, send, settled } from "../grid/queue.js";
import { words } from "../grid/status.js";
import { noteStep, sayOutcome } from "../grid/steps.js";
import { body, current } from "../grid/table.js";
import { addButtons, namedIn } from "./codes.js";

const dialog = document.getElementById("close-dialog");
const [opener, holder, time, now] = ["move-close", "close-of", "close-time", "close-now"].map((id) =>
  document.getElementById(id),
);
let seen = null; // resolves with the fingerprint of the hours that the dialog shows

const url = () => dialog.dataset.url.replace("groups/KEY", holder.value.split("/").map(encodeURIComponent).join("/"));

async function showHours() {
  const asked = holder.value;
  now.textContent = time.placeholder = "";
  try {
    await settled();
    const answer = await get(url());
    if (asked === holder.value) [now.textContent, time.placeholder] = [answer.now, answer.close];
    return answer.seen;
  } catch (error) {
    showProblem(dialog, error.message || words("unreachable"));
    return null;
  }
}

async function save() {
  const content = { close: time.value, seen: (await seen) ?? (await showHours()) };
  if (!content.seen) return false;
  return enqueue(async () => {
    const answer = await send(url(), content);
    if (answer.refused) {
      sayOutcome();
      showProblem(dialog, answer.refused.join(" "));
      seen = null; // whoever tries again has been told
      time.select();
      return false;
    }
    noteStep({ receipt: answer.receipt });
    sayOutcome(...answer.said, await catchUp());
    return true;
  });
}

let saving = null;
const saveOnce = () => (saving ??= save().finally(() => (saving = null)));

async function open(path) {
  const named = [...body.rows].flatMap(namedIn);
  if (path && !named.some((each) => each.path === path)) named.push({ path, code: path.split(/[/:]/).at(-1) });
  named.sort((one, other) => one.code.localeCompare(other.code));
  holder.replaceChildren(...named.map((each) => new Option(each.code, each.path, false, each.path === path)));
  time.value = "";
  const asking = ask(dialog, { accepts: saveOnce });
  seen = showHours();
  await asking;
}

function renew() {
  addButtons();
  opener.hidden = ![...body.rows].some((row) => namedIn(row).length);
}

holder.addEventListener("change", () => {
  showProblem(dialog, "");
  seen = showHours();
});
opener.addEventListener("click", () => open(current() && namedIn(current().parentElement)[0]?.path));
body.addEventListener("click", ({ target }) => target.matches(".close-of") && open(target.dataset.path));
new MutationObserver(renew).observe(body, { childList: true, subtree: true });
renew();

// A group's or product's own page leads here.
const wanted = /^#close=((?:groups|products)\/[\w.:-]+)$/.exec(location.hash)?.[1];
if (wanted) {
  history.replaceState(history.state, "", location.pathname + location.search);
  open(wanted);
}
