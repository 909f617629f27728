// A text that is marked for translation: saying that it is right as it is, or beginning with a copy of the original.
import { draft, flush, mayEdit, open, refresh, urlFor } from "./page.js";
import { post } from "./requests.js";
import { sheet } from "./sheet.js";
import { causeOf, say } from "./words.js";

sheet.addEventListener("click", async ({ target }) => {
  if (!target.matches("[data-translated]") || !(await mayEdit())) return;
  const [section, begin] = [target.closest("section"), target.dataset.translated === "begin"];
  try {
    await flush();
    await post(urlFor(draft.translatedUrl, section.dataset.key), { language: draft.language, begin });
    await refresh();
    if (begin) open(section.dataset.key, "heading");
    else section.focus({ preventScroll: true });
  } catch (error) {
    say(causeOf(error), { failed: true });
  }
});
