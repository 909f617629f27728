// A draft's rule text as one document. The provision under the cursor is an editor; the rest is plain HTML.
import { heading } from "./heading.js";
import { keysOfThePage } from "./page-keys.js";
import { plugins } from "./plugins.js";
import { EditorView, Selection } from "./prosemirror.js";
import { post, Refused } from "./requests.js";
import { mayEdit, mustAsk, noteState, voidsReview } from "./review.js";
import { clipboardProps, provisionSchema } from "./schema.js";
import { fetchPage, holdingStill, openingOf, renew, sectionOf, sections } from "./sheet.js";
import { Sitting } from "./sitting.js";
import { showStatus, showTrouble } from "./troubles.js";
import { say, words } from "./words.js";

export { mayEdit, say };

export const draft = document.getElementById("draft").dataset;
const sittings = new Map(); // by the provision's key. One outlasts its editor, and with it what can be undone
let activeKey = null;
let savedAt = null; // by the portal's clock

export const active = () => activeKey && { key: activeKey, view: sittings.get(activeKey).view };
export const unsaved = () => [...sittings.values()].filter((each) => !each.isSaved);
export const urlFor = (pattern, key) => pattern.replace("KEY", encodeURIComponent(key));

function announce(name, key, more = {}) {
  document.dispatchEvent(new CustomEvent(`editor:${name}`, { detail: { key, language: draft.language, ...more } }));
}

export function sittingFor(key) {
  if (sittings.has(key)) return sittings.get(key);
  const opening = openingOf(sectionOf(key));
  if (!opening) return null;
  const place = {
    url: urlFor(draft.saveUrl, key),
    page: `${location.pathname}?language=${draft.language}&at=${key}#p-${key}`,
    title: `${draft.reference}: ${sectionOf(key).dataset.title}`,
    fields: () => ({
      user: Number(draft.user),
      language: draft.language,
      beside: draft.beside,
      voids_review: voidsReview(),
    }),
  };
  const numberOf = () => sectionOf(key)?.querySelector(":scope > h2 > .number");
  const sitting = new Sitting(place, opening, [
    heading(numberOf),
    keysOfThePage(key, { open, leave, sittings }),
    ...plugins(),
  ]);
  sitting.addEventListener("change", () => changed(key, sitting));
  sitting.addEventListener("saved", ({ detail }) => saved(key, detail));
  sittings.set(key, sitting);
  return sitting;
}

function changed(key, sitting) {
  showStatus([...sittings.values()], savedAt);
  const isNew = sitting.trouble?.kind === "under-review" && !sectionOf(key).querySelector(".trouble");
  showTrouble(sectionOf(key), sitting, (choice) => settle(key, choice));
  if (isNew) settle(key, "void");
}

function saved(key, { state, outstanding, title, at }) {
  savedAt = at;
  const wasInReview = draft.state !== state;
  noteState(state);
  announce("saved", key, { title });
  const isMarked = sectionOf(key).querySelector(":scope > .translation") !== null;
  if (key !== activeKey || wasInReview || isMarked !== outstanding) refreshQuietly();
}

// What the user chose to do about text that could not be saved.
async function settle(key, choice) {
  const sitting = sittings.get(key);
  if (choice === "void") {
    noteState("review");
    if (!(await mayEdit())) return sitting.view.focus();
  }
  if (choice === "discard") {
    const page = await fetchPage().catch(() => null);
    const opening = page && openingOf(page.getElementById(`p-${key}`));
    sitting.abandon(opening ?? openingOf(sectionOf(key)));
    return refreshQuietly();
  }
  await sitting.save(["ours", "theirs"].includes(choice) ? { prefer: choice } : {});
  sitting.view?.focus();
}

export function mount(key) {
  const [sitting, section] = [sittingFor(key), sectionOf(key)];
  if (!sitting || sitting.view) return sitting?.view;
  const attributes = () => ({
    class: "text",
    role: "textbox",
    "aria-multiline": "true",
    "aria-describedby": "way-out",
    "aria-label": section.dataset.title,
    lang: draft.language,
    spellcheck: "true",
  });
  section.toggleAttribute("data-open", true);
  sitting.view = new EditorView((dom) => section.querySelector(":scope > .margin").before(dom), {
    ...clipboardProps(provisionSchema),
    state: sitting.state,
    attributes,
    scrollMargin: { top: 150, bottom: 140, left: 0, right: 0 }, // clear of the toolbar and the offer
    scrollThreshold: { top: 130, bottom: 110, left: 0, right: 0 },
    handleDOMEvents: {
      focus: () => activate(key),
      blur: () => void sitting.save(),
      "editor:save": (_view, { detail }) => void detail.push(sitting.save()),
    },
    dispatchTransaction(tr) {
      if (tr.docChanged && mustAsk()) applyIfAgreed(sitting, tr);
      else sitting.apply(tr);
    },
  });
  return sitting.view;
}

