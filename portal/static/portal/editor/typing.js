// Where the browser's own editing is not what a writer expects.
import { Plugin, Selection } from "./prosemirror.js";

// A browser lets the cursor into struck words. Letters would be lost there, and Enter would act at the cursor's old
// place. Selected struck words stay selected for a comment, until a key would edit them.
function stepOut(view, { key = "", ctrlKey, metaKey }) {
  const { isCollapsed, anchorNode, focusNode } = getSelection();
  const struckAt = (node) => (node?.closest ? node : node?.parentElement)?.closest(".struck, .beside");
  const struck = struckAt(anchorNode);
  const wouldEdit = !ctrlKey && !metaKey && (key.length === 1 || ["Enter", "Backspace", "Delete"].includes(key));
  if (!struck || !view.dom.contains(struck) || !(isCollapsed || (wouldEdit && struck === struckAt(focusNode)))) return;
  const selection = Selection.near(view.state.doc.resolve(view.posAtDOM(struck, 0)));
  const { node, offset } = view.domAtPos(selection.head, 1);
  getSelection().collapse(node, offset);
  view.dispatch(view.state.tr.setSelection(selection));
}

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
      handleDOMEvents: {
        keydown: (view, event) => stepOut(view, event) ?? catchUp(),
        click: stepOut,
        mouseup: catchUp, // before a comment's highlight is redrawn, which would put the old cursor back
        dblclick: catchUp,
        beforeinput,
        mousedown,
      },
      handleKeyDown: deleteWhole,
    },
  });
}
