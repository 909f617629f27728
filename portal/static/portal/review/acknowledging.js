// Acknowledges a warning where it stands, without a page load.
import { element } from "../editor/elements.js";
import { post } from "../editor/requests.js";
import { reasonFor } from "./failures.js";

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.matches("form.acknowledge")) return;
  event.preventDefault();
  if (form.ariaBusy === "true") return;
  form.ariaBusy = "true";
  const { finding, remark } = form.elements;
  try {
    show(await post(form.action, { finding: finding.value, remark: remark.value }));
    form.remove();
  } catch (error) {
    complain(form, reasonFor(error));
  }
  form.ariaBusy = "false";
});

// The server has escaped what people typed.
function show({ acknowledged, counts }) {
  let first = null;
  for (const note of document.querySelectorAll("[data-finding]")) {
    const form = note.querySelector("form.acknowledge");
    if (!form || !acknowledged[note.dataset.finding]) continue;
    form.outerHTML = acknowledged[note.dataset.finding];
    first ??= note.querySelector(".acknowledged-by");
  }
  first?.focus();
  document.querySelector('[data-counts="checks"]').innerHTML = counts;
  if (!document.querySelector("[data-finding] form.acknowledge")) {
    for (const each of document.querySelectorAll("[data-open-warnings], form.acknowledge")) each.remove();
  }
}

function complain(form, reason) {
  form.querySelector(".failure")?.remove();
  form.append(element("p", { className: "failure", role: "alert", textContent: reason }));
}
