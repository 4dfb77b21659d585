/** @import { Action } from "./actions.js" */
/** @import { Review } from "../review.js" */
import { clearToast, isForControl, kbd, toast } from "../../common/dom.js";
import { continuesTyping, isLetter, noteTyping } from "../../common/typing.js";
import { actionFor } from "./actions.js";

// Letters that follow one another faster than this are taken for one word.
const WORD_MS = 350;

/** @param {KeyboardEvent} event */
function nameOf(event) {
  const isCommand = (event.ctrlKey && !event.altKey) || event.metaKey;
  const shift = event.shiftKey && (isCommand || /^(Tab|Arrow|[tT]$)/.test(event.key));
  return `${isCommand ? "Ctrl+" : ""}${shift ? "Shift+" : ""}${event.key.length === 1 ? event.key.toUpperCase() : event.key}`;
}

/** Turns keys into actions, unless they turn out to be text. @param {Action[]} actions @param {Review} review */
export function keyListener(actions, review) {
  let word = { before: review.work, lastKey: Number.NEGATIVE_INFINITY };
  let saysNothingWasDone = false;
  return (/** @type {KeyboardEvent} */ event) => {
    if (isForControl(event) || (event.altKey && event.key.length > 1)) return;
    const key = nameOf(event);
    const action = actions.find((one) => one.keys.includes(key));
    const isInWord = event.timeStamp - word.lastKey < WORD_MS;
    word = {
      before: isInWord ? word.before : review.work,
      lastKey: isLetter(event) ? event.timeStamp : Number.NEGATIVE_INFINITY,
    };
    if (continuesTyping(event) || (isLetter(event) && !action)) {
      event.preventDefault();
      noteTyping();
      // The word's first letters have already been taken for commands.
      if (review.work !== word.before) review.change(word.before);
      toast("That looked like text, so nothing was done. For a note, press ", kbd("T"), " first.");
      saysNothingWasDone = true;
    } else if (action) {
      event.preventDefault();
      if (saysNothingWasDone) clearToast();
      saysNothingWasDone = false;
      if (action.repeats || !event.repeat) actionFor(actions, key)();
    }
  };
}
