// The line at the foot of the grid. Its texts come with the page (templates/amendments/drafting/grid.html).

export function words(name, filled = {}) {
  const text = document.querySelector(`#grid-words [data-name="${name}"]`).textContent.trim();
  return text.replace(/\{(\w+)\}/g, (_all, key) => filled[key]);
}

export function say(text, { failed = false } = {}) {
  const status = document.getElementById("grid-status");
  status.textContent = text;
  status.classList.toggle("failed", failed);
}
