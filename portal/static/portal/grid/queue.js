// Saves go out one by one, in the order of typing. One that gets no answer is sent again, and the rest wait.
import { Offline, post, SignedOut } from "../editor/requests.js";
import { mayEdit, noteState, voidsReview } from "../editor/review.js";
import { form, renewList } from "./renewing.js";
import { say, words } from "./status.js";
import { keyOf } from "./table.js";

const RETRY_AFTER = 4000;
const trouble = document.getElementById("grid-trouble");
const watched = new Set();
let last = Promise.resolve();
let waiting = 0;

export const isBusy = () => waiting > 0;
export const settled = async () => {
  while (isBusy()) await last;
};

export function enqueue(job) {
  waiting += 1;
  say(words("saving"));
  const done = last.then(job).finally(() => (waiting -= 1));
  last = done.catch(reportError);
  return done;
}

// What these cells hold now, by key and column. Until `forget`, it follows this page's own saves, but nobody else's.
export function watch(cells) {
  const seen = {};
  for (const cell of cells) (seen[keyOf(cell)] ??= {})[cell.dataset.column] = cell.dataset.value;
  watched.add(seen);
  return seen;
}

export const forget = (seen) => watched.delete(seen);

function follow(values) {
  for (const seen of watched) {
    for (const key of Object.keys(seen)) {
      for (const column of Object.keys(seen[key])) seen[key][column] = values[key]?.[column] ?? seen[key][column];
    }
  }
}

function pause(error) {
  trouble.querySelector("span").textContent = words(error instanceof SignedOut ? "signed-out" : "offline");
  trouble.querySelector("a").hidden = !(error instanceof SignedOut);
  trouble.hidden = false;
  return new Promise((resolve) => {
    setTimeout(resolve, RETRY_AFTER);
    trouble.querySelector("button").addEventListener("click", resolve, { once: true });
  });
}

// Resolves with the answer. A refusal of the whole is given as `refused`, and bad cells as `problems`.
export async function send(url, content) {
  for (;;) {
    if (!(await mayEdit())) return { refused: [words("in-review")], kept: true };
    try {
      const mark = form.elements.log_mark.value;
      const answer = await post(url + location.search, { mark, ...content, voids_review: voidsReview() });
      trouble.hidden = true;
      if (answer.under_review) {
        noteState("review");
        continue;
      }
      if (answer.state) {
        noteState(answer.state);
        form.elements.log_mark.value = answer.mark;
        follow(answer.values);
      }
      return answer;
    } catch (error) {
      if (error instanceof Offline || error instanceof SignedOut) {
        await pause(error);
      } else {
        trouble.hidden = true;
        return { refused: error.reasons ?? [error.message] };
      }
    }
  }
}

// Gives a sentence for the status line if the list stays as it was.
export const catchUp = () =>
  renewList().then(
    () => "",
    () => words("behind"),
  );
