/** @import { Action } from "./actions.js" */

/**
 * The typed keys since the last pause. They act at once, so that commands are quick, but as one transaction: if they turn out to
 * be text, all that they did is put back.
 */
export class Run {
  /** @type {{ key: string, action: Action | undefined }[]} */
  #keys = [];

  /** @param {() => void} putBack @param {Run | null} before The commands just before it, if only a hesitation came between. */
  constructor(putBack, before) {
    this.putBack = putBack;
    this.before = before;
  }

  /** The oldest first. @returns {Run[]} */
  get earlier() {
    return this.before ? [...this.before.earlier, this.before] : [];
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
   * change of view or its undoing.
   */
  get isText() {
    const actions = [...new Set(this.marks.map(({ action }) => action))];
    if (actions.includes(undefined)) return true;
    const isLabelAndMore = actions.length === 2 && this.hasLabel && actions.some((action) => action?.goesWithLabel);
    return actions.length > 1 && !isLabelAndMore;
  }

  get hasLabel() {
    return this.#keys.some(({ key }) => /^\d$/.test(key));
  }

  /** What a field would hold after these keys. */
  get text() {
    return this.#keys.reduce((text, { key }) => (key === "Backspace" ? text.slice(0, -1) : text + key), "");
  }
}
