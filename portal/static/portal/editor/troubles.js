// Says how saving stands: in the status line, and at a provision whose text could not be saved.
import { element } from "./elements.js";
import { say, words } from "./words.js";

export function showStatus(sittings, time) {
  const troubled = sittings.find((each) => each.trouble);
  if (troubled) say(words("not-saved"), { failed: true });
  else if (sittings.some((each) => !each.isSaved)) say(words("saving"));
  else say(time ? words("saved", { time }) : "");
}

// `choose(value)` is called with the value of the button that was pressed.
export function showTrouble(section, { trouble, isKept }, choose) {
  const shown = section.querySelector(":scope > .trouble");
  const signature = trouble && JSON.stringify([trouble, isKept]);
  if (shown?.dataset.signature === signature) return;
  shown?.remove();
  if (!trouble) return;
  const notice = document.getElementById(`trouble-${trouble.kind}`).content.firstElementChild.cloneNode(true);
  notice.dataset.signature = signature;
  const detail = notice.querySelector(".detail");
  if (trouble.kind === "clash") detail.innerHTML = trouble.detail;
  else if (detail) detail.textContent = trouble.detail;
  if (!isKept) notice.append(element("p", { textContent: words("not-kept") }));
  notice.addEventListener("click", ({ target }) => target.matches("button") && choose(target.value));
  section.append(notice);
}
