// Findings in the margin with their words underlined, and the offer to update references.
import { element } from "./elements.js";
import { offerValue } from "./data.js";
import { debounced } from "./dialogs.js";
import { active, draft, flush, open, refresh, sendEdit, unsaved } from "./page.js";
import { get } from "./requests.js";
import { holdingStill, sectionOf, sections, sheet } from "./sheet.js";
import { underline } from "./underlining.js";
import { causeOf, say, words } from "./words.js";

const offer = document.getElementById("offer");
let findings = {};
let offered = null;
let loading = Promise.resolve();

function noteFor({ severity, message, awaits, typed }, key) {
  const note = element("li", { className: severity });
  note.append(element("span", { className: "unseen", textContent: `${words(severity)}: ` }), message);
  if (awaits) {
    const href = `${location.pathname}?${new URLSearchParams({ language: awaits, beside: draft.language, at: key })}`;
    note.append(" ", element("a", { href, textContent: words("translate") }));
  }
  const figure = typed.find(({ language }) => language === draft.language);
  if (figure) {
    const button = element("button", { type: "button", className: "link", textContent: words("show-from-data") });
    button.onclick = () => offerValue(open(key), figure);
    note.append(" ", button);
  }
  return note;
}

function show() {
  holdingStill(active() && sectionOf(active().key), fillMargins);
  underlineAll();
}

function fillMargins() {
  for (const section of sections()) {
    const { key } = section.dataset;
    // That this language needs translating is said under its text.
    const own = (findings[key] ?? []).filter(({ awaits }) => awaits !== draft.language);
    const [margin, signature] = [section.querySelector(":scope > .margin"), JSON.stringify(own)];
    const list = margin.querySelector(":scope > .found");
    if ((list?.dataset.signature ?? "[]") === signature) continue;
    list?.remove();
    if (!own.length) continue;
    margin.prepend(element("ul", { className: "found" }));
    margin.firstChild.dataset.signature = signature;
    margin.firstChild.append(...own.map((finding) => noteFor(finding, key)));
  }
}

function underlineAll() {
  for (const severity of ["error", "warning"]) {
    const places = [];
    for (const [key, own] of Object.entries(findings)) {
      const quoted = own.filter((each) => each.severity === severity).flatMap((each) => each.words);
      if (quoted.length && sectionOf(key)) places.push([sectionOf(key), quoted]);
    }
    underline(`finding-${severity}`, places);
  }
}

// One request at a time: the checks may take the server a while.
const load = () => (loading = loading.then(loadNow));

async function loadNow() {
  const answer = await get(draft.findingsUrl).catch(() => null);
  if (!answer) return;
  ({ findings } = answer);
  show();
  if (answer.offer === offered) return;
  const [wasOpen, hadFocus] = [offer.querySelector("details")?.open, offer.contains(document.activeElement)];
  offer.innerHTML = offered = answer.offer;
  document.body.classList.toggle("offering", offered !== "");
  if (wasOpen) offer.querySelector("details")?.setAttribute("open", "");
  if (hadFocus) offer.querySelector("button")?.focus();
}

// While someone types on, the next save will ask again.
const loadSoon = debounced(() => unsaved().some((each) => !each.trouble) || load(), 250);

let isUpdating = false;

async function update() {
  const button = () => offer.querySelector('[name="update"]');
  const label = button()?.textContent;
  if (isUpdating || !label) return;
  isUpdating = true;
  try {
    // Words typed since the offer was made do not outdate it. Another count does.
    await flush();
    await load();
    if (button()?.textContent !== label) return say(words("offer-changed"), { failed: true });
    const answer = await sendEdit(draft.updateUrl, { seen: button().value });
    if (!answer) return;
    await Promise.all([refresh(), load()]);
    say(answer.said);
  } catch (error) {
    say(causeOf(error), { failed: true });
  } finally {
    isUpdating = false;
    active()?.view.focus();
  }
}

offer.addEventListener("click", (event) => {
  if (!event.target.matches('[name="update"]')) return;
  event.preventDefault();
  update();
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "F9") return; // which updates the fields in Word
  event.preventDefault();
  flush()
    .then(load)
    .then(update, () => {});
});

document.addEventListener("editor:saved", loadSoon);
document.addEventListener("editor:refreshed", () => {
  show();
  loadSoon();
});
const underlineSoon = debounced(underlineAll, 30);
new MutationObserver(underlineSoon).observe(sheet, { childList: true, characterData: true, subtree: true });
load();
