// "Amend" on a provision that is being read opens the dialog instead of the page that it links to.
import { ignoreSecondClick } from "./clicks.js";

const dialog = document.getElementById("amend");
const title = dialog.querySelector('[name="title"]');
let suggested = title.value;

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-amend]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const key = new URL(link.href).searchParams.get("provision");
  for (const input of dialog.querySelectorAll('[name="provision"]')) input.value = key;
  dialog.querySelector("[data-provision]").textContent = link.dataset.amend;
  if (title.value === suggested) {
    suggested = dialog.dataset.title.replace("{}", () => link.dataset.amend).slice(0, 200);
    title.value = suggested;
  }
  ignoreSecondClick();
  dialog.showModal();
});

dialog.querySelector("[data-close]").addEventListener("click", () => dialog.close());
