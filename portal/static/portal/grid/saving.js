// Saving one typed cell, or one value for each cell of a range.
import { enqueue, forget, send, watch } from "./queue.js";
import { renewRows } from "./renewing.js";
import { say, words } from "./status.js";
import { noteStep, sayOutcome } from "./steps.js";
import { isEditable, keyOf, nameOf, table } from "./table.js";
import { hold, refuse, refusedEntries, release } from "./unsaved.js";

const entryFor = (cell, text, shown) => ({ key: keyOf(cell), column: cell.dataset.column, text, shown });

async function sendEntries(entries, seen, answers = {}) {
  const cells = {};
  for (const { key, column, text } of entries) (cells[key] ??= {})[column] = text;
  const answer = await send(table.dataset.cellsUrl, { cells, seen, answers });
  if (answer.rows) renewRows(answer.rows);
  if (answer.receipt) noteStep({ receipt: answer.receipt });
  if (answer.state) entries.forEach(release);
  return answer;
}

// A row's form may object to another field than the one that was typed in.
const causeOf = (problem, column) =>
  problem.column && problem.field !== column ? `${problem.column}: ${problem.message}` : problem.message;

// Some values hold only together, such as exception months and their time. So a row's refused ones get another try.
async function tryTogether(key, justRefused) {
  const entries = refusedEntries().filter((entry) => entry.key === key && entry.isInvalid && !entry.overtaken);
  if (entries.length < (justRefused ? 2 : 1)) return false;
  const seen = { [key]: Object.fromEntries(entries.map((entry) => [entry.column, entry.seen])) };
  return Boolean((await sendEntries(entries, seen)).state);
}

export function saveCell(cell, text, seen = watch([cell]), answers = {}) {
  const entry = entryFor(cell, text);
  const name = nameOf(cell);
  hold(entry);
  enqueue(async () => {
    const answer = await sendEntries([entry], seen, answers);
    forget(seen);
    if (answer.state) {
      await tryTogether(entry.key, false);
      return sayOutcome(words("saved"), ...answer.notes);
    }
    const { problems = [] } = answer;
    const cause = (answer.refused ?? problems.map((problem) => causeOf(problem, entry.column))).join(" ");
    const { readings, overtaken } = problems[0] ?? {};
    refuse(entry, cause, { readings, overtaken, isInvalid: problems.length > 0, seen: seen[entry.key][entry.column] });
    noteStep({ entry });
    if (await tryTogether(entry.key, true)) return sayOutcome(words("saved"));
    return say(`${words("not-saved")} ${name}: ${text} – ${cause}`, { failed: true });
  });
}

const placeOf = ({ title, column }) => [title, column].filter(Boolean).join(", ");

// `valueFor` gives a cell's { text, shown }. All are saved or none, and then the cells read as before.
export function saveRange(cells, valueFor) {
  const editable = cells.filter(isEditable);
  if (!editable.length) return say(words("fixed"), { failed: true });
  if (editable.length === 1) return saveCell(editable[0], valueFor(editable[0]).text);
  const entries = editable.map((cell) => entryFor(cell, valueFor(cell).text, valueFor(cell).shown));
  const seen = watch(editable);
  entries.forEach(hold);
  return enqueue(async () => {
    const answer = await sendEntries(entries, seen);
    forget(seen);
    entries.forEach(release);
    if (answer.state) return sayOutcome(answer.summary, ...answer.notes);
    const causes = answer.refused ?? answer.problems.map((problem) => `${placeOf(problem)}: ${problem.message}`);
    if (causes.length > 3) causes.splice(3, Infinity, words("more", { count: causes.length - 3 }));
    return say([words("not-saved"), ...causes].join(" "), { failed: true });
  });
}
