// Pasting and dropping. The portal reads what other programs put on the clipboard; the browser parses none of it.
import { ownCopies } from "./paste-copies.js";
import { pasteWords, showPasted, tell } from "./paste-notice.js";
import { arriving, asPlainText, awaitAnswer, giveUpLatest, pasteKey, pasteState, settle } from "./paste-waiting.js";
import { keymap, Plugin, TextSelection } from "./prosemirror.js";
import { post, Refused } from "./requests.js";

const LONGEST = 10_000_000; // characters, as on the server
const PLACES = { heading: "heading", line: "cell", footnote: "footnote" };
// Other sites use ProseMirror too, and have what ours has not, such as struck text.
const FOREIGN =
  /<(?!(?:html|head|body|meta|p|span|h2|table|tbody|tr|td|th|br|sup|sub|a|strong|i)[\s>/])\w|<[^<>]*\sstyle=/i;
// oxlint-disable-next-line no-control-regex
const NEEDS_READING = /[\u0000-\u001f\u0085\u200b\u2028-\u202e\u2066-\u2069\ue000-\uf8ff\ufeff]/;
const MAY_BE_LABELLED = /^\s*\S{0,8}[-–—•·.)]\s/;

const isOwn = (html) => /<[^<>]*\sdata-pm-slice=/.test(html) && !FOREIGN.test(html);

// False leaves it to ProseMirror.
function receive(view, event, data, selection) {
  const html = data.getData("text/html").replace(/(\ssrc=["']?)data:[^"'\s>]+/g, "$1"); // pictures stay here
  const text = data.getData("text/plain");
  if (isOwn(html)) return false;
  event.preventDefault();
  const { $from, $to } = TextSelection.between(selection.ranges[0].$from, selection.ranges[0].$to);
  const place = { from: $from.pos, to: $to.pos, atEnd: $to.parentOffset === $to.parent.content.size };
  const into = PLACES[$from.parent.type.name] ?? "text";
  const line = text.replace(/\r?\n$/, "");
  const mayBeItem = into === "text" && !$from.parentOffset && place.atEnd && MAY_BE_LABELLED.test(line);
  if (!html && !text.trim() && data.files.length) tell([pasteWords("file")]);
  else if (Math.max(html.length, text.length) > LONGEST) tell([pasteWords("too-much")]);
  else if (html || mayBeItem || NEEDS_READING.test(line))
    awaitAnswer(view, place, text, converted({ html, text, into }));
  else if (line && arriving(view.state).length) awaitAnswer(view, place, text, asPlainText(line));
  else if (line) settle(view, place, asPlainText(line));
  return true;
}

async function converted(clipboard) {
  try {
    return await post(document.getElementById("pasted").dataset.url, clipboard);
  } catch (error) {
    if (error instanceof Refused) return { refused: error.reasons };
    return asPlainText(clipboard.text, pasteWords("offline"));
  }
}

const paste = (view, event) => receive(view, event, event.clipboardData, view.state.selection);

function drop(view, event) {
  const point = view.posAtCoords({ left: event.clientX, top: event.clientY });
  if (view.dragging || !event.dataTransfer || !point) return false;
  const selection = TextSelection.near(view.state.doc.resolve(point.pos));
  view.dispatch(view.state.tr.setSelection(selection));
  view.focus();
  return receive(view, event, event.dataTransfer, selection);
}

const foreignCopies = () =>
  new Plugin({
    key: pasteKey,
    ...pasteState,
    props: {
      ...pasteState.props,
      handleDOMEvents: { paste, drop },
    },
    view: () => ({
      update(view, before) {
        const [now, then] = [view.state, before].map((state) => pasteKey.getState(state).latest);
        if (now.answer !== then.answer || now.headings.length !== then.headings.length) showPasted(view, now);
      },
    }),
  });

export const pasting = () => [foreignCopies(), ownCopies(), keymap.keymap({ "Mod-z": giveUpLatest })];
