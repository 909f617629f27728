// The editor in place of each textarea of rule text in a form (amendments/editor/fields.py).
import { readDocument } from "./documents.js";
import { keepDrawings } from "./formulas.js";
import { redline } from "./marks.js";
import { plugins } from "./plugins.js";
import { EditorState, EditorView, keymap } from "./prosemirror.js";
import { clipboardProps, coverSchema } from "./schema.js";

// Tab belongs to lists and tables, so Escape is the way on to the next field.
function onToNextField(_state, _dispatch, view) {
  const controls = [...view.dom.closest("form").querySelectorAll("input, textarea, select, button, .ProseMirror")];
  controls.slice(controls.indexOf(view.dom) + 1).find((each) => each.checkVisibility())?.focus();
  return true;
}

function documentFor(edited) {
  const stored = JSON.parse(edited.nextElementSibling.textContent);
  keepDrawings(stored.content);
  // A form that comes back after signing in, or by the Back button, has what was typed.
  return edited.value ? coverSchema.nodeFromJSON(JSON.parse(edited.value)) : readDocument(coverSchema, stored).doc;
}

for (const edited of document.querySelectorAll("input[data-edited]")) {
  const textarea = edited.previousElementSibling;
  const [label] = textarea.labels;
  label.id = `${textarea.id}_label`;
  const view = new EditorView((dom) => textarea.before(dom), {
    ...clipboardProps(coverSchema),
    state: EditorState.create({
      doc: documentFor(edited),
      plugins: [...plugins(), redline(), keymap.keymap({ Escape: onToNextField })],
    }),
    attributes: { class: "text", role: "textbox", "aria-multiline": "true", "aria-labelledby": label.id, lang: textarea.lang, spellcheck: "true" },
    dispatchTransaction(tr) {
      view.updateState(view.state.apply(tr));
      if (!tr.docChanged) return;
      edited.value = JSON.stringify(view.state.doc);
      edited.dispatchEvent(new Event("input", { bubbles: true }));
    },
  });
  textarea.hidden = true;
  label.removeAttribute("for");
  label.addEventListener("click", () => view.focus());
}
