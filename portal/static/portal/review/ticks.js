// Saves an approver's ticks as they are made, and keeps the progress up to date.
import { post } from "../editor/requests.js";
import { reasonFor } from "./failures.js";

const form = document.getElementById("reading");
if (form) start();

function start() {
  const boxes = [...document.querySelectorAll('input[form="reading"]')];
  const saved = new Map(boxes.map((box) => [box, box.defaultChecked]));
  const bar = form.querySelector("progress");
  const status = form.querySelector("[data-progress]");
  const failure = form.querySelector(".failure");
  const next = form.querySelector("[data-next-unread]");
  const ticked = () => boxes.filter((box) => box.checked).length;
  const unsaved = () => boxes.filter((box) => box.checked !== saved.get(box));
  // Changes that only another language shows count too.
  const readElsewhere = bar.value - boxes.filter((box) => box.defaultChecked).length;
  let sending = false;
  let last = null;

  function show() {
    bar.value = readElsewhere + ticked();
    status.textContent = status.dataset.progress.replace("{read}", bar.value);
    next.disabled = ticked() === boxes.length;
  }

  // One request at a time, so that a tick and its undoing arrive in order.
  async function save() {
    show();
    if (sending || !unsaved().length) return;
    sending = true;
    form.ariaBusy = "true";
    const sent = new Map(unsaved().map((box) => [box, box.checked]));
    const stamps = (state) => [...sent.keys()].filter((box) => sent.get(box) === state).map((box) => box.value);
    try {
      const answer = await post(form.action, { read: stamps(true).join(" "), unread: stamps(false).join(" ") });
      const lapsed = new Set(answer.lapsed);
      for (const [box, state] of sent) {
        if (lapsed.has(box.value)) box.checked = false;
        else saved.set(box, state);
      }
      failure.textContent = lapsed.size ? form.dataset.lapsed : "";
    } catch (error) {
      for (const box of unsaved()) box.checked = saved.get(box);
      failure.textContent = reasonFor(error);
    }
    sending = false;
    form.ariaBusy = "false";
    await save();
  }

  for (const box of boxes) {
    box.addEventListener("click", (event) => {
      if (event.shiftKey && last) {
        const [from, to] = [boxes.indexOf(last), boxes.indexOf(box)].toSorted((a, b) => a - b);
        for (const between of boxes.slice(from, to + 1)) between.checked = box.checked;
      }
      last = box;
      save();
    });
  }

  // A table's button carries the stamps of all its rows.
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const stamps = new Set(event.submitter?.value.split(" "));
    for (const box of boxes) box.checked ||= stamps.has(box.value);
    save();
  });

  function goToNextUnread() {
    const place = boxes.indexOf(last) + 1;
    last = [...boxes.slice(place), ...boxes.slice(0, place)].find((box) => !box.checked) ?? last;
    last?.focus({ preventScroll: true });
    last?.closest("tr, section").scrollIntoView({ block: "start" });
  }

  next.addEventListener("click", goToNextUnread);
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !saved.has(event.target)) return;
    event.preventDefault();
    last = event.target;
    if (!last.checked) last.click();
    goToNextUnread();
  });
  addEventListener("beforeunload", (event) => unsaved().length && event.preventDefault());

  form.querySelector("[data-save]").hidden = true;
  next.hidden = false;
  show();
}
