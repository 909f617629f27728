// Small conveniences, each switched on by a data attribute. Every page works without them.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

for (const box of all("[data-tick-all]")) {
  const rows = all(`input[name="${box.dataset.tickAll}"]`, box.form);
  box.addEventListener("change", () => rows.forEach((row) => (row.checked = box.checked)));
  rows.forEach((row) => row.addEventListener("change", () => (box.checked &&= row.checked)));
}

// Of a form's fields, show only the one that a drop-down names.
for (const form of all("[data-shows-chosen]")) {
  const chooser = form.elements[form.dataset.showsChosen];
  const show = () => {
    for (const field of all("[data-field]", form)) {
      field.hidden = ![chooser.name, chooser.value].includes(field.dataset.field);
    }
  };
  chooser.addEventListener("change", show);
  show();
}

// Show a field only for the choices that it lists in data-for. Where a form has several choosers,
// data-chooser names the one that counts.
for (const input of all("form .field [data-for]")) {
  const form = input.closest("form");
  const chooser = form.elements[input.dataset.chooser] ?? form.querySelector("[data-chooses]");
  if (!chooser) continue;
  const show = () => (input.closest(".field").hidden = !input.dataset.for.split(" ").includes(chooser.value));
  chooser.addEventListener("change", show);
  show();
}

// A file that can only be rule text says so itself.
for (const input of all("[data-is-rule-text]")) {
  input.addEventListener("change", () => {
    const name = input.files[0]?.name.toLowerCase() ?? "";
    const chooser = input.form.elements.table;
    const fits = input.dataset.isRuleText.split(" ").some((ending) => name.endsWith(ending));
    if (!fits || chooser.value || !chooser.querySelector('[value="text"]')) return;
    chooser.value = "text";
    chooser.dispatchEvent(new Event("change"));
  });
}

for (const button of all("[data-fill]")) {
  button.addEventListener("click", () => (document.getElementById(button.dataset.fill).value = button.dataset.value));
}

// Hits were found for what the fields said before: they go until Find is pressed again.
for (const form of all("[data-outdates]")) {
  form.addEventListener("input", () => {
    document.getElementById(form.dataset.outdates)?.remove();
    form.querySelector("button").classList.add("primary");
  });
}

// A link within the form, such as to its next page, takes along what was chosen: the server leads on to `next`.
for (const form of all("[data-saved-by-links]")) {
  let isChanged = false;
  form.addEventListener("input", () => (isChanged = true));
  form.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (!link || !isChanged || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const button = document.createElement("button");
    form.append(Object.assign(button, { name: "next", value: link.pathname + link.search, hidden: true }));
    form.requestSubmit(button);
    button.remove();
  });
}

// Signing in again in another tab renews the token.
document.addEventListener("htmx:configRequest", ({ detail }) => {
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];
  if (token && detail.verb === "post") detail.parameters.csrfmiddlewaretoken = token;
});

// A file that was waited for downloads by itself.
document.addEventListener("htmx:afterSettle", () => document.querySelector("[data-ready]")?.click());

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// The server answers a repeated form as it did the first, but cannot repeat the cookie of a sign-in.
for (const form of all('form[method="post"]')) {
  if (!new URL(form.getAttribute("action") ?? "", location.href).pathname.startsWith("/accounts/")) continue;
  let sentAt = -Infinity;
  form.addEventListener("submit", (event) => {
    if (event.timeStamp - sentAt < 2000) event.preventDefault();
    else sentAt = event.timeStamp;
  });
}

// Back may fetch a page anew, with new tokens. The form that was sent keeps its own, so it is known again.
const cameBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
for (const [place, form] of all('form[method="post"]').entries()) {
  const marks = () => all('[name="form_token"], [name="log_mark"]', form);
  const sent = history.state?.sent;
  if (cameBack && sent?.place === place && sent.values.length === marks().length) {
    marks().forEach((mark, index) => (mark.value = sent.values[index]));
  }
  form.addEventListener("submit", () => {
    history.replaceState({ ...history.state, sent: { place, values: marks().map((mark) => mark.value) } }, "");
  });
}

// A refused form may stand far down its page, where nobody would see that it was refused.
addEventListener("load", () => {
  const refusal = document.querySelector('form .notice.error[role="alert"]');
  if (!refusal || refusal.getBoundingClientRect().bottom <= innerHeight) return;
  refusal.tabIndex = -1;
  refusal.focus({ preventScroll: true });
  refusal.scrollIntoView({ block: "center" });
});

// Ask before leaving a form with text that is not saved.
for (const form of all("[data-guard]")) {
  let typed = 0;
  let sent = 0;
  let saved = 0;
  const say = (state) => {
    const status = form.querySelector(".saved");
    if (!status) return;
    status.textContent = form.dataset[state];
    status.classList.toggle("failed", state === "failed");
  };
  // Choosing a layout is no edit.
  for (const choice of all('[name="layout"]', form))
    choice.addEventListener("input", (event) => event.stopPropagation());
  form.addEventListener("input", () => {
    typed += 1;
    say("typing");
  });
  form.addEventListener("submit", () => (saved = typed));
  form.addEventListener("htmx:beforeRequest", () => (sent = typed));
  form.addEventListener("htmx:afterRequest", ({ detail }) => {
    const outcome = detail.xhr.getResponseHeader("X-Saved");
    if (outcome === "yes") saved = sent;
    else saved = -1;
    if (outcome === null) say("failed");
  });
  addEventListener("beforeunload", (event) => saved !== typed && event.preventDefault());
}

document.addEventListener("click", ({ target }) => {
  for (const menu of all("details.dropdown[open]")) menu.open = menu.contains(target);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") all("details.dropdown[open]").forEach((menu) => (menu.open = false));
  const isTyping = event.target.isContentEditable || event.target.closest("input, textarea, select");
  if (isTyping || event.ctrlKey || event.metaKey) return;
  const field = all("[data-shortcut]").find((each) => each.dataset.shortcut === event.key);
  if (field) {
    event.preventDefault();
    field.focus();
  }
});

// Text that the editor could not save. Its own page looks after that itself.
if (document.getElementById("kept-text") && !document.querySelector("#draft #editor-toolbar")) {
  import("./editor/kept.js")
    .then(({ kept }) => kept().length && import("./editor/outbox.js"))
    .then((outbox) => outbox && outbox.sendKept());
}
