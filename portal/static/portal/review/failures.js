// Why a tick or an acknowledgement was not saved, in the words that the page carries.
import { Refused, SignedOut } from "../editor/requests.js";

export function reasonFor(error) {
  if (error instanceof Refused) return error.reasons.join(" ");
  const words = document.getElementById("after-findings").dataset;
  return error instanceof SignedOut ? words.signedOut : words.offline;
}
