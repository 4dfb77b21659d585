/** @import { Action } from "./actions.js" */

/**
 * The typed keys since the last pause. They act at once, so that commands are quick, but as one transaction: if they turn out to
 * be text, all that they did is put back.
 */
export class Run {
  /** @type {{ key: string, action: Action | undefined }[]} */
  #keys = [];

  /** @param {() => void} putBack */
  constructor(putBack) {
    this.putBack = putBack;
  }

  /** @param {string} key @param {Action | undefined} action */
  add(key, action) {
    this.#keys.push({ key, action });
  }

  /** Space plays the loop and parts words, so it is no sign of either. */
  get marks() {
    return this.#keys.filter(({ key }) => key !== " ");
  }

  /**
   * This goes by the run's shape, and knows no words. A run of commands is one command, perhaps repeated, or a label with a
   * change of view.
   */
  get isText() {
    const actions = [...new Set(this.marks.map(({ action }) => action))];
    if (actions.includes(undefined)) return true;
    const isLabelAndLook = actions.length === 2 && this.hasLabel && actions.some((action) => action?.onlyLooks);
    return actions.length > 1 && !isLabelAndLook;
  }

  get hasLabel() {
    return this.#keys.some(({ key }) => /^\d$/.test(key));
  }

  /** What a field would hold after these keys. */
  get text() {
    return this.#keys.reduce((text, { key }) => (key === "Backspace" ? text.slice(0, -1) : text + key), "").trimStart();
  }
}
