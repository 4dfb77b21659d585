const GLANCE_MS = 1200;

// Of the radar's area.
const LEAST_IN_VIEW = 0.9;

/** Whether the whole frame has been looked at, so that neither the strips nor a key meant for the last day can submit this one. */
export class Attention {
  isPaid = false;
  #isShown = false;
  #isInView = false;
  #timer = 0;

  /** @param {Element} radar @param {() => void} changed @param {AbortSignal} signal */
  constructor(radar, changed, signal) {
    this.changed = changed;
    document.addEventListener("visibilitychange", () => this.#startAgain(), { signal });
    const watch = (/** @type {IntersectionObserverEntry[]} */ entries) => {
      // A radar that is taller than the window can at best fill it.
      this.#isInView = entries
        .slice(-1)
        .some((entry) => entry.intersectionRatio >= LEAST_IN_VIEW * Math.min(1, innerHeight / entry.boundingClientRect.height));
      this.#startAgain();
    };
    const observer = new IntersectionObserver(watch, { threshold: Array.from({ length: 11 }, (_, tenths) => tenths / 10) });
    observer.observe(radar);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** The scans are on the screen. */
  begin() {
    this.#isShown = true;
    this.#startAgain();
  }

  /** Empty once it is paid. Asking starts the glance again, so that drumming on Enter never gets through. */
  whyUnpaid() {
    this.#startAgain();
    if (this.isPaid) return "";
    return this.#isInView
      ? "Not submitted: this day has only just opened. Look at it first."
      : "Not submitted: look at the whole radar first, for roosts that the detector missed.";
  }

  #startAgain() {
    clearTimeout(this.#timer);
    if (!this.#isShown || !this.#isInView || this.isPaid || document.hidden) return;
    this.#timer = setTimeout(() => {
      this.isPaid = true;
      this.changed();
    }, GLANCE_MS);
  }
}
