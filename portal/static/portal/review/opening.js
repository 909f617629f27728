// Puts the first page of a large amendment in the place of its first few changes.
const link = document.getElementById("first-page");

async function fetched() {
  const response = await fetch(link.href, { redirect: "error" });
  if (!response.ok) throw new Error(response.statusText);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// The messages above the heading are given only once, and so they stay.
function fromHeading(page) {
  const parts = [...page.getElementById("content").children];
  return parts.slice(parts.findIndex((part) => part.matches(".heading")));
}

function show(page) {
  const scripts = [...page.querySelectorAll('script[type="module"][src]')].map((script) => script.src);
  const [old, fresh] = [fromHeading(document), fromHeading(page)];
  const verdict = document.getElementById("verdict");
  const record = [...document.querySelectorAll("[data-record]")].find((each) => top(each) > 0);
  const [scrolled, was] = [scrollY > 0, record && top(record)];
  old[0].before(...fresh);
  for (const part of old) part.remove();
  // The page's own script has tied the warning about unsaved text to the form that was here.
  if (verdict) {
    const arrived = document.getElementById("verdict");
    verdict.replaceChildren(...arrived.childNodes);
    arrived.replaceWith(verdict);
  }
  // Whoever has begun to read keeps their place.
  const same = record && document.querySelector(`[data-record="${CSS.escape(record.dataset.record)}"]`);
  if (scrolled && same) scrollBy(0, top(same) - was);
  for (const source of scripts) import(source);
}

function top(element) {
  return element.getBoundingClientRect().top;
}

fetched().then(show, () => {
  const status = link.parentElement.querySelector("[data-failed]");
  status.textContent = status.dataset.failed;
  link.parentElement.classList.replace("info", "error");
  link.parentElement.querySelector("progress").remove();
});
