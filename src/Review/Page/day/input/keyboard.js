/** @import { Action } from "./actions.js" */
import { openDialog } from "../../common/dialog.js";
import { clearRemark, element, holdToast, isForControl, remark } from "../../common/dom.js";
import { isComposing, isField, isTyped, PAUSE_MS } from "../../common/typing.js";
import { actionFor } from "./actions.js";
import { Run } from "./run.js";

const MODIFIERS = ["Shift", "CapsLock", "Control", "Alt", "AltGraph", "Meta"];

// Commands that came at most this long before some text may have been its hesitant start.
const HESITATION_MS = 3000;

/**
 * What the keys ask of the rest of the day's page.
 * @typedef {{
 *   stage: HTMLElement, isSending: () => boolean, selectedId: () => string, mark: () => () => void,
 *   writeOnDay: (text: string) => { remove: () => void, written: () => string }
 * }} Desk
 */

/** @param {KeyboardEvent} event */
function nameOf(event) {
  const isCommand = (event.ctrlKey && !event.altKey) || event.metaKey;
  const shift = event.shiftKey && (isCommand || /^(Tab|Arrow|[tT]$)/.test(event.key));
  return `${isCommand ? "Ctrl+" : ""}${shift ? "Shift+" : ""}${event.key.length === 1 ? event.key.toUpperCase() : event.key}`;
}

/** Turns keys into actions, and text into the day's note. */
export class Keyboard {
  /** The typed keys that have acted since the last pause, or "text" if those went into a field. @type {Run | "text" | null} */
  #since = null;
  /** The run that a hesitation, or pointing at another track, has ended. @type {Run | null} */
  #ended = null;
  #lastKeyAt = 0;
  #lastSelectedId = "";
  /** The keys, and not the reviewer, put the focus in the note. */
  #hasOpenedNote = false;

  /** @param {Action[]} actions @param {Desk} desk @param {AbortSignal} signal */
  constructor(actions, desk, signal) {
    this.actions = actions;
    this.desk = desk;
    // Before a dialog, which may be only a run's first letter.
    addEventListener("keydown", (event) => this.#take(event), { signal, capture: true });
    const endRun = (/** @type {PointerEvent} */ { target }) => {
      this.#endRun();
      if (!(target instanceof Element && target.closest("#toast"))) clearRemark();
    };
    signal.addEventListener("abort", clearRemark);
    addEventListener("pointerdown", endRun, { signal, capture: true });
  }

  /** @param {KeyboardEvent} event */
  #take(event) {
    if (MODIFIERS.includes(event.key)) return;
    if (this.desk.isSending()) return isTyped(event) || event.key === "Enter" ? event.preventDefault() : undefined;
    this.#notePause(event.timeStamp - this.#lastKeyAt);
    this.#lastKeyAt = event.timeStamp;
    if (isTyped(event)) this.#typed(event);
    else if (event.key === "Enter") this.#entered(event);
    else this.#other(event);
    this.#lastSelectedId = this.desk.selectedId();
  }

  /** @param {number} ms Since the last key. */
  #notePause(ms) {
    const run = this.#since instanceof Run ? this.#since : null;
    const isNextLabel = run?.marks.length === 1 && run.hasLabel && this.desk.selectedId() !== this.#lastSelectedId;
    if (ms < PAUSE_MS && !isNextLabel) return;
    this.#ended = ms < HESITATION_MS ? run : null;
    this.#since = null;
  }

  #endRun() {
    [this.#since, this.#ended, this.#hasOpenedNote] = [null, null, false];
  }

  /** @param {KeyboardEvent} event */
  #typed(event) {
    const earlier = this.#since instanceof Run ? this.#since : null;
    if (!earlier && isField(event.target)) {
      this.#since = "text";
      return;
    }
    if (!earlier && event.key === " " && isForControl(event)) return;
    const run = earlier ?? new Run(this.desk.mark(), this.#ended);
    this.#since = run;
    // The letter that it begins must reach the note by itself.
    if (isComposing(event)) return this.#takeAsText(run);
    event.preventDefault();
    const action = this.#actionOf(event);
    if (!event.repeat) run.add(event.key, action);
    if (run.isText || (isField(event.target) && !event.repeat)) this.#takeAsText(run);
    else if (!openDialog()) this.#act(event);
  }

  /** It submits only by itself, or straight after a label. @param {KeyboardEvent} event */
  #entered(event) {
    const since = this.#since;
    if (openDialog() || event.isComposing) return;
    const marks = since instanceof Run ? since.marks.length : 0;
    if (isField(event.target) || marks > 1) {
      if (since instanceof Run && marks > 1) this.#takeAsText(since);
      event.preventDefault();
      this.#since = "text";
      this.desk.stage.focus();
    } else if (since === "text" || (marks === 1 && !since?.hasLabel)) {
      event.preventDefault();
      remark("Not submitted: that Enter came straight after other keys. Press it again.");
    } else {
      this.#other(event);
    }
  }

  /** A key that is never text ends the run. @param {KeyboardEvent} event */
  #other(event) {
    const leavesNote = this.#hasOpenedNote && event.key === "Tab";
    this.#endRun();
    if (leavesNote) {
      this.desk.stage.focus();
      return this.#act(event);
    }
    const isInControl = event.target !== this.desk.stage && event.target !== document.body;
    if (event.key === "Escape" && isInControl && !openDialog()) this.desk.stage.focus();
    else if (!isForControl(event) && !event.altKey) this.#act(event);
  }

  /** @param {KeyboardEvent} event */
  #act(event) {
    const action = this.#actionOf(event);
    if (!action) return;
    event.preventDefault();
    if (action.repeats || !event.repeat) actionFor(this.actions, nameOf(event))();
  }

  /** @param {KeyboardEvent} event */
  #actionOf(event) {
    return this.actions.find((action) => action.keys.includes(nameOf(event)));
  }

  /** @param {Run} run */
  #takeAsText(run) {
    this.#since = "text";
    openDialog()?.close("");
    run.putBack();
    const note = this.desk.writeOnDay(run.text.trimStart());
    this.#hasOpenedNote = true;
    const hesitant = run.earlier.map((one) => one.text).join("");
    if (!hesitant.trim()) {
      remark("That was text, so it went into the day's note, and did nothing else.", this.#button("Remove it", note.remove));
      return;
    }
    const takeAll = () => {
      const text = `${hesitant}${run.text.startsWith(" ") ? " " : ""}${note.written()}`;
      run.earlier[0].putBack();
      this.desk.writeOnDay(text.trimStart());
    };
    remark(
      `That went into the day's note. But “${hesitant.trim()}”, just before it, was taken as commands, and what they did stands.`,
      this.#button("That was text too", takeAll),
    );
    holdToast();
  }

  /** @param {string} text @param {() => void} act */
  #button(text, act) {
    const onclick = () => {
      act();
      clearRemark();
      this.desk.stage.focus();
    };
    return element("button", { onclick }, text);
  }
}
