// Nothing typed is lost by leaving: it is saved first where there is time, and else kept in the browser.
import { kept } from "./kept.js";
import { draft, flush, mount, refreshQuietly, sittingFor, unsaved, urlFor } from "./page.js";
import { sections } from "./sheet.js";

const PATIENCE = 3000;
const savedOrLate = () =>
  Promise.race([flush().catch(() => {}), new Promise((resolve) => setTimeout(resolve, PATIENCE))]);

// The next page must show what was typed a moment ago.
addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]");
  const isPlain = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || link?.target);
  if (!link || !isPlain || !unsaved().length || link.getAttribute("href").startsWith("#")) return;
  event.preventDefault();
  await savedOrLate();
  location.assign(link.href);
});

let released = null;
addEventListener("submit", async (event) => {
  if (event.defaultPrevented || event.target.method === "dialog" || event.target === released || !unsaved().length)
    return;
  event.preventDefault();
  await savedOrLate();
  released = event.target;
  released.requestSubmit(event.submitter);
  released = null;
});

const sendNow = () => unsaved().forEach((sitting) => sitting.sendNow());
addEventListener("pagehide", sendNow);
document.addEventListener("visibilitychange", () => (document.hidden ? sendNow() : catchUp()));

addEventListener("beforeunload", (event) => {
  for (const sitting of unsaved()) sitting.keep();
  if (unsaved().some((sitting) => !sitting.isKept)) event.preventDefault();
});

// Others, or the same person in another tab, may have edited meanwhile.
const catchUp = () => flush().then(refreshQuietly, () => {});
addEventListener("online", catchUp);
addEventListener("pageshow", ({ persisted }) => persisted && catchUp());
if (performance.getEntriesByType("navigation")[0]?.type === "back_forward") catchUp();

addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  flush().catch(() => {});
});

// Text that an earlier page could not save comes back into its provision. Returns the sittings that took it.
export function resumeKept() {
  const resumed = [];
  for (const record of kept(Number(draft.user))) {
    const section = sections().find(({ dataset }) => urlFor(draft.saveUrl, dataset.key) === record.url);
    const sitting = section && record.save.language === draft.language && sittingFor(section.dataset.key);
    if (!sitting || !sitting.isSaved) continue;
    sitting.resume(record);
    mount(section.dataset.key);
    sitting.save();
    resumed.push(sitting.token, record.save.sitting);
  }
  return resumed;
}
