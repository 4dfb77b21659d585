/** @import { Box } from "../../common/types.js" */
/** @import { Review } from "../review.js" */
import { dayPath, isPassing, post } from "../../common/api.js";
import { messageOf } from "../../common/dom.js";
import { circlesOf, isRoost, isRough } from "../review.js";

const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 30_000;

/** Asks for the birds of changed roosts and rough tracks, one request at a time, so that a drag is counted as it goes. */
export class Counter {
  /** Until the scans have come, or failed to. */
  isWaiting = true;
  #isAsking = false;
  #retryMs = FIRST_RETRY_MS;
  #timer = 0;
  /** Why these circles could not be counted. @type {WeakMap<Box[], string>} */
  #failures = new WeakMap();

  /** @param {Review} review @param {() => void} answered @param {AbortSignal} signal */
  constructor(review, answered, signal) {
    this.review = review;
    this.answered = answered;
    this.signal = signal;
    addEventListener("online", () => this.tryAgain(), { signal });
  }

  /** A sentence on the first roost that could not be counted, if there is one. */
  get trouble() {
    const failed = this.#uncounted().find((track) => isRoost(track) && this.#failures.has(track.boxes));
    return failed && `Track ${failed.id} could not be counted. ${this.#failures.get(failed.boxes)}`;
  }

  tryAgain() {
    this.#failures = new WeakMap();
    this.count();
  }

  async count() {
    const track = this.#uncounted().find((one) => !this.#failures.has(one.boxes));
    if (!track || this.#isAsking || this.isWaiting || this.signal.aborted) return;
    this.#isAsking = true;
    try {
      this.review.counted(track.boxes, await post(`${dayPath(this.review.day)}/count`, circlesOf(track.boxes)));
    } catch (error) {
      this.#failures.set(track.boxes, `${messageOf(error)}${isPassing(error) ? " It will be tried again." : ""}`);
      if (isPassing(error)) this.#retryLater();
    }
    this.#isAsking = false;
    this.answered();
    this.count();
  }

  #retryLater() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.tryAgain(), this.#retryMs);
    this.#retryMs = Math.min(LONGEST_RETRY_MS, 2 * this.#retryMs);
  }

  /** Roosts first. */
  #uncounted() {
    const { tracks } = this.review.work;
    const roosts = tracks.filter((track) => isRoost(track) && (track.birds === null || isRough(track)));
    return [...roosts, ...tracks.filter((track) => !track.dropped && isRough(track))];
  }
}
