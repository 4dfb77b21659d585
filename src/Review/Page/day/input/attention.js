const GLANCE_MS = 1200;

/** Whether the day has been looked at, so that a key meant for the last day cannot submit this one. */
export class Attention {
  isPaid = false;
  #isShown = false;
  #timer = 0;

  /** @param {() => void} changed @param {AbortSignal} signal */
  constructor(changed, signal) {
    this.changed = changed;
    document.addEventListener("visibilitychange", () => this.startAgain(), { signal });
  }

  /** The scans are on the screen. */
  begin() {
    this.#isShown = true;
    this.startAgain();
  }

  /** Called for each refused key too, so that drumming on Enter never gets through. */
  startAgain() {
    clearTimeout(this.#timer);
    if (!this.#isShown || this.isPaid || document.hidden) return;
    this.#timer = setTimeout(() => {
      this.isPaid = true;
      this.changed();
    }, GLANCE_MS);
  }
}
