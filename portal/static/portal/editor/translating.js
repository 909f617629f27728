// A text that is marked for translation: saying that it is right as it is, or beginning with a copy of the original.
import { draft, open, refresh, sendEdit, urlFor } from "./page.js";
import { sheet } from "./sheet.js";
import { causeOf, say } from "./words.js";

sheet.addEventListener("click", async ({ target }) => {
  if (!target.matches("[data-translated]")) return;
  const [section, begin] = [target.closest("section"), target.dataset.translated === "begin"];
  try {
    if (!(await sendEdit(urlFor(draft.translatedUrl, section.dataset.key), { language: draft.language, begin })))
      return;
    await refresh();
    if (begin) open(section.dataset.key, "heading");
    else section.focus({ preventScroll: true });
  } catch (error) {
    say(causeOf(error), { failed: true });
  }
});
