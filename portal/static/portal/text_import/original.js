// Shows the place in the file that the row in focus comes from.

const PAUSE = 120; // milliseconds, so that a held arrow key does not ask for every page on its way

export function followFocus(root) {
  const pane = document.getElementById("original");
  let wanted = new URLSearchParams();
  let asking;
  let timer;

  async function show(query) {
    wanted = query;
    asking?.abort();
    asking = new AbortController();
    try {
      const response = await fetch(`${root.dataset.original}?${query}`, { signal: asking.signal });
      if (!response.ok || response.redirected) return;
      const html = await response.text();
      const focused = pane.contains(document.activeElement) && document.activeElement.id;
      pane.innerHTML = html;
      pane.hidden = !pane.children.length;
      if (focused) (pane.querySelector(`#${focused}:enabled`) ?? pane.querySelector(".view"))?.focus();
      reveal();
    } catch {
      wanted = new URLSearchParams(); // the next move asks again
    }
  }

  function reveal() {
    pane.querySelector("[data-zoom]")?.setAttribute("aria-pressed", pane.classList.contains("larger"));
    const view = pane.querySelector(".view");
    if (!view) return;
    view.scrollLeft = (view.scrollWidth - view.clientWidth) / 2;
    const mark = view.querySelector(".marked")?.getBoundingClientRect();
    if (!mark) return;
    const frame = view.getBoundingClientRect();
    view.scrollTop += mark.top - frame.top - frame.height / 5;
    view.scrollLeft += Math.min(0, mark.left - frame.left - 8);
  }

  function follow(place) {
    const { line, end, page, out = "" } = place.dataset;
    const query = new URLSearchParams({ line, end, page, out });
    if ((line === "0" && page === "0") || String(query) === String(wanted)) return;
    clearTimeout(timer);
    timer = setTimeout(() => show(query), PAUSE);
  }

  function enter({ target }) {
    const place = target.closest("[data-line]");
    if (!place) return;
    if (place.dataset.row) {
      root.querySelector(".current")?.classList.replace("current", "was-current");
      place.classList.add("current");
    }
    follow(place);
  }

  root.addEventListener("focusin", enter);
  root.addEventListener("click", enter); // Safari gives a clicked button no focus
  pane.addEventListener("click", ({ target }) => {
    if (target.dataset.turn) {
      const query = new URLSearchParams(wanted);
      query.set(...target.dataset.turn.split("="));
      show(query);
    } else if (target.matches("[data-zoom]")) {
      pane.classList.toggle("larger");
      reveal();
    }
  });

  // A row may have been clicked before this script arrived.
  const first = document.activeElement.closest("[data-row]") ?? root.querySelector("[data-row]");
  if (first) enter({ target: first });
  if (!timer) show(wanted);
}
