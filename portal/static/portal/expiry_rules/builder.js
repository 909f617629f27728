// One rule's field. The text is what the form sends: the drop-downs write it, and follow what is typed into it.
import { element } from "../editor/elements.js";
import { get } from "../editor/requests.js";
import { showOutcome } from "./outcome.js";
import { button, emptyClause, rowFor } from "./rows.js";
import { sentenceOf } from "./sentence.js";

const PAUSE = 150; // milliseconds without a change, after which the portal is asked
const page = document.getElementById("rule-builder-script").dataset;
const nameOf = (control) => `${control.closest(".rule-row")?.ariaLabel} ${control.ariaLabel ?? control.textContent}`;

export class Builder {
  constructor(host) {
    this.host = host;
    this.text = host.querySelector("textarea");
    this.rows = element("div", { className: "rule-rows" });
    this.actions = element("div", { className: "rule-actions" });
    this.outcome = element("div", { className: "rule-outcome", role: "status" });
    this.text.before(this.rows, this.actions);
    this.text.after(this.outcome);
    this.listening = new AbortController();
    // A click may be on a button that fills the form, as "Start from theirs" does.
    for (const type of ["input", "change", "click"]) {
      (this.text.form ?? host).addEventListener(type, () => this.askSoon(), { signal: this.listening.signal });
    }
    this.ask();
  }

  stop() {
    this.listening.abort();
    clearTimeout(this.waiting);
    for (const part of [this.rows, this.actions, this.outcome]) part.remove();
  }

  askSoon() {
    clearTimeout(this.waiting);
    this.waiting = setTimeout(() => this.ask(), PAUSE);
  }

  query() {
    const { model, rule, key } = this.text.dataset;
    const query = new URLSearchParams({ model, rule, text: this.text.value });
    const inputs = [...(this.text.form?.elements ?? [])];
    // A change of many records is tried on the first.
    query.set("key", key ?? inputs.find((each) => each.name === "key")?.value ?? "");
    for (const name of this.text.dataset.deciding.split(" ")) {
      const named = inputs.filter((each) => each.name?.split("-").at(-1) === name && !each.closest(".field[hidden]"));
      const chosen = named.filter((each) => each.checked || !["checkbox", "radio"].includes(each.type));
      const values = chosen.flatMap((each) => [...(each.selectedOptions ?? [each])].map(({ value }) => value));
      if (named.length && name !== rule) query.set(name, values.join(" "));
    }
    return query.toString();
  }

  async ask() {
    const query = this.query();
    if (query === this.asked) return;
    this.asked = query;
    const typed = this.text.value;
    let answer;
    try {
      answer = await get(`${page.url}?${query}`);
    } catch {
      if (query !== this.asked) return;
      this.asked = undefined; // the next change tries again
      if (typed !== this.written) this.rows.replaceChildren();
      this.written = undefined;
      showOutcome(this.outcome, { problem: page.failed });
      return;
    }
    if (query !== this.asked || typed !== this.text.value) return;
    this.grammar = answer.grammar;
    this.text.placeholder = this.grammar.words.paste;
    if (typed !== this.written) this.follow(typed, answer.clauses);
    // Once the field is edited, the refusal that the page came with is out of date.
    this.opened ??= typed;
    const refusal = this.host.closest(".field")?.querySelector(".errorlist");
    if (refusal) refusal.hidden = typed !== this.opened;
    if (refusal && !refusal.hidden && refusal.textContent.trim() === answer.problem) delete answer.problem;
    showOutcome(this.outcome, answer);
  }

  // `clauses` is null for a text that cannot be read.
  follow(typed, clauses) {
    this.written = typed;
    this.clauses = clauses;
    if (clauses?.length === 0 && this.text.required) clauses.push(emptyClause());
    // Tab may have led from the text into the rows before this answer came.
    const focused = this.controls().find((control) => control === document.activeElement);
    const name = focused && nameOf(focused);
    this.draw();
    if (focused) (this.controls().find((control) => nameOf(control) === name) ?? this.text).focus();
  }

  controls() {
    return [this.rows, this.actions].flatMap((part) => [...part.querySelectorAll("select, button")]);
  }

  write() {
    this.text.value = this.written = sentenceOf(this.grammar, this.clauses);
    this.text.dispatchEvent(new Event("input", { bubbles: true }));
  }

  // After a change of the rows themselves. `focused` is the row that the keyboard goes on in.
  rearrange(clauses, focused) {
    this.clauses = clauses;
    this.write();
    this.draw();
    (this.rows.children[focused]?.querySelector("select") ?? this.actions.querySelector("button")).focus();
  }

  draw() {
    const { words, most_steps: mostSteps } = this.grammar;
    const clauses = this.clauses ?? [];
    const rows = clauses.map((clause, number) =>
      rowFor(this.grammar, clause, number, () => this.write(), this.buttonsOf(number)),
    );
    this.rows.replaceChildren(...rows);
    this.host.classList.toggle("unused", this.clauses?.length === 0);
    this.actions.replaceChildren();
    if (!clauses.length) {
      this.actions.append(button(this.clauses ? words.build : words.again, () => this.rearrange([emptyClause()], 0)));
      return;
    }
    if (clauses.length <= mostSteps) {
      this.actions.append(button(words.add, () => this.rearrange([...clauses, emptyClause()], clauses.length)));
    }
    if (!this.text.required) this.actions.append(button(words.clear, () => this.rearrange([])));
  }

  buttonsOf(number) {
    const { clauses } = this;
    const label = (name) => this.grammar.words[name].replace("{number}", number);
    const buttons = [];
    if (number > 1) {
      const swapped = clauses.toSpliced(number - 1, 2, clauses[number], clauses[number - 1]);
      buttons.push(button("↑", () => this.rearrange(swapped, number - 1), label("up")));
    }
    if (number) buttons.push(button("×", () => this.rearrange(clauses.toSpliced(number, 1), number), label("remove")));
    return buttons;
  }
}
