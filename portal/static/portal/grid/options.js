// The list under a cell with choices. It narrows as one types.
import { element } from "../editor/elements.js";

const MOST_SHOWN = 10;
const offers = JSON.parse(document.getElementById("grid-offers").textContent);
const list = element("ul", { id: "grid-options", role: "listbox", hidden: true });
document.getElementById("draft").append(list);

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

export const hasOptions = (cell) => cell.dataset.column in offers;

export class Options {
  constructor(input, column, choose) {
    Object.assign(this, offers[column], { input, choose, matching: [], active: -1 });
    Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
    input.setAttribute("aria-controls", list.id);
    input.addEventListener("input", () => this.narrow());
    list.ariaLabel = input.ariaLabel;
  }

  // In a set of codes, only the last one is being typed.
  get typed() {
    return this.several ? this.input.value.match(/[^\s,;]*$/)[0] : this.input.value;
  }

  // What Enter would save.
  get text() {
    const { value } = this.input;
    if (this.active < 0) return value;
    return value.slice(0, value.length - this.typed.length) + this.matching[this.active][0];
  }

  showAll() {
    this.matching = this.options;
    this.active = this.options.findIndex(([text]) => text === this.typed);
    this.show();
  }

  narrow() {
    const typed = folded(this.typed);
    const begun = this.options.filter(([text]) => folded(text).startsWith(typed));
    const holding = this.options.filter((option) => folded(option.join(" ")).includes(typed));
    this.matching = [...new Set([...begun, ...holding])];
    this.active = this.matching.findIndex(([text]) => folded(text) === typed);
    if (this.active < 0 && typed && this.completes && begun.length === 1) this.active = 0;
    this.show();
  }

  // Once a whole option is typed, the arrows leave the cell as they do elsewhere.
  isChoosing(replacing) {
    const isTyped = this.active >= 0 && folded(this.matching[this.active][0]) === folded(this.typed);
    return this.matching.length > 0 && (this.hasMoved || !(replacing && isTyped));
  }

  move(by) {
    this.hasMoved = true;
    this.active = Math.max(0, Math.min(this.matching.length - 1, this.active + by));
    this.show();
  }

  show() {
    const first = Math.max(0, Math.min(this.active - MOST_SHOWN / 2, this.matching.length - MOST_SHOWN));
    const shown = this.matching.slice(first, first + MOST_SHOWN);
    list.replaceChildren(...shown.map((option, index) => this.item(option, first + index)));
    list.hidden = !shown.length;
    this.input.ariaExpanded = String(!list.hidden);
    if (this.active < 0 || list.hidden) this.input.removeAttribute("aria-activedescendant");
    else this.input.setAttribute("aria-activedescendant", `grid-option-${this.active}`);
    const { left, top, bottom } = this.input.getBoundingClientRect();
    list.style.left = `${Math.min(left, innerWidth - list.offsetWidth - 20)}px`;
    list.style.top = `${bottom + list.offsetHeight > innerHeight ? top - list.offsetHeight : bottom}px`;
  }

  item([text, hint], index) {
    const item = element("li", { id: `grid-option-${index}`, role: "option", textContent: text });
    item.ariaSelected = String(index === this.active);
    Object.assign(item, { ariaPosInSet: index + 1, ariaSetSize: this.matching.length });
    if (hint) item.append(" ", element("span", { className: "muted", textContent: hint }));
    item.addEventListener("mousedown", (event) => {
      event.preventDefault();
      this.active = index;
      this.choose();
    });
    return item;
  }

  close() {
    list.hidden = true;
  }
}
