// Where the browser's own editing is not what a writer expects.
import { Plugin } from "./prosemirror.js";

export function typing() {
  let hasDeleted = false;

  // A busy browser hands over a key before it tells that the cursor has moved. The key would act at the old place.
  const catchUp = () => void document.dispatchEvent(new Event("selectionchange"));

  // Chrome gives the next letter the look of what was just deleted, as an inline style or as bold.
  function beforeinput(view, event) {
    const { from, to, empty } = view.state.selection;
    if (event.inputType.startsWith("delete")) hasDeleted = true;
    if (event.inputType !== "insertText" || !event.cancelable || view.composing || (empty && !hasDeleted)) return false;
    hasDeleted = false;
    event.preventDefault();
    const inserting = () => view.state.tr.insertText(event.data).scrollIntoView();
    const isHandled = view.someProp("handleTextInput", (handle) => handle(view, from, to, event.data, inserting));
    if (!isHandled) view.dispatch(inserting());
    return true;
  }

  // As in Word, three clicks select a paragraph with its label, so that deleting leaves no bare number.
  let clicks = 0;
  const mousedown = (_view, event) => void (clicks = event.detail);

  function deleteWhole(view, { key }) {
    const { $from, $to, empty } = view.state.selection;
    const isWhole =
      clicks >= 3 &&
      !empty &&
      $from.sameParent($to) &&
      $to.parentOffset - $from.parentOffset === $from.parent.content.size;
    clicks = 0;
    if (!isWhole || !["Backspace", "Delete"].includes(key) || $from.parent.type.name !== "paragraph") return false;
    view.dispatch(view.state.tr.delete($from.before(), $from.after()));
    return true;
  }

  return new Plugin({
    props: {
      handleDOMEvents: { keydown: catchUp, dblclick: catchUp, beforeinput, mousedown },
      handleKeyDown: deleteWhole,
    },
  });
}
