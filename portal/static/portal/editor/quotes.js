// Typed quotation marks become typographic ones, in a document that mostly has those. Undo leaves them as typed.
import { history, Plugin } from "./prosemirror.js";

const PAIRS = { de: { '"': "„“", "'": "‚’" }, fr: { '"': "«»", "'": "‘’" } };
const USUAL = { '"': "“”", "'": "‘’" };

function isUsual(typed, pair, language) {
  const texts = document.querySelectorAll(`.text[lang="${language}"]:not(.ProseMirror)`);
  const letters = [...texts].flatMap((text) => text.textContent.match(/["'„“”‚‘’«»]/g) ?? []);
  const count = (signs) => letters.filter((letter) => signs.includes(letter)).length;
  return count(pair) > count(typed);
}

export const quotes = () =>
  new Plugin({
    props: {
      handleTextInput(view, from, to, typed) {
        const pair = (PAIRS[view.dom.lang.slice(0, 2)] ?? USUAL)[typed];
        if (!Object.hasOwn(USUAL, typed) || !isUsual(typed, pair, view.dom.lang)) return false;
        const $from = view.state.doc.resolve(from);
        const opens = /^[\s([–—]?$/.test(
          $from.parent.textBetween(Math.max($from.parentOffset - 1, 0), $from.parentOffset, " ", "x"),
        );
        view.dispatch(view.state.tr.insertText(typed, from, to));
        view.dispatch(history.closeHistory(view.state.tr).insertText(pair[opens ? 0 : 1], from, from + 1));
        return true;
      },
    },
  });
