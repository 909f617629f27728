// A paste waits for the portal's answer while typing goes on, and its place moves with the text.
import { insertPasted } from "./paste-inserting.js";
import { pasteWords, tell, tellOnNextPage } from "./paste-notice.js";
import { Decoration, DecorationSet, history, PluginKey, TextSelection } from "./prosemirror.js";

export const pasteKey = new PluginKey("paste");
const unanswered = new Map(); // the view of each paste that waits, in any editor of the page

// What must be settled before this text counts as saved.
export const arriving = (state) => pasteKey.getState(state).waiting.map(({ paste }) => paste.settled);

// In the form of the portal's answer.
export function asPlainText(text, ...losses) {
  const lines = text
    .split(/[\r\n\v\f]+/)
    .map((line) => line.replaceAll("\t", " "))
    .filter(Boolean);
  const texts = lines.map((line) => ({ type: "text", text: line }));
  const phrase = texts.flatMap((words) => [{ type: "hard_break" }, words]).slice(1);
  const paragraphs = texts.map((words) => ({ type: "paragraph", attrs: { level: 0 }, content: [words] }));
  const blocks = paragraphs.length > 1 ? paragraphs : [];
  return { heading: "", phrase, blocks, notes: [], headings: [], losses, isPlain: true };
}

export function awaitAnswer(view, place, text, answer) {
  const earlier = arriving(view.state);
  const paste = { text };
  paste.settled = Promise.all([answer, ...earlier]).then(([answered]) => end(paste, answered));
  unanswered.set(paste, view);
  const { tr } = view.state;
  view.dispatch(
    tr.setSelection(TextSelection.create(tr.doc, place.to)).setMeta(pasteKey, { begun: { ...place, paste } }),
  );
}

function end(paste, answer) {
  const view = unanswered.get(paste);
  if (!unanswered.delete(paste)) return;
  const place = pasteKey.getState(view.state).waiting.find((each) => each.paste === paste);
  view.dispatch(view.state.tr.setMeta(pasteKey, { ended: paste }));
  if (answer.refused) tell(answer.refused);
  else settle(view, place, answer);
}

// One step to undo, apart from what is typed before and after it.
export function settle(view, place, answer) {
  const tr = history.closeHistory(view.state.tr);
  const { end: after, offer, losses } = insertPasted(tr, place, answer);
  if (!tr.docChanged) return tell(losses);
  if (view.hasFocus()) tr.scrollIntoView();
  view.dispatch(tr.setMeta(pasteKey, { at: place.to, after, latest: { answer, losses, ...offer } }));
  view.dispatch(history.closeHistory(view.state.tr));
}

// Undo takes back a paste that has not arrived yet.
export function giveUpLatest(state) {
  const latest = pasteKey.getState(state).waiting.at(-1);
  if (latest) end(latest.paste, { refused: [] });
  return Boolean(latest);
}

function mappedPlace(place, { mapping }, { at, after }) {
  if (place.from === at && place.to === at) return { ...place, from: after, to: after }; // behind the paste before it
  const to = mapping.map(place.to, -1);
  return { ...place, from: Math.min(mapping.map(place.from), to), to };
}

// A heading is known by the start of its words. The offer ends with the last one.
function mappedHeadings(latest, { mapping, doc }) {
  const headings = [];
  for (const heading of latest.headings) {
    const { pos, deletedAcross } = mapping.mapResult(heading.position);
    if (!deletedAcross && doc.resolve(pos).parent.type.name === "paragraph")
      headings.push({ ...heading, position: pos });
  }
  return { ...latest, headings, end: mapping.map(latest.end, -1) };
}

// No widget, at which the Home key would stop.
function decorationsOf({ from, to }, doc) {
  const $to = doc.resolve(to);
  const replaced = Decoration.inline(from, to, { class: "pasted-over" });
  if (!$to.depth) return [replaced];
  return [replaced, Decoration.node($to.before(), $to.after(), { "data-pasting": pasteWords("waiting") })];
}

export const pasteState = {
  state: {
    init: () => ({ waiting: [], latest: { answer: null, losses: [], headings: [], end: 0 } }),
    apply(tr, { waiting, latest }) {
      const news = tr.getMeta(pasteKey) ?? {};
      const still = waiting.filter(({ paste }) => paste !== news.ended).map((place) => mappedPlace(place, tr, news));
      const earlier = tr.docChanged ? mappedHeadings(latest, tr) : latest;
      return {
        waiting: news.begun ? [...still, news.begun] : still,
        latest: { ...earlier, ...news.latest }, // an offer outlasts a paste without headings
      };
    },
  },
  props: {
    decorations(state) {
      const shown = pasteKey.getState(state).waiting.flatMap((place) => decorationsOf(place, state.doc));
      return DecorationSet.create(state.doc, shown);
    },
  },
};

// Before the editor's own listeners, which then keep and send the text.
addEventListener(
  "pagehide",
  () => {
    for (const [paste, { dom }] of unanswered) {
      if (dom.ariaLabel) tellOnNextPage(`${dom.ariaLabel}: ${pasteWords("left")}`);
      end(paste, asPlainText(paste.text, pasteWords("left")));
    }
  },
  { capture: true },
);

addEventListener(
  "submit",
  async (event) => {
    if (!unanswered.size || event.target.method === "dialog") return;
    event.preventDefault();
    event.stopPropagation();
    await Promise.all([...unanswered.keys()].map((paste) => paste.settled));
    event.target.requestSubmit(event.submitter);
  },
  { capture: true },
);
