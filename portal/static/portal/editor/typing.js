// Two habits of the browser's own editing, which the editor works around.
import { Plugin } from "./prosemirror.js";

export function typing() {
  let hasDeleted = false;

  // A busy browser hands over a key before it tells that the cursor has moved. The key would act at the old place.
  const keydown = () => void document.dispatchEvent(new Event("selectionchange"));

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

  return new Plugin({ props: { handleDOMEvents: { keydown, beforeinput } } });
}
