// What the history and the reason share: the provision that they are about, and sending an edit of it.
import { active, flush, mayEdit, say } from "../editor/page.js";
import { post } from "../editor/requests.js";
import { noteState, voidsReview } from "../editor/review.js";
import { sectionOf, sheet } from "../editor/sheet.js";

let focusedKey = null; // a deleted provision takes the focus, but is no editor
sheet.addEventListener("focusin", ({ target }) => (focusedKey = target.closest("section.provision")?.dataset.key));

export function chosenKey() {
  const key = [focusedKey, active()?.key].find((each) => each && sectionOf(each));
  if (!key) say(document.getElementById("history-dialog").dataset.choose, { failed: true });
  return key;
}

export function returnTo(key) {
  if (active()?.key === key) active().view.focus();
  else sectionOf(key)?.focus({ preventScroll: true });
}

// Resolves with the answer, or with null if the user leaves the amendment in review.
export async function sendEdit(url, content) {
  if (!(await mayEdit())) return null;
  await flush();
  const answer = await post(url, { ...content, voids_review: voidsReview() });
  if (!answer.under_review) return answer;
  noteState("review");
  return sendEdit(url, content);
}

// A listener that does nothing while its last call is at work, as on a double click.
export function oneAtATime(listener) {
  let isBusy = false;
  return async (event) => {
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    await listener(event).finally(() => (isBusy = false));
  };
}
