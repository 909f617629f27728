// Shows an amendment's threads beside its text, and keeps them there as either changes.
import { cardOf } from "./cards.js";
import { asThread, draft } from "./composer.js";
import { addOpeners } from "./inviting.js";
import { arrange, bringNear } from "./margin.js";
import { isEdited, mark, marksOf } from "./marking.js";
import { all, bar, editors, onShortcut, settings } from "./page.js";
import { events, load, threads } from "./threads.js";

const showResolved = bar.querySelector("[data-show-resolved]");
const next = bar.querySelector("[data-next]");
// A thread that is resolved while the page is open stays in view, so that it can be reopened.
const seenOpen = new Set();
let current = null;

const idOf = (card) => card.id.replace("comment-", "");

function draw() {
  for (const thread of threads) if (thread.open) seenOpen.add(thread.id);
  const isShown = ({ id }) => showResolved.checked || seenOpen.has(id) || location.hash === `#comment-${id}`;
  const entries = threads.filter(isShown).map((thread) => [thread, cardOf(thread)]);
  if (draft?.target) entries.push([asThread(draft), draft.card]);
  addOpeners();
  mark(entries.map(([thread]) => thread));
  arrange(entries);
  const resolved = threads.filter((thread) => !thread.open).length;
  showResolved.parentElement.hidden = !resolved;
  showResolved.nextElementSibling.textContent = `(${resolved})`;
  next.hidden = resolved === threads.length;
  highlight(current);
}

function highlight(id) {
  current = id;
  for (const element of all(".thread.current:not(.composer), .commented.current")) {
    if (!isEdited(element)) element.classList.remove("current");
  }
  for (const element of [document.getElementById(`comment-${id}`), ...marksOf(id)]) {
    if (element && !isEdited(element)) element.classList.add("current");
  }
  for (const editor of editors) editor.highlight(id);
}

// By the point, since a click may have opened an editor in the place of what it hit.
function showThreadAt(left, top) {
  const hit = document.elementFromPoint(left, top);
  if (!hit || draft || hit.closest(".thread, #comments")) return;
  const id = hit.closest("[data-thread]")?.dataset.thread.split(" ")[0] ?? null;
  if (id === null && current === null) return;
  highlight(id);
  bringNear(document.getElementById(`comment-${id}`));
}

function goTo(card) {
  if (!card) return;
  card.closest("details")?.setAttribute("open", "");
  bringNear(null);
  const [words] = marksOf(idOf(card));
  (words?.checkVisibility() ? words : card).scrollIntoView({ block: "center" });
  bringNear(card);
  card.focus();
}

function goToNext() {
  const cards = all(".thread:not(.resolved, .composer)");
  goTo(cards[(cards.findIndex((card) => card.id === `comment-${current}`) + 1) % cards.length]);
}

async function reload() {
  const status = bar.querySelector(".comments-bar .problem");
  try {
    await load();
    status.textContent = "";
    for (const list of all("[data-without-script]")) list.hidden = true;
  } catch {
    status.textContent = settings.notLoaded;
  }
}

function goToNamed() {
  if (!location.hash.startsWith("#comment-")) return;
  draw();
  goTo(document.getElementById(location.hash.slice(1)));
}

// Text that nobody has commented on is saved without asking for the threads again.
function textChanged({ detail }) {
  draw();
  if (threads.some((thread) => !detail?.key || thread.record === `provision:${detail.key}`)) reload();
}

events.addEventListener("changed", draw);
showResolved.addEventListener("change", draw);
for (const name of ["input", "change"]) bar.addEventListener(name, (event) => event.stopPropagation());
next.addEventListener("click", goToNext);
document.addEventListener("focusin", ({ target }) => {
  const card = target.closest(".thread[id]");
  if (card) highlight(idOf(card));
});
document.addEventListener("mouseup", ({ clientX, clientY }) =>
  requestAnimationFrame(() => showThreadAt(clientX, clientY)),
);
// Typing in the text sends a floating card back, since it may cover the cursor.
document.addEventListener("beforeinput", ({ target }) => {
  if (!draft && !target.closest(".thread") && document.querySelector(".thread.floating")) bringNear(null);
});
onShortcut("n", goToNext);
for (const name of ["editor:opened", "editor:left"]) document.addEventListener(name, draw);
for (const name of ["editor:saved", "editor:refreshed", "htmx:afterSettle"])
  document.addEventListener(name, textChanged);
document.addEventListener("toggle", ({ target }) => target.querySelector("[data-words]") && draw(), true);
document.addEventListener("visibilitychange", () => document.hidden || reload());
// The links beside the verdict lead to a change's page, but the thread is on this one too.
document.querySelector("[data-for-verdict]")?.addEventListener("click", (event) => {
  const hash = event.target.closest("a")?.hash;
  if (!hash || event.ctrlKey || event.metaKey || !threads.some(({ id }) => hash === `#comment-${id}`)) return;
  event.preventDefault();
  history.replaceState(history.state, "", hash);
  goToNamed();
});
addEventListener("hashchange", goToNamed);
addEventListener("beforeunload", (event) => {
  const isTyped = (field) => field.value && !field.closest("[data-suggesting][hidden]");
  if (all(".thread textarea").some(isTyped)) event.preventDefault();
});

bar.hidden = false;
addOpeners();
// A refused form comes back with the address that it had, and the refusal matters more than that thread.
reload().then(() => document.querySelector('form .notice.error[role="alert"]') || goToNamed());
