// Choosing the word at which a row is split, or its heading ends.
import { settled } from "./saving.js";

export function offerWords(root) {
  root.addEventListener("click", async (event) => {
    const link = event.target.closest("[data-pick], [data-cancel]");
    if (!link) return;
    event.preventDefault();
    const { id, dataset } = link.closest("[data-row]");
    close(root);
    if (!link.dataset.pick) return;
    await settled();
    const query = new URLSearchParams({ row: dataset.row, pick: link.dataset.pick });
    const response = await fetch(`${root.dataset.words}?${query}`).catch(() => null);
    if (!response?.ok || response.redirected) return location.assign(link.href);
    const html = await response.text();
    close(root);
    document.getElementById(id)?.insertAdjacentHTML("beforeend", html);
    const words = [...root.querySelectorAll(".picker button")];
    for (const word of words) word.tabIndex = -1;
    (words[0] ?? root.querySelector(".picker a"))?.focus();
  });

  root.addEventListener("keydown", (event) => {
    const picker = event.target.closest(".picker");
    if (!picker) return;
    if (event.key === "Escape") return close(root);
    const next = neighbour(picker, event.target, event.key);
    if (next) {
      event.preventDefault();
      next.focus();
    }
  });
}

function close(root) {
  const picker = root.querySelector(".picker");
  picker?.closest("[data-row]").focus({ preventScroll: true });
  picker?.remove();
}

// Left and right go by words, up and down by paragraphs.
function neighbour(picker, word, key) {
  const words = [...picker.querySelectorAll("button")];
  const at = words.indexOf(word);
  const starts = (each) => each === each.parentElement.querySelector("button");
  if (key === "ArrowLeft") return words[at - 1];
  if (key === "ArrowRight") return words[at + 1];
  if (key === "ArrowUp") return words.slice(0, Math.max(at, 0)).findLast(starts);
  if (key === "ArrowDown") return words.slice(at + 1).find(starts);
  return { Home: words[0], End: words.at(-1) }[key];
}
