// Writing a new comment. Until it is sent, it stands in the margin like a thread.
import { keepToItself } from "./cards.js";
import { choices } from "./choosing.js";
import { bringNear } from "./margin.js";
import { marksOf } from "./marking.js";
import { editors, fromTemplate, settings } from "./page.js";
import { attempt, events, start } from "./threads.js";

export let draft = null; // {card, target, opener}

const part = (name) => draft.card.querySelector(`[data-${name}]`);

export function asThread({ target }) {
  const { field, parts = [], struck, row } = target.on ?? {};
  return { id: "new", record: target.record, open: true, fields: field ? [field] : [], parts, struck, row };
}

// On a `target`, or on what is then chosen within `scope`. What was typed for another target comes along.
export function compose({ target, scope }) {
  const offered = scope && choices(scope, "", {});
  if (!target && !offered?.length) return;
  draft ??= newDraft();
  if (!draft.card.contains(document.activeElement)) draft.opener = document.activeElement;
  draft.scope = scope;
  part("choosing").hidden = Boolean(target);
  if (target) aim(target);
  else offer();
  bringNear(draft.card);
  part(target ? "text" : "find").focus();
}

function newDraft() {
  const card = fromTemplate("composer");
  const on = (name, event, listener) => card.querySelector(`[data-${name}]`).addEventListener(event, listener);
  card.lang = document.documentElement.lang;
  const isEmpty = () => ["", draft.target?.lead].includes(part("text").value) && !part("suggests").checked;
  keepToItself(card, { send, cancel: () => (isEmpty() || confirm(settings.discard)) && close() });
  on("send", "click", send);
  on("cancel", "click", () => close());
  on("find", "input", offer);
  on("choice", "change", ({ target }) => aim(draft.choices[target.selectedIndex][1]));
  on("suggests", "change", ({ target }) => {
    part("suggesting").hidden = !target.checked;
    if (!target.checked) return;
    part("suggestion").focus();
    part("suggestion").select();
  });
  return { card };
}

function offer() {
  const list = part("choice");
  draft.choices = choices(draft.scope, part("find").value, list.dataset);
  const labels = draft.choices.map(([label]) => label);
  list.replaceChildren(...(labels.length ? labels : [list.dataset.none]).map((label) => new Option(label)));
  if (labels.length) aim(draft.choices[0][1]);
  else if (draft.target) aim({ record: draft.target.record, host: draft.target.host, quote: "", isMissing: true });
}

function aim(target) {
  const suggestion = part("suggestion");
  if (suggestion.value === (draft.target?.quote ?? "")) suggestion.value = target.quote;
  suggestion.lang = target.on?.field.split("_").at(-1) ?? "";
  if (part("text").value === (draft.target?.lead ?? "")) part("text").value = target.lead ?? "";
  draft.target = target;
  const maySuggest = Boolean(target.maySuggest && settings.editable);
  part("may-suggest").hidden = !maySuggest;
  part("suggesting").hidden = !(maySuggest && part("suggests").checked);
  const quote = draft.card.querySelector("blockquote");
  quote.textContent = target.quote;
  quote.hidden = !target.quote;
  events.dispatchEvent(new Event("changed"));
  if (draft.scope && draft.card.contains(document.activeElement)) {
    marksOf("new")[0]?.scrollIntoView({ block: "nearest" });
    bringNear(draft.card);
  }
}

function send() {
  const { card } = draft;
  if (draft.target.isMissing) {
    card.querySelector(".problem").textContent = part("choice").dataset.none;
    return;
  }
  // Read at once: what is typed while the comment is on its way is no part of it.
  const text = part("text").value;
  const suggestion = part("suggesting").hidden ? null : part("suggestion").value;
  const field = document.activeElement;
  const [caret, before] = [field.selectionStart, field.value];
  attempt(card, async () => {
    if (settings.inEditor) await (await import("../editor/page.js")).flush();
    const { record, on } = draft.target;
    // In an editor, the words may have moved since they were selected.
    const followed = on && editors.map((editor) => editor.partsOf("new")).find(Boolean);
    const { started } = await start({ record, on: followed ? { ...on, parts: followed } : on, text, suggestion });
    const hasTypedOn = card.contains(field) && field.matches("textarea") && field.value !== before;
    close(started, hasTypedOn ? field.value.slice(caret, field.selectionEnd) : "");
  });
}

function close(started, typedAhead = "") {
  const opener = draft?.opener;
  draft = null;
  events.dispatchEvent(new Event("changed"));
  const card = document.getElementById(`comment-${started}`);
  const editor = editors.find((each) => each.host().contains(opener) || opener?.closest("#editor-toolbar"));
  if (editor) editor.resume(typedAhead);
  else if (card) {
    bringNear(card);
    card.focus();
  } else opener?.focus();
}
