// The offer to make provisions of pasted headings.
import { draft, flush, open, refresh, sendEdit, say, sittingFor, urlFor } from "./page.js";
import { pasteWords, tell } from "./paste-notice.js";
import { pasteKey } from "./paste-waiting.js";
import { sectionOf } from "./sheet.js";
import { causeOf } from "./words.js";

const offer = document.querySelector("#pasted .provisions");
let offeredIn = null;
let isBusy = false;

// The likelier place is the button, and the other a link beside it.
document.addEventListener("editor:headings-pasted", ({ target, detail: headings }) => {
  const { dataset } = target.closest("section.provision");
  const isUnder = dataset.level !== "provision" || headings[0].number.startsWith(`${dataset.number}.`);
  const places = isUnder ? ["under", "after"] : ["after", "under"];
  const fill = (name) => pasteWords(name).replace("{number}", dataset.number).replace("{count}", headings.length);
  const [likely, other] = offer.querySelectorAll("button");
  offeredIn = dataset.key;
  offer.querySelector("p").textContent = fill(`will-stand-${places[0]}`);
  Object.assign(likely, { value: places[0], textContent: fill(headings.length === 1 ? "make-one" : "make-several") });
  Object.assign(other, { value: places[1], textContent: fill(`rather-${places[1]}`) });
});

async function makeProvisions(key, where) {
  await flush();
  const { state } = sittingFor(key);
  const { headings, end } = pasteKey.getState(state).latest;
  const indexAt = (position) => state.doc.resolve(position).index(0) - 1; // in the text, after the heading
  const made = await sendEdit(urlFor(offer.dataset.url, key), {
    language: draft.language,
    document: state.doc.toJSON(),
    headings: Object.fromEntries(headings.map(({ position, style }) => [indexAt(position), style])),
    end: indexAt(end) + Math.min(state.doc.resolve(end).depth, 1),
    where,
  });
  if (!made) return;
  tell([]);
  await refresh();
  if (sectionOf(made.key)) open(made.key, "heading");
  tell(made.to_check);
  say(made.said);
}

offer?.addEventListener("click", async ({ target }) => {
  if (!target.matches("button") || isBusy) return;
  isBusy = true;
  try {
    await makeProvisions(offeredIn, target.value);
  } catch (error) {
    tell([causeOf(error)], { offers: !offer.hidden });
  } finally {
    isBusy = false;
  }
});
