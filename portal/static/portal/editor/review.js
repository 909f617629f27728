// An edit takes an amendment under review back to draft, so its author is asked first.
import { ask } from "./dialogs.js";

const draft = document.getElementById("draft").dataset;
const isInReview = () => draft.state === "review";
let isAgreed = false;
let asking = null;

export const mustAsk = () => isInReview() && !isAgreed;
export const voidsReview = () => isInReview() && isAgreed;

export function noteState(state) {
  // An agreement holds for one review. Once that is void, the next one is asked about anew.
  if (state !== "review") isAgreed = false;
  draft.state = state;
}

export async function mayEdit() {
  if (!mustAsk()) return true;
  asking ??= ask(document.getElementById("review-dialog"));
  isAgreed = (await asking) === "ok";
  asking = null;
  return isAgreed;
}
