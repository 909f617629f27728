// The drop-downs of a rule's start, or of one of its steps.
import { element } from "../editor/elements.js";
import { piecesOf, wordFor } from "./sentence.js";

export const emptyClause = () => ({ phrase: { form: null }, condition: null, open_in: [] });

export function button(text, onclick, label) {
  const made = element("button", { type: "button", className: "link", textContent: text, onclick });
  if (label) made.ariaLabel = made.title = label;
  return made;
}

// Nothing is chosen until `chosen` says so. Options are pairs of value and words.
function dropDown(label, options, chosen, choose, unchosen = `${label} …`) {
  const select = element("select", { ariaLabel: label });
  select.append(new Option(unchosen, ""));
  for (const [value, words] of options) select.append(new Option(words, value, false, value === chosen));
  const mark = () => select.classList.toggle("unchosen", !select.value);
  mark();
  select.addEventListener("change", () => {
    mark();
    choose(options[select.selectedIndex - 1]?.[0] ?? null);
  });
  return select;
}

// Fills `place` with a phrase's words, and a drop-down in each gap.
function showPhrase(place, grammar, forms, filled, changed) {
  const selects = new Map();
  const nodes = piecesOf(forms, filled?.form).map((piece, index) => {
    if (index % 2 === 0) return piece;
    const { label, options } = grammar.gaps[piece];
    const select = dropDown(label, options, filled[piece], (value) => {
      filled[piece] = value;
      agree();
      changed();
    });
    selects.set(select, options);
    return select;
  });
  function agree() {
    for (const [select, options] of selects) {
      options.forEach((option, index) => (select.options[index + 1].text = wordFor(option, filled)));
    }
  }
  agree();
  place.replaceChildren(...nodes, " ");
}

function calendars(grammar, clause, changed) {
  const place = element("span");
  const names = new Map(grammar.calendars);
  const adder = dropDown(grammar.words.calendar, grammar.calendars, null, () => {});
  // Arrow keys choose as they go, so the choice replaces the last one until the drop-down is left.
  let trying = null;
  adder.addEventListener("change", () => {
    const kept = clause.open_in.filter((code) => code !== trying);
    trying = adder.value && !kept.includes(adder.value) ? adder.value : null;
    set(trying ? [...kept, trying] : kept);
  });
  adder.addEventListener("blur", () => {
    trying = null;
    adder.value = "";
    adder.classList.add("unchosen");
  });
  function set(codes) {
    clause.open_in = codes;
    show();
    changed();
  }
  function show() {
    place.replaceChildren(clause.open_in.length ? `${grammar.open_in} ` : "");
    for (const code of clause.open_in) {
      const name = names.get(code) ?? code;
      const remove = () => {
        set(clause.open_in.filter((each) => each !== code));
        adder.focus();
      };
      const chip = button(`${name} ×`, remove, grammar.words.without.replace("{name}", () => name));
      chip.className = "rule-calendar";
      place.append(chip, " ");
    }
  }
  show();
  return { place, adder };
}

// `number` is 0 for the start. `buttons` stand at the end of the row.
export function rowFor(grammar, clause, number, changed, buttons) {
  const { words } = grammar;
  const forms = number ? grammar.moves : grammar.starts;
  const offered = (some) => some.map(({ form, label }) => [form, label]);
  const [condition, phrase] = [element("span"), element("span")];
  const showCondition = () => showPhrase(condition, grammar, grammar.conditions, clause.condition, changed);
  const showMove = () => showPhrase(phrase, grammar, forms, clause.phrase, changed);
  showCondition();
  showMove();

  const sort = dropDown(number ? words.move_form : words.start_form, offered(forms), clause.phrase.form, (form) => {
    clause.phrase.form = form;
    showMove();
    changed();
  });
  sort.classList.add("rule-sort");
  const named = calendars(grammar, clause, changed);
  const sentence = element("div", { className: "rule-phrase" });
  sentence.append(condition, phrase, named.place);

  const extras = element("div", { className: "rule-extras" });
  if (number) {
    const choose = (form) => {
      clause.condition = form && { ...clause.condition, form };
      showCondition();
      changed();
    };
    extras.append(dropDown(words.condition, offered(grammar.conditions), clause.condition?.form, choose, words.always));
  }
  if (grammar.calendars.length > 1 || clause.open_in.length) extras.append(named.adder);
  extras.append(...buttons);

  const name = number ? words.step.replace("{number}", number) : words.start;
  const row = element("div", { className: "rule-row", role: "group", ariaLabel: name });
  row.append(element("span", { className: "muted", textContent: name, ariaHidden: "true" }), sort, sentence, extras);
  return row;
}
