// A thread's card: replying, resolving, and deciding on its wording.
import { settings } from "./page.js";
import { act, attempt } from "./threads.js";

const cards = new Map();

// The same element for as long as the page lives, so that a reply that is being typed stays.
export function cardOf(thread) {
  const known = cards.get(thread.id);
  if (known?.html === thread.html) return known.card;
  const template = document.createElement("template");
  template.innerHTML = thread.html;
  const fresh = template.content.firstElementChild;
  if (known) renew(known.card, fresh);
  else listen(fresh, thread.id);
  cards.set(thread.id, { html: thread.html, card: known?.card ?? fresh });
  return cards.get(thread.id).card;
}

function renew(card, fresh) {
  const focused = card.contains(document.activeElement) && document.activeElement;
  const reply = card.querySelector("[data-reply]");
  if (reply) fresh.querySelector("[data-reply]")?.replaceWith(reply);
  card.replaceChildren(...fresh.childNodes);
  card.classList.toggle("resolved", fresh.matches(".resolved"));
  if (focused) (focused.isConnected ? focused : card).focus({ preventScroll: true });
}

function listen(card, id) {
  keepToItself(card, {
    send: () => card.querySelector('[data-reply]:not([hidden]) [data-action="reply"]')?.click(),
    cancel: () => card.querySelector("[data-reply]") && showReply(card, false),
  });
  card.addEventListener("click", ({ target, detail }) => {
    // After the first click of two, another button may stand under the pointer.
    if (detail > 1) return;
    if (target.matches("[data-replying]")) showReply(card, true);
    if (target.matches("[data-cancel]")) {
      card.querySelector("textarea").value = "";
      showReply(card, false);
    }
    const { action } = target.dataset;
    if (action === "reply") attempt(card, () => sendReply(card, id));
    else if (action === "accept") attempt(card, () => accept(id));
    else if (action) attempt(card, () => act(id, action));
  });
}

// Ctrl+Enter sends and Escape cancels. A form around the card does not hear of what is typed in it.
export function keepToItself(card, { send, cancel }) {
  for (const name of ["input", "change"]) card.addEventListener(name, (event) => event.stopPropagation());
  card.addEventListener("keydown", (event) => {
    const sends = event.key === "Enter" && (event.ctrlKey || event.metaKey);
    if (sends) send();
    else if (event.key === "Escape") cancel();
    else if (!(event.key === "Enter" && event.target.matches("input"))) return;
    event.preventDefault();
    event.stopPropagation();
  });
}

function showReply(card, shown) {
  card.querySelector("[data-reply]").hidden = !shown;
  (shown ? card.querySelector("textarea") : card).focus();
}

async function sendReply(card, id) {
  const field = card.querySelector("textarea");
  const text = field.value;
  await act(id, "reply", { text });
  if (field.value !== text) return; // typed on meanwhile
  field.value = "";
  showReply(card, false);
}

async function accept(id) {
  const editor = settings.inEditor && (await import("../editor/page.js"));
  if (editor) await editor.flush();
  if ((await act(id, "accept")).in_review) {
    if (editor) (await import("../editor/review.js")).noteState("review");
    if (!(editor ? await editor.mayEdit() : confirm(settings.inReview))) return;
    await act(id, "accept", { despite_review: true });
  }
  if (editor) {
    await editor.refresh();
    editor.active()?.view.focus(); // whoever was typing goes on
  } else {
    // The state, the findings and the redline may all have changed.
    history.replaceState(history.state, "", `#comment-${id}`);
    location.reload();
  }
}
