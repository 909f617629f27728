// Sending a change of the outline, showing its result, and remembering how to undo it.
import { active, flush, mayEdit, open, refresh } from "../editor/page.js";
import { TextSelection } from "../editor/prosemirror.js";
import { post, Refused } from "../editor/requests.js";
import { mustAsk, voidsReview } from "../editor/review.js";
import { causeOf } from "../editor/words.js";
import { clear, refuse, tell } from "./notes.js";
import { handleOf, outline, reveal, root, sectionOf } from "./places.js";
import { catchKeys, handOver, isTyping, isTypingFor, resumeTyping, stopCatching } from "./typing.js";

const MOST_UNDONE = 50;
const remembered = (name, otherwise) => JSON.parse(sessionStorage.getItem(`${name} ${root.dataset.url}`)) ?? otherwise;
const remember = (name, value) => sessionStorage.setItem(`${name} ${root.dataset.url}`, JSON.stringify(value));

export const shifts = () => remembered("shift", true);
export const setShifts = (value) => remember("shift", value);
export const canUndo = () => remembered("receipts", []).length > 0;

export function showUndo() {
  outline().querySelector("[data-do=undo]").ariaDisabled = String(!canUndo());
}

let latest = Promise.resolve();
let waiting = 0;
export const isBusy = () => waiting > 0;

// Commands run one after another. `place` is where it was asked for: focus and refusals go there.
export function run(command, place, { onDone, onRefusal = refuse, typedAhead = "" } = {}) {
  const writes = command.do === "add" || command.do === "copy";
  const job = { command, place, writes, onDone, onRefusal, caret: active()?.view.hasFocus() ? active().key : null };
  if (writes) catchKeys(job, typedAhead);
  waiting += 1;
  document.body.dataset.busy = "";
  latest = latest.then(() => carryOut(job));
}

async function carryOut(job) {
  try {
    const answer = await send({ key: job.place.key, shift: shifts(), ...job.command });
    if (answer?.said) return await show(answer, job);
    if (answer?.stale) await refresh();
    giveBack(job, { isRefused: Boolean(answer) });
    if (answer) job.onRefusal(answer, job.place);
  } catch (error) {
    giveBack(job);
    job.onRefusal(reasonsOf(error), job.place);
  } finally {
    waiting -= 1;
    if (!waiting) delete document.body.dataset.busy;
    showUndo();
  }
}

export const reasonsOf = (error) => ({ declined: error.reasons ?? [causeOf(error)] });

async function send(command) {
  clear();
  if (mustAsk()) {
    if (!(await mayEdit())) return null;
    resumeTyping();
  }
  await flush();
  const receipt = command.do === "undo" ? remembered("receipts", []).at(-1) : "";
  const mark = document.getElementById("structure-mark").value;
  const answer = await post(root.dataset.url, { ...command, receipt, mark, voids_review: voidsReview() }).catch(
    (error) => {
      // Each step builds on the one before, so none before this one can be undone either.
      if (receipt && error instanceof Refused) remember("receipts", []);
      throw error;
    },
  );
  const receipts = remembered("receipts", []);
  if (answer.receipt) remember("receipts", [...receipts, answer.receipt].slice(-MOST_UNDONE));
  else if (answer.said && receipt) remember("receipts", receipts.slice(0, -1));
  return answer;
}

async function show(answer, job) {
  const { key } = answer;
  job.onDone?.();
  await turnTo(key);
  tell(answer.said, { canUndo: Boolean(answer.receipt), stays: answer.unadapted });
  reveal(key);
  if (job.writes) return write(key, job);
  if (isTyping() || active()?.view.hasFocus()) return; // they have gone on writing
  sectionOf(key)?.scrollIntoView({ block: "nearest" });
  if (job.caret && active()?.key === job.caret) active().view.focus();
  else handleOf({ ...job.place, key }).focus();
}

// The provision may now be on another page of the document.
function turnTo(key) {
  if (!key) return refresh();
  const address = new URL(location.href);
  address.searchParams.delete("page");
  address.searchParams.set("at", key);
  address.hash = "";
  return refresh(address);
}

function write(key, job) {
  // Someone who has gone on to something else is not taken away from it.
  if (!isTypingFor(job) || !open(key, "heading")) return stopCatching(job);
  const { view } = active();
  const { doc, tr } = view.state;
  view.dispatch(tr.setSelection(TextSelection.create(doc, 1, doc.firstChild.nodeSize - 1))); // a copy's heading is typed over
  sectionOf(key).scrollIntoView({ block: "center" });
  const typedAhead = handOver(view);
  if (typedAhead !== null) run({ do: "add", where: "next" }, { key, inOutline: false }, { typedAhead });
}

function giveBack(job, { isRefused = true } = {}) {
  const back = () => {
    if (job.caret && active()?.key === job.caret) active().view.focus();
    else handleOf(job.place).focus({ preventScroll: true });
  };
  const staysInField = isTyping() && (isRefused || !isTypingFor(job));
  stopCatching(job, back);
  if (!staysInField && !active()?.view.hasFocus() && !document.querySelector("dialog[open]")) back();
}
