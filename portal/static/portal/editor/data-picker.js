// The picker for data. The server says what can be chosen next, and what the choice so far would show.
import { element } from "./elements.js";
import { ask, debounced, showProblem } from "./dialogs.js";
import { get } from "./requests.js";
import { holdingKeys } from "./typed-ahead.js";
import { causeOf } from "./words.js";

export const picker = document.getElementById("data-dialog");
const part = (name) => document.getElementById(`data-${name}`);

let choice; // what has been chosen
let answer; // the server's for that, or null
let loading;

function query() {
  const { table, where = [], columns, ...words } = choice;
  const asked = new URLSearchParams({ ...words, language: document.getElementById("draft").dataset.language });
  if (table) asked.set("table", "");
  if (columns) asked.set("columns", columns.join(" "));
  for (const condition of where) asked.append("where", condition);
  return asked;
}

function change(changes) {
  Object.assign(choice, changes);
  const own = get(`${picker.dataset.url}?${query()}`).catch((error) => error);
  const shown = own.then((outcome) => loading === shown && show(outcome));
  loading = shown;
  return shown;
}

function show(outcome) {
  answer = outcome instanceof Error ? null : outcome;
  showProblem(picker, answer ? (answer.problem ?? "") : causeOf(outcome));
  if (!answer) return;
  const wasReopened = choice.source !== "";
  Object.assign(choice, { source: "", kind: answer.kind });
  fill(part("kind"), answer.kinds, answer.kind);
  if (choice.table) showTable();
  else showValue(wasReopened);
  part("preview").innerHTML = answer.html ?? "";
  part("count").textContent = answer.count ?? "";
}

function fill(select, options, chosen) {
  select.replaceChildren(...options.map(([value, label]) => new Option(label, value, false, value === chosen)));
}

function showValue(wasReopened) {
  choice.key = answer.key;
  if (wasReopened) choice.field = answer.field; // and so it stays while another record is looked for
  fill(part("records"), answer.records, answer.key);
  fill(part("field"), answer.fields, answer.field);
}

const conditionOf = (name, value) => `${name}=${value}`;
const without = (list, entry) => list.filter((each) => each !== entry);

function button(name, label, action) {
  const made = part(name).content.firstElementChild.cloneNode(true);
  made.ariaLabel = `${made.title}: ${label}`;
  made.onclick = action;
  return made;
}

function chip(label, ...buttons) {
  const item = element("li", { textContent: label });
  item.append(...buttons);
  return item;
}

function columnChip([name, label], index) {
  const { columns } = choice;
  const others = without(columns, name);
  const remove = button("remove", label, () => change({ columns: others }));
  if (!index) return chip(label, remove);
  return chip(label, button("earlier", label, () => change({ columns: others.toSpliced(index - 1, 0, name) })), remove);
}

function valueBox([value, label]) {
  const condition = conditionOf(answer.by, value);
  const box = element("input", { type: "checkbox", checked: choice.where.includes(condition), ariaLabel: label });
  box.onchange = () => change({ where: [...without(choice.where, condition), ...(box.checked ? [condition] : [])] });
  const row = element("label", { textContent: label });
  row.prepend(box);
  return row;
}

function showTable() {
  const focused = document.activeElement.ariaLabel;
  choice.columns = answer.columns.map(([name]) => name);
  choice.where = answer.conditions.map(([name, value]) => conditionOf(name, value));
  part("columns").replaceChildren(...answer.columns.map(columnChip));
  fill(part("further"), answer.further_columns, part("further").value);
  const conditions = answer.conditions.map(([name, value, label]) => {
    const remove = () => change({ where: without(choice.where, conditionOf(name, value)) });
    return chip(label, button("remove", label, remove));
  });
  part("conditions").replaceChildren(...conditions);
  fill(part("by"), answer.by_fields, answer.by);
  part("values").replaceChildren(...answer.values.map(valueBox));
  // What had the focus may have been drawn anew.
  if (document.activeElement !== document.body && document.activeElement !== picker) return;
  const same = [...picker.querySelectorAll("button, input")].find((each) => focused && each.ariaLabel === focused);
  (same ?? part("further")).focus();
}

const searchField = () => part(choice.table ? "among" : "search");
const search = () => searchField().value !== choice.q && change({ q: searchField().value, key: "" });

function listen() {
  part("kind").onchange = ({ target }) => {
    searchField().value = "";
    change({ kind: target.value, q: "", key: "", field: "", by: "", columns: null, where: [] });
  };
  part("search").oninput = part("among").oninput = debounced(search, 120);
  part("search").onkeydown = async (event) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    await search();
    const next = part("records").options[part("records").selectedIndex + by];
    if (!next) return;
    next.selected = true;
    change({ key: next.value });
  };
  part("among").onkeydown = (event) => event.key !== "Enter"; // it narrows the list, and inserts nothing yet
  part("records").onchange = ({ target }) => change({ key: target.value });
  part("field").onchange = ({ target }) => change({ field: target.value });
  part("add").onclick = () => change({ columns: [...choice.columns, part("further").value].filter(Boolean) });
  part("by").onchange = ({ target }) => change({ by: target.value, q: (part("among").value = "") });
}

// Enter straight after typing waits for the answer that belongs to what was typed.
async function isComplete() {
  search();
  await loading;
  return Boolean(answer?.source);
}

// Resolves with `{ source, html, title }`, or with null.
export async function pickData({ table = false, source = "", selected = "" }) {
  choice = { table, source, selected: selected.slice(0, 200), q: "" };
  answer = null;
  listen();
  for (const each of picker.querySelectorAll("[data-for]")) each.hidden = (each.dataset.for === "table") !== table;
  searchField().value = "";
  part("preview").replaceChildren();
  change({});
  const asking = ask(picker, { accepts: holdingKeys(picker, isComplete) });
  part(table ? "kind" : "search").focus();
  return (await asking) === "ok" ? answer : null;
}
