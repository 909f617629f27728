// Keeps up what a page says about its threads: on the tab, on each change, and beside the verdict.
import { all } from "./page.js";

const shown = new WeakMap();

// Only what has changed, so that a link keeps the focus.
function put(place, html) {
  if (shown.get(place) !== html) place.innerHTML = html;
  shown.set(place, html);
}

export function showCounts({ counts, badges, verdict }) {
  if (counts === undefined) return;
  for (const tab of all('[data-counts="activity"]')) put(tab, counts);
  for (const badge of all("[data-open-comments]")) put(badge, badges[badge.dataset.openComments] ?? "");
  for (const card of all("[data-for-verdict]")) put(card, verdict);
}
