// What the day's keys and the dialogs agree on: when keys belong together.

/** Keys that follow one another within this are one run. It is well over a slow typist's time for a key. */
export const PAUSE_MS = 750;

/** Whether the key would begin a letter that takes several, as an accent does. @param {KeyboardEvent} event */
export const isComposing = (event) => event.key === "Dead" || event.key === "Process";

/** Whether the key would change the text of a field. AltGr comes as Ctrl and Alt. @param {KeyboardEvent} event */
export const isTyped = (event) =>
  ([...event.key].length === 1 || event.key === "Backspace" || isComposing(event)) &&
  !event.metaKey &&
  (!event.ctrlKey || event.altKey);

/** @param {EventTarget | null} target */
export const isField = (target) => target instanceof Element && target.matches("textarea, select, input:not([type=checkbox])");
