// One provision in one language while this page edits it: its editor's state, and saving it.
// amendments/editor/models.py keeps the other half.
import { readDocument, takeUp } from "./documents.js";
import { forget, keep } from "./kept.js";
import { marksFor, marksKey, redline, touchesMarks } from "./marks.js";
import { arriving } from "./paste-waiting.js";
import { EditorState, history } from "./prosemirror.js";
import { post, Refused, SignedOut } from "./requests.js";
import { plainText, provisionSchema } from "./schema.js";

const PAUSE = 500; // ms without typing before a save
const LONGEST_WAIT = 5000; // of someone who types without a pause
const RETRY = [1000, 2000, 4000, 8000];

const sameWording = (one, other) => one.heading === other.heading && one.body === other.body;
const newToken = () =>
  [...crypto.getRandomValues(new Uint8Array(12))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

// It announces "change" when `condition` or `trouble` may have changed, and "saved".
export class Sitting extends EventTarget {
  view = null;
  trouble = null; // { kind: "offline" | "signed-out" | "refused" | "clash" | "under-review", detail }
  editedAt = 0;
  isKept = true; // false while the browser will not hold the unsaved text
  #serial = 0; // counts the edits
  #savedSerial = 0;
  #later = []; // the transactions since the save that is on its way
  #sending = null;
  #failures = 0;
  #timer;
  #dueBy = null;
  #willKeep = false;

  // `place` has the `url` to save to, the `page` and `title` of the provision, and the fixed `fields` of a save.
  constructor(place, opening, plugins) {
    super();
    const { doc, lines } = readDocument(provisionSchema, opening.document);
    this.place = place;
    this.token = newToken();
    this.opened = { ...opening.wording, lines, serial: 0 };
    this.shown = opening;
    this.state = EditorState.create({ doc, plugins: [...plugins, redline(marksFor(opening.marks, doc))] });
  }

  get isSaved() {
    return this.#savedSerial === this.#serial && !arriving(this.state).length;
  }

  // Differs once anything has been typed or saved.
  get stamp() {
    return `${this.#serial} ${this.#savedSerial}`;
  }

  apply(tr) {
    const { state, transactions } = this.state.applyTransaction(tr);
    this.state = state;
    this.view?.updateState(state);
    if (!tr.docChanged || tr.getMeta(marksKey)) return;
    this.#later.push(...transactions);
    this.#serial += 1;
    if (!history.isHistoryTransaction(tr)) this.editedAt = performance.now();
    this.#dueBy ??= Date.now() + LONGEST_WAIT;
    this.#keepSoon();
    this.#saveIn(history.isHistoryTransaction(tr) ? 0 : Math.min(PAUSE, this.#dueBy - Date.now()));
    this.dispatchEvent(new Event("change"));
  }

  // Carries on with text that an earlier page could not save.
  resume({ save }) {
    const { tr } = this.state;
    tr.replaceWith(0, tr.doc.content.size, provisionSchema.nodeFromJSON(save.document).content);
    this.#show(tr.setMeta("addToHistory", false), { inserted: [], struck: [], labels: [] });
    Object.assign(this, { opened: save.opened, continues: [save.sitting, ...(save.continues ?? [])] });
    this.#serial = save.serial + 1;
    this.keep();
    if (this.isKept) forget(save);
  }

  // Takes up what the draft says now. Only for an editor with nothing unsaved.
  adopt(opening) {
    if (!sameWording(opening.wording, this.shown.wording)) this.#takeUp(opening);
    else if (opening.basis !== this.shown.basis) this.save({ again: true });
  }

  // Gives up the unsaved text.
  abandon(opening) {
    forget({ sitting: this.token, serial: this.#serial });
    clearTimeout(this.#timer);
    this.#savedSerial = this.#serial;
    this.trouble = null;
    this.#takeUp(opening);
    this.dispatchEvent(new Event("change"));
  }

  keep() {
    if (this.isSaved) return;
    const { url, page, title } = this.place;
    this.isKept = keep({ url, page, title, words: plainText(this.state.doc), save: this.#body() });
  }

  // The page is about to go, so no answer is waited for.
  sendNow() {
    if (this.isSaved) return;
    this.keep();
    const save = this.#body();
    post(this.place.url, save).then(
      (answer) => answer.wording && forget(save),
      () => {},
    );
  }

  // Resolves once all that is typed is saved, or `trouble` says why not.
  async save({ again = false, ...choices } = {}) {
    await Promise.all(arriving(this.state));
    while (this.#sending) await this.#sending;
    if (this.isSaved && !again) return;
    clearTimeout(this.#timer);
    this.#dueBy = null;
    this.#sending = this.#send(choices).finally(() => (this.#sending = null));
    await this.#sending;
    this.dispatchEvent(new Event("change"));
  }

  #body() {
    const { token: sitting, continues, opened, state } = this;
    return { ...this.place.fields(), sitting, continues, serial: this.#serial, opened, document: state.doc.toJSON() };
  }

  async #send(choices) {
    const [save, { doc }] = [{ ...this.#body(), ...choices }, this.state];
    this.keep();
    this.#later = [];
    let answer;
    try {
      answer = await post(this.place.url, save);
    } catch (error) {
      return this.#fail(error);
    }
    this.#failures = 0;
    this.trouble = null;
    if (save.opened !== this.opened) return; // other wording was taken up meanwhile, so the answer is outdated
    if (answer.clash) this.trouble = { kind: "clash", detail: answer.clash };
    else if (answer.under_review) this.trouble = { kind: "under-review" };
    else this.#succeed(save, doc, answer);
  }

  #succeed(save, doc, answer) {
    const wasEdit = save.serial > this.#savedSerial;
    this.#savedSerial = save.serial;
    this.continues = undefined;
    forget(save);
    // A document comes back if others have edited too. With more typed meanwhile, the next answer has it again.
    if (!answer.document) {
      this.shown = answer;
      this.#show(this.state.tr, answer.marks, doc, this.#later);
    } else if (this.isSaved && !this.view?.composing) this.#takeUp(answer);
    else this.shown = { ...this.shown, wording: {} };
    if (wasEdit) this.dispatchEvent(new CustomEvent("saved", { detail: answer }));
  }

  #fail(error) {
    if (error instanceof Refused) {
      this.trouble = { kind: "refused", detail: error.message };
      return;
    }
    this.trouble = this.isSaved ? null : { kind: error instanceof SignedOut ? "signed-out" : "offline" };
    this.#saveIn(RETRY[Math.min(this.#failures, RETRY.length - 1)]);
    this.#failures += 1;
  }

  #takeUp(opening) {
    const tr = this.state.tr.setMeta("addToHistory", false);
    // A serial of its own, so that the server tells this wording from any before it.
    this.#savedSerial = this.#serial += 1;
    this.opened = { ...opening.wording, lines: takeUp(tr, opening.document), serial: this.#serial };
    this.shown = opening;
    const isUndoSafe = !touchesMarks(this.state, tr);
    this.#show(tr, opening.marks);
    if (!isUndoSafe) this.#forgetUndo();
  }

  // Undoing an edit whose words were replaced from outside would cut into the new ones.
  #forgetUndo() {
    const { plugins } = this.state;
    const others = plugins.filter((plugin) => plugin.spec.key !== history.history().spec.key);
    this.state = this.state.reconfigure({ plugins: others }).reconfigure({ plugins });
    this.view?.updateState(this.state);
  }

  #show(tr, marks, doc = tr.doc, later = []) {
    this.apply(tr.setMeta(marksKey, marksFor(marks, doc, later)));
  }

  #saveIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), delay);
  }

  #keepSoon() {
    if (this.#willKeep) return;
    this.#willKeep = true;
    setTimeout(() => {
      this.#willKeep = false;
      this.keep();
    }, 150);
  }
}
