// Any page of the portal saves the text that an earlier page could not, or says why it still cannot.
import { forget, kept } from "./kept.js";
import { post, Refused } from "./requests.js";

const template = document.getElementById("kept-text");

function tell(record, outcome, reason = "") {
  const notice = template.content.querySelector(`[data-outcome="${outcome}"]`).cloneNode(true);
  Object.assign(notice.querySelector("a"), { href: record.page, textContent: record.title });
  if (outcome !== "saved") {
    notice.querySelector(".reason").textContent = reason;
    notice.querySelector(".words").textContent = record.words;
    notice.querySelector("button").addEventListener("click", () => {
      forget(record.save);
      notice.remove();
    });
  }
  document.getElementById("content").prepend(notice);
}

async function send(record) {
  try {
    const answer = await post(record.url, record.save);
    if (answer.wording) forget(record.save);
    tell(record, answer.wording ? "saved" : "unsaved");
  } catch (error) {
    tell(record, "unsaved", error instanceof Refused ? error.message : "");
  }
}

export async function sendKept(exceptSittings = []) {
  for (const record of template ? kept(Number(template.dataset.user)) : []) {
    if (!exceptSittings.includes(record.save.sitting)) await send(record);
  }
}
