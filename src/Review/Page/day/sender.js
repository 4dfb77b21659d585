/** @import { Submission } from "../common/types.js" */
import { isUnanswered, post } from "../common/api.js";

const TRIES = 3;
const RETRY_MS = 1000;

/** Sends a day's reviews, each under a key of its own, so that one whose answer was lost can be sent again without harm. */
export class Sender {
  /** While it is, the work must stay as it was sent. */
  isSending = false;
  /** By what they say. @type {Map<string, string>} */
  #keys = new Map();

  /** @param {string} path @param {() => void} changed */
  constructor(path, changed) {
    this.path = path;
    this.changed = changed;
  }

  /** Whether a stored review is one that this page sent. @param {{ key?: string | null } | undefined} review */
  hasSent(review) {
    return [...this.#keys.values()].some((key) => key === review?.key);
  }

  /** @param {Submission} submission @param {Partial<Submission>} effort @param {Promise<void>} ready @returns {Promise<any>} The receipt. */
  async send(submission, effort, ready) {
    const content = JSON.stringify({ ...submission, version: null });
    const key = this.#keys.get(content) ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
    this.#keys.set(content, key);
    this.isSending = true;
    this.changed();
    try {
      await ready;
      return await this.#post({ ...submission, ...effort, key }, TRIES);
    } finally {
      this.isSending = false;
      this.changed();
    }
  }

  /** @param {Submission} body @param {number} tries @returns {Promise<unknown>} */
  async #post(body, tries) {
    try {
      return await post(`${this.path}/reviews`, body);
    } catch (error) {
      if (tries === 1 || !isUnanswered(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      return this.#post(body, tries - 1);
    }
  }
}
