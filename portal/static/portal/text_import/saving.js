// Sends each change as it is made, one at a time, and has the page renewed from the answer.
import { isChanged, remember, renew } from "./renewing.js";

const HOW_IT_IS_READ = new Set(["document", "language", "reject", "encoding", "choice-redline"]);
let queue = Promise.resolve();
let waiting = 0;

export const settled = () => queue;

export function saveAsYouGo(root) {
  const form = root.closest("form");
  const status = document.getElementById("saving");
  const changed = () => [...root.querySelectorAll("input[name], select[name], textarea[name]")].filter(isChanged);
  let leaving = false;
  remember(root);

  async function send(button) {
    const body = new URLSearchParams({ shown: "{}" });
    const fields = changed();
    if (leaving || (!fields.length && !button)) return;
    for (const field of [...fields.flatMap(proposedBeside), ...fields]) body.set(field.name, valueOf(field));
    const sent = new Map([...body]);
    if (button?.name) body.set(button.name, button.value);
    // Signing in again in another tab renews the token.
    const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];
    body.set("csrfmiddlewaretoken", token ?? form.elements.csrfmiddlewaretoken.value);
    say(status.dataset.busy);
    const response = await fetch(location.href, { method: "POST", body });
    if (response.status >= 500) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (page.getElementById(root.id)) {
      const row = button && new URL(response.url).searchParams.get("row");
      await renew(root, page, (field) => sent.get(field.name) === valueOf(field), button?.row && row);
      say("");
    } else {
      leaving = true;
      // The page shows a job's progress. Or else the sign-in has ended, and the portal holds a whole form for it.
      if (response.ok && new URL(response.url).pathname === location.pathname) location.assign(response.url);
      else form.submit();
    }
  }

  function say(words, failed = false) {
    status.textContent = words;
    status.classList.toggle("failed", failed);
  }

  function save(button) {
    waiting += 1;
    queue = queue
      .then(() => send(button))
      .catch(() => say(status.dataset.failed, true))
      .finally(() => (waiting -= 1));
    return queue;
  }

  // A date changes with each figure that is typed.
  root.addEventListener("change", ({ target }) => target.type !== "date" && save());
  root.addEventListener("focusout", ({ target }) => target.type === "date" && save());

  // The second click of a double click would hit whatever has taken the button's place.
  root.addEventListener("click", (event) => event.detail > 1 && event.target.closest("button[name]") && event.preventDefault());

  form.addEventListener("submit", async (event) => {
    const button = event.submitter;
    // Enter in a field presses the first button too.
    const sendsAll = button?.name === "import" || (!button?.name && !document.activeElement.matches("input"));
    if (sendsAll && !waiting) {
      leaving = true;
      return;
    }
    event.preventDefault();
    if (sendsAll) {
      const isUnseen = button?.name === "import" && changed().some((field) => HOW_IT_IS_READ.has(field.name));
      await queue;
      if (isUnseen) return say(status.dataset.unseen);
      setTimeout(() => form.requestSubmit(button)); // a form cannot be sent from within its own sending
    } else {
      save({ name: button?.name, value: button?.value, row: Boolean(button?.closest("[data-row]")) });
    }
  });

  // A link waits until what was typed is stored.
  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href]");
    if (!link || event.defaultPrevented || !waiting || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    await queue;
    location.assign(link.href);
  });

  addEventListener("pageshow", () => (leaving = false)); // the Back button may bring this very page back
  addEventListener("beforeunload", (event) => !leaving && (waiting || changed().length) && event.preventDefault());
}

// What a card proposes is meant along with the choice that is made in it.
function proposedBeside(field) {
  if (!field.name.startsWith("choice-")) return [];
  const stored = JSON.parse(field.form.elements.shown.value);
  const beside = field.closest(".card")?.querySelectorAll(':is(input, select)[name^="choice-"]') ?? [];
  return [...beside].filter((each) => !(each.name in stored) && (each.type !== "radio" || each.checked));
}

function valueOf(field) {
  return field.type === "checkbox" && !field.checked ? "" : field.value;
}
