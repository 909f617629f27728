// The threads as the server last gave them. Each answer to a change brings them all.
import { get, post, Refused, SignedOut } from "../editor/requests.js";
import { showCounts } from "./counts.js";
import { settings } from "./page.js";

export const events = new EventTarget();
export let threads = [];
let asked = 0;
let shown = 0;

const url = (path) => settings.url + path + (settings.only ? `?record=${encodeURIComponent(settings.only)}` : "");

async function take(request) {
  const turn = ++asked;
  const answer = await request;
  // A slow answer must not undo a later one.
  if (answer.threads && turn > shown) {
    shown = turn;
    const changed = JSON.stringify(answer.threads) !== JSON.stringify(threads);
    threads = answer.threads;
    showCounts(answer);
    if (changed) events.dispatchEvent(new Event("changed"));
  }
  return answer;
}

export const load = () => take(get(url("")));
export const start = (comment) => take(post(url("new/"), comment));
export const act = (id, action, more = {}) => take(post(url(`${id}/`), { action, ...more }));

// Runs a card's request once, however often it is asked for meanwhile, and says in the card why it failed.
export async function attempt(card, work) {
  if (card.ariaBusy) return;
  card.ariaBusy = "true";
  let problem = "";
  try {
    await work();
  } catch (error) {
    problem = error instanceof SignedOut ? settings.signedOut : settings.failed;
    if (error instanceof Refused) {
      problem = error.reasons.join(" ");
      await load().catch(() => {}); // the refusal says more than a failure to reload would
    }
  }
  card.ariaBusy = null;
  card.querySelector(".problem").textContent = problem;
}
