/** @import { Child } from "./dom.js" */
import { ask } from "./dialog.js";
import { element, messageOf } from "./dom.js";

/**
 * Asks, and sends on a yes. A refusal asks again, with all that was typed.
 * @template T
 * @param {{ title: string, content: Child[], yes: string }} question @param {() => Promise<T>} request @param {AbortSignal} signal
 * @returns {Promise<T | null>} Null if it was cancelled.
 */
export async function askAndSend({ title, content, yes }, request, signal) {
  let problem = "";
  for (;;) {
    const shown = [problem && element("p", { class: "problem", role: "alert" }, problem), ...content];
    if (!(await ask(title, shown, { yes, "": "Cancel" }, signal))) return null;
    try {
      return await request();
    } catch (error) {
      problem = messageOf(error);
    }
  }
}
