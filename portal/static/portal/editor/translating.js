// Saying that a text which is marked for translation is right as it is.
import { draft, flush, mayEdit, refresh, urlFor } from "./page.js";
import { post } from "./requests.js";
import { sheet } from "./sheet.js";
import { causeOf, say } from "./words.js";

sheet.addEventListener("click", async ({ target }) => {
  if (!target.matches("[data-translated]") || !(await mayEdit())) return;
  const section = target.closest("section");
  try {
    await flush();
    await post(urlFor(draft.translatedUrl, section.dataset.key), { language: draft.language });
    await refresh();
    section.focus({ preventScroll: true });
  } catch (error) {
    say(causeOf(error), { failed: true });
  }
});
