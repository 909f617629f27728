// Links to web pages and mail addresses.
import { ask, showProblem } from "./dialogs.js";
import { ADDRESS } from "./schema.js";
import { words } from "./words.js";

// The selection, or the whole link that the cursor stands in.
function extent({ selection: { $from, from, to, empty }, schema }) {
  const link = schema.marks.link.isInSet(($from.nodeAfter ?? $from.nodeBefore)?.marks ?? []);
  if (!link || !empty) return { from, to, href: link?.attrs.href ?? "" };
  let found = null;
  $from.parent.forEach((child, offset) => {
    const start = $from.start() + offset;
    if (!link.isInSet(child.marks) || (found && found.to >= from && found.to !== start)) return;
    found = { from: found?.to === start ? found.from : start, to: start + child.nodeSize };
  });
  return { ...found, href: link.attrs.href };
}

function completed(typed) {
  if (/^[a-z]+:/i.test(typed)) return typed;
  return /^[^/]+@/.test(typed) ? `mailto:${typed}` : `https://${typed}`;
}

export function editLink(state, dispatch, view) {
  if (!state.selection.$from.parent.type.allowsMarkType(state.schema.marks.link)) return false;
  if (dispatch) askForLink(view);
  return true;
}

async function askForLink(view) {
  const dialog = document.getElementById("link-dialog");
  const field = dialog.querySelector("input");
  field.value = extent(view.state).href;
  dialog.querySelector('[value="remove"]').hidden = !field.value;
  const accepts = () => {
    const isAddress = ADDRESS.test(completed(field.value.trim())) && field.value.includes(".");
    showProblem(dialog, isAddress ? "" : words("no-address"));
    return isAddress;
  };
  const answer = await ask(dialog, { accepts });
  const { tr, schema } = view.state;
  const { from, to } = extent(view.state);
  const link = schema.marks.link.create({ href: completed(field.value.trim()) });
  if (answer === "remove") tr.removeMark(from, to, link.type);
  else if (answer === "ok" && from === to) tr.insert(from, schema.text(field.value.trim(), [link]));
  else if (answer === "ok") tr.addMark(from, to, link);
  view.dispatch(tr);
  view.focus();
}
