// The editor's dialogs are forms with method="dialog" in templates/editor/dialogs.html.

// Resolves with the value of the button that closed it. Escape gives "".
export function ask(dialog, { accepts = () => true } = {}) {
  return new Promise((resolve) => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    const close = (value) => {
      listening.abort();
      dialog.close();
      resolve(value);
    };
    const submit = async (event) => {
      event.preventDefault();
      const value = event.submitter?.value ?? "ok";
      if (value !== "ok" || (await accepts())) close(value);
    };
    dialog.addEventListener("submit", submit, options);
    dialog.addEventListener("cancel", () => close(""), options);
    showProblem(dialog, "");
    dialog.showModal();
  });
}

export function showProblem(dialog, text) {
  const problem = dialog.querySelector(".problem");
  if (problem) problem.textContent = text;
}

export function debounced(action, delay) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
}
