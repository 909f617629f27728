// The form for a copy of a product, shown over the list so that no page loads.
import { element } from "../editor/elements.js";
import { fetched, SignedOut } from "../editor/requests.js";
import { fillFromGroups } from "./groups.js";
import { settled } from "./queue.js";
import { pageIn, renewFrom } from "./renewing.js";
import { say, words } from "./status.js";
import { noteReceiptOf } from "./steps.js";
import { body, moveTo, rowWith } from "./table.js";

const dialog = document.getElementById("copy-dialog");
let isSending = false;

function show(form) {
  dialog.replaceChildren(form);
  fillFromGroups(form);
  if (!dialog.open) dialog.showModal();
  (form.querySelector('[aria-invalid="true"]') ?? form.querySelector(".field input")).focus();
}

function showFailure(form, text) {
  form.querySelector(".notice.error")?.remove();
  form.querySelector("h1").after(element("p", { className: "notice error", role: "alert", textContent: text }));
}

async function open(url) {
  await settled();
  try {
    const response = await fetched(url);
    show(pageIn(await response.text()).getElementById("copy"));
  } catch (error) {
    say(words(error instanceof SignedOut ? "sign-in-again" : "unreachable"), { failed: true });
  }
}

async function submit(form) {
  const data = new FormData(form);
  data.set("csrfmiddlewaretoken", document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? "");
  const response = await fetch(form.action, { method: "POST", body: data });
  const page = pageIn(await response.text());
  if (page.getElementById("copy")) return show(page.getElementById("copy"));
  if (!page.getElementById("grid")) {
    const told = response.status === 404 && page.querySelector("main .notice")?.textContent;
    return showFailure(form, told || words(response.status >= 500 ? "unreachable" : "sign-in-again"));
  }
  dialog.close();
  history.replaceState(history.state, "", response.url); // the first page, where additions stand
  renewFrom(page);
  noteReceiptOf(page);
  document.getElementById("draft").dataset.state = page.getElementById("draft").dataset.state;
  const row = rowWith(`${data.get("family")}:${data.get("product_id").trim().toUpperCase()}`);
  if (row) moveTo(row.cells[1]);
  const told = page.querySelector("main .notice.success")?.textContent.trim() ?? words("saved");
  return say(row ? told : `${told} – ${words("filtered-out")}`);
}

body.addEventListener("click", (event) => {
  const link = event.target.closest("[data-copies]");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  open(link.href);
});

dialog.addEventListener("click", (event) => {
  if (!event.target.closest("[data-closes]")) return;
  event.preventDefault();
  dialog.close();
});

dialog.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (isSending) return;
  isSending = true;
  await submit(event.target).catch(() => showFailure(event.target, words("unreachable")));
  isSending = false;
});

// A product's own page leads here.
const atOnce = document.getElementById("copy-at-once");
if (atOnce) {
  const address = new URL(location.href);
  address.searchParams.delete("copy");
  history.replaceState(history.state, "", address);
  open(atOnce.querySelector("a").href);
  atOnce.remove();
}
