// The editor in place of each textarea of rule text in a form (amendments/editor/fields.py).
import { coverHeadings } from "./cover-headings.js";
import { readDocument } from "./documents.js";
import { keepDrawings } from "./formulas.js";
import { store, stored } from "./kept.js";
import { redline } from "./marks.js";
import { plugins } from "./plugins.js";
import { EditorState, EditorView, keymap } from "./prosemirror.js";
import { clipboardProps, coverSchema, fieldSchema, plainText } from "./schema.js";
import { say, words } from "./words.js";

const isCover = Boolean(document.querySelector('[data-action="heading"]'));
const schema = isCover ? coverSchema : fieldSchema;

// Tab belongs to lists and tables, so Escape is the way on to the next field.
function onToNextField(_state, _dispatch, view) {
  const controls = [...view.dom.closest("form").querySelectorAll("input, textarea, select, button, .ProseMirror")];
  controls
    .slice(controls.indexOf(view.dom) + 1)
    .find((each) => each.checkVisibility())
    ?.focus();
  return true;
}

function documentFor(edited) {
  const given = JSON.parse(edited.nextElementSibling.textContent);
  keepDrawings(given.content);
  // A form that comes back after signing in, or by the Back button, has what was typed.
  return edited.value ? schema.nodeFromJSON(JSON.parse(edited.value)) : readDocument(schema, given).doc;
}

// It must not take the place of what someone has saved since.
function offerForCopying(textarea, kept, discard) {
  const notice = document.getElementById("overtaken-text").content.firstElementChild.cloneNode(true);
  notice.querySelector(".words").textContent = plainText(schema.nodeFromJSON(JSON.parse(kept.document)));
  notice.querySelector("button").addEventListener("click", () => {
    discard();
    notice.remove();
  });
  textarea.parentElement.append(notice);
}

// Unsaved text outlasts the page. It is forgotten on Cancel, and once a form that was sent has changed the text.
function keeping(edited, textarea) {
  const name = `unsent:${edited.form.dataset.user}:${location.pathname}:${edited.name}`;
  const keep = (isSent) =>
    edited.value && store(name, { document: edited.value, stored: textarea.defaultValue, isSent });
  const kept = stored(name);
  const hasChanged = kept && kept.stored !== textarea.defaultValue;
  if (hasChanged && kept.isSent) store(name, null);
  else if (hasChanged) offerForCopying(textarea, kept, () => store(name, null));
  else if (kept && !edited.value) {
    edited.value = kept.document;
    say(words("restored"));
  }
  edited.addEventListener("input", () => keep(false));
  edited.form.addEventListener("submit", () => keep(true));
  edited.form.querySelector("[data-cancels]").addEventListener("click", () => store(name, null));
}

for (const edited of document.querySelectorAll("input[data-edited]")) {
  const textarea = edited.previousElementSibling;
  if (edited.form.dataset.user) keeping(edited, textarea);
  const [label] = textarea.labels;
  label.id = `${textarea.id}_label`;
  const view = new EditorView((dom) => textarea.before(dom), {
    ...clipboardProps(schema),
    state: EditorState.create({
      doc: documentFor(edited),
      plugins: [...(isCover ? coverHeadings() : []), ...plugins(), redline(), keymap.keymap({ Escape: onToNextField })],
    }),
    attributes: {
      class: "text",
      role: "textbox",
      "aria-multiline": "true",
      "aria-labelledby": label.id,
      lang: textarea.lang,
      spellcheck: "true",
    },
    dispatchTransaction(tr) {
      view.updateState(view.state.apply(tr));
      if (!tr.docChanged) return;
      edited.value = JSON.stringify(view.state.doc);
      edited.dispatchEvent(new Event("input", { bubbles: true }));
    },
  });
  // Buttons that fill in another text, as when resolving a conflict.
  for (const button of document.querySelectorAll(`[data-fill="${textarea.id}"]`)) {
    button.addEventListener("click", () => {
      const { doc } = readDocument(schema, JSON.parse(button.dataset.document));
      view.dispatch(view.state.tr.replaceWith(0, view.state.doc.content.size, doc.content));
    });
  }
  textarea.hidden = true;
  label.removeAttribute("for");
  label.addEventListener("click", () => view.focus());
}
