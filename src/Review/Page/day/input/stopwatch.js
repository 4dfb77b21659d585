// A reviewer who watches a loop touches nothing for a while. After so long, they are taken to have left.
const MOST_IDLE_MS = 20_000;

/** How long a day has been open, and how long of that someone was at work on it. Studies are planned by that pace. */
export class Stopwatch {
  #opened = performance.now();
  #lastSign = this.#opened;
  #activeMs = 0;

  /** @param {AbortSignal} signal */
  constructor(signal) {
    for (const type of ["keydown", "pointerdown", "pointermove", "wheel"]) {
      addEventListener(type, () => this.#noteSign(), { signal, capture: true, passive: true });
    }
  }

  read() {
    this.#noteSign();
    return { secondsOpen: seconds(performance.now() - this.#opened), secondsActive: seconds(this.#activeMs) };
  }

  #noteSign() {
    const now = performance.now();
    this.#activeMs += Math.min(now - this.#lastSign, MOST_IDLE_MS);
    this.#lastSign = now;
  }
}

/** @param {number} ms */
const seconds = (ms) => Math.round(ms / 100) / 10;
