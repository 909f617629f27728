// Giving a provision's change its own reason, in its margin.
import { showProblem } from "../editor/dialogs.js";
import { flush, refreshQuietly, say, urlFor, sendEdit } from "../editor/page.js";
import { get } from "../editor/requests.js";
import { sectionOf, sheet } from "../editor/sheet.js";
import { holdKeys } from "../editor/typed-ahead.js";
import { causeOf } from "../editor/words.js";
import { chosenKey, oneAtATime, returnTo } from "./editing.js";

const template = document.getElementById("reason-form");
const fieldIn = (key) => sectionOf(key)?.querySelector(".reason-form textarea");

async function edit(key) {
  if (!key) return;
  const url = urlFor(template.dataset.url, key);
  // Until the field is there, the reason's first words would go into the rule text.
  const focused = document.activeElement;
  const release = holdKeys(document.querySelector("main"), template.content.querySelector("label").textContent);
  try {
    await flush();
    const { reason } = await get(url);
    if (!fieldIn(key))
      sectionOf(key)
        .querySelector(":scope > .margin")
        .prepend(formFor(key, url, reason));
    release(fieldIn(key));
  } catch (error) {
    release(focused);
    say(causeOf(error), { failed: true });
  }
}

// The field's default value is the reason as the portal has it.
function formFor(key, url, reason) {
  const form = document.importNode(template.content.firstElementChild, true);
  const field = form.elements.reason;
  field.defaultValue = reason;
  field.value = reason;
  const close = () => {
    form.remove();
    returnTo(key);
  };
  async function save() {
    try {
      const answer = await sendEdit(url, { reason: field.value, seen: field.defaultValue });
      if (!answer) return field.focus();
      if (answer.overtaken) {
        field.defaultValue = answer.reason;
        return showProblem(form, answer.overtaken);
      }
      close();
      await refreshQuietly();
      say(answer.said);
    } catch (error) {
      showProblem(form, causeOf(error));
    }
  }
  form.addEventListener("submit", oneAtATime(save));
  form.addEventListener("reset", close);
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
    if (event.key === "Escape" && field.value === field.defaultValue) close();
  });
  return form;
}

document.getElementById("give-reason").addEventListener("click", () => edit(chosenKey()));
sheet.addEventListener("click", ({ target }) => {
  if (target.matches("[data-edit-reason]")) edit(target.closest("section").dataset.key);
});
addEventListener("beforeunload", (event) => {
  const fields = [...sheet.querySelectorAll(".reason-form textarea")];
  if (fields.some((field) => field.value !== field.defaultValue)) event.preventDefault();
});
