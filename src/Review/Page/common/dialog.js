/** @import { Child } from "./dom.js" */
import { element, fill } from "./dom.js";
import { isField, isTyped, PAUSE_MS } from "./typing.js";

/** A field that a dialog cannot be answered without. @param {string} placeholder */
export const reasonInput = (placeholder) =>
  element("input", { required: true, autofocus: true, maxlength: 2000, pattern: ".*\\S.*", placeholder });

/** @returns {HTMLDialogElement | null} */
export const openDialog = () => document.querySelector("dialog[open]");

/**
 * Shows a modal dialog until it is answered, or its view is left. Enter gives the first choice.
 * @param {string} title @param {Child[]} content @param {Record<string, string>} choices Each button's text, by its answer.
 * @param {AbortSignal} [signal] Closes it unanswered.
 * @returns {Promise<string>} The answer, or "" for Escape and for a choice keyed so.
 */
export function ask(title, content, choices, signal) {
  if (signal?.aborted) return Promise.resolve("");
  const buttons = Object.entries(choices).map(([value, text], index) =>
    element("button", { value, class: index === 0 ? "primary" : null, formnovalidate: value === "" }, text),
  );
  const hint = element("span", { class: "quiet small", role: "status" });
  const form = element("form", { method: "dialog" }, element("h2", { id: "dialog-title" }, title), ...content);
  form.append(element("p", { class: "row" }, ...buttons, hint));
  const dialog = document.body.appendChild(element("dialog", { "aria-labelledby": "dialog-title" }, form));
  dialog.showModal();
  signal?.addEventListener("abort", () => dialog.close(""));
  addEventListener("hashchange", () => dialog.close(""), { once: true });
  holdBackHastyKeys(dialog, () => {
    if (form.reportValidity()) buttons[0].focus();
    fill(hint, "Not done yet. Press Enter again.");
  });
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    }),
  );
}

/**
 * Enter answers only once the dialog has been on the screen for a pause with no typing, and never from a field, where it ends a
 * sentence. Space never answers.
 * @param {HTMLDialogElement} dialog @param {() => void} heldBack
 */
function holdBackHastyKeys(dialog, heldBack) {
  let quietSince = Number.POSITIVE_INFINITY;
  let timer = 0;
  const waitFrom = (/** @type {number} */ time) => {
    quietSince = time;
    dialog.classList.remove("seen");
    clearTimeout(timer);
    timer = setTimeout(() => dialog.classList.add("seen"), PAUSE_MS);
  };
  requestAnimationFrame(() => waitFrom(performance.now()));
  dialog.addEventListener("keydown", (event) => {
    const isHasty = event.repeat || isField(event.target) || event.timeStamp - quietSince < PAUSE_MS;
    const isHeldBack = event.key === "Enter" && isHasty && !event.isComposing;
    if (isHeldBack || (event.key === " " && event.target instanceof HTMLButtonElement)) event.preventDefault();
    if (isHeldBack) heldBack();
    if ((isHeldBack || isTyped(event)) && event.timeStamp > quietSince) waitFrom(event.timeStamp);
  });
}