async function applyIfAgreed(sitting, tr) {
  sitting.view.updateState(sitting.state); // takes back what the browser has drawn already
  if ((await mayEdit()) && tr.before.eq(sitting.state.doc)) sitting.apply(tr);
  sitting.view?.focus();
}

function unmount(key) {
  const sitting = sittings.get(key);
  sitting.view?.destroy();
  sitting.view = null;
  sectionOf(key)?.removeAttribute("data-open");
}

function activate(key) {
  if (key === activeKey) return;
  holdingStill(sectionOf(key), leave);
  activeKey = key;
  announce("opened", key);
}

// Its editor stays until the page has the saved text to show instead.
export function leave() {
  if (activeKey === null) return;
  const [key, sitting] = [activeKey, sittings.get(activeKey)];
  activeKey = null;
  const { wording } = openingOf(sectionOf(key)) ?? {};
  const isAsShown = JSON.stringify(wording) === JSON.stringify(sitting.shown.wording);
  if (!sitting.isSaved) sitting.save();
  else if (isAsShown) unmount(key);
  else refreshQuietly();
  announce("left", key);
}

// `where` is "heading", "start" (of the text) or "end", or a function that gives a selection for the view.
export function open(key, where = "start") {
  let view;
  holdingStill(sectionOf(key), () => {
    view = mount(key);
    if (view) activate(key);
  });
  if (!view) return null;
  const { doc, tr } = view.state;
  const places = {
    heading: () => Selection.near(doc.resolve(doc.firstChild.nodeSize), -1),
    start: () => Selection.near(doc.resolve(doc.firstChild.nodeSize)),
    end: () => Selection.atEnd(doc),
  };
  view.dispatch(tr.setSelection((places[where] ?? where)(view)));
  view.focus();
  if (places[where]) view.dispatch(view.state.tr.scrollIntoView());
  return view;
}

// Resolves once all that was typed is saved.
export async function flush() {
  await Promise.all([...sittings.values()].map((each) => each.save()));
  if (unsaved().some((each) => each.trouble)) throw new Refused([words("save-first")]);
  if (unsaved().length) await flush();
}

// Posts an edit other than typing. Resolves with the answer, or with null if the user leaves the amendment in review.
export async function sendEdit(url, content) {
  if (!(await mayEdit())) return null;
  await flush();
  const answer = await post(url, { ...content, voids_review: voidsReview() });
  if (!answer.under_review) return answer;
  noteState("review");
  return sendEdit(url, content);
}

let refreshes = 0;
let latestRefresh = null;

// Shows what the draft says now. With `url`, another page of the same document.
export function refresh(url = null) {
  if (url) history.replaceState(history.state, "", url);
  latestRefresh = renewPage((refreshes += 1));
  return latestRefresh;
}

async function renewPage(number) {
  const stamps = new Map([...sittings].map(([key, sitting]) => [key, sitting.isSaved && sitting.stamp]));
  const page = await fetchPage();
  if (number !== refreshes) return latestRefresh;
  Object.assign(draft, page.getElementById("draft").dataset);
  noteState(draft.state);
  const anchor = activeKey ? sectionOf(activeKey) : sections().find((each) => each.getBoundingClientRect().top > 100);
  holdingStill(anchor, () => {
    renew(page, (section) => sittings.get(section.dataset.key)?.isSaved === false);
    for (const [key, sitting] of sittings) {
      // The page may be older than what was typed while it was on its way.
      if (sitting.isSaved && (stamps.get(key) ?? "0 0") === sitting.stamp) catchUp(key, sitting);
    }
  });
  announce("refreshed", activeKey);
}

function catchUp(key, sitting) {
  const opening = openingOf(sectionOf(key));
  if (!opening && key === activeKey) activeKey = null;
  if (key !== activeKey) unmount(key);
  if (!opening) sittings.delete(key);
  else if (key === activeKey || sitting.stamp !== "0 0") sitting.adopt(opening);
  else sittings.delete(key);
  sitting.view?.dispatch(sitting.view.state.tr); // draws a new number
}

export const refreshQuietly = () => refresh().catch(() => {});
