/** @import { DayKey, Submission } from "../common/types.js" */
import { dayPath, isPassing, local, send } from "../common/api.js";
import { messageOf } from "../common/dom.js";

const PAUSE_MS = 300;
const RETRY_MS = 3000;
const tabs = new BroadcastChannel("roostcount drafts");

/** @type {Map<string, DraftKeeper>} */
const keepers = new Map();

/** There is one for each day, so that an old retry cannot overtake newer work. @param {DayKey} day @param {string} reviewer */
export function keeperOf(day, reviewer) {
  const keeper = keepers.get(dayPath(day)) ?? new DraftKeeper(day, reviewer);
  keepers.set(dayPath(day), keeper);
  return keeper;
}

/** Has this browser's other tabs open the day again. @param {DayKey} day @param {string} what As in "submitted". */
export const tellOtherTabs = (day, what) => tabs.postMessage({ day: dayPath(day), what });

/** Keeps a draft in this browser at once, and there until the server has it too. It goes on trying after the day is left. */
export class DraftKeeper {
  /** @type {(state: string, isTrouble: boolean) => void} */
  report = () => {};
  /** @type {Submission | null} */
  #unsent = null;
  #sending = Promise.resolve();
  #timer = 0;

  /** @param {DayKey} day @param {string} reviewer */
  constructor(day, reviewer) {
    this.day = dayPath(day);
    this.path = `${this.day}/draft`;
    this.key = `${reviewer} ${this.path}`;
  }

  /**
   * This browser's tabs share one draft of a day, so each takes up what another saves.
   * @param {(draft: Submission) => void} saved @param {(what: string) => void} reviewed @param {AbortSignal} signal
   */
  followOtherTabs(saved, reviewed, signal) {
    const heard = (/** @type {MessageEvent} */ { data }) => {
      if (data.key !== this.key && data.day !== this.day) return;
      this.#unsent = null;
      if (data.draft) saved(data.draft);
      else reviewed(data.what);
    };
    tabs.addEventListener("message", heard, { signal });
  }

  /** What the server never got. @returns {Submission | null} */
  get stranded() {
    return local.get(this.key);
  }

  /** Hands the server what it never got, since only it can carry a draft over to new tracks. */
  async sendStranded() {
    await this.settle();
    this.#unsent = this.stranded ?? this.#unsent;
    await this.#send();
  }

  /** @param {Submission} draft */
  save(draft) {
    this.#unsent = draft;
    local.set(this.key, draft);
    tabs.postMessage({ key: this.key, draft });
    this.report("Saving…", false);
    this.#later(PAUSE_MS);
  }

  /** Resolves once nothing is on its way, so that a late draft cannot outlive its review. */
  async settle() {
    clearTimeout(this.#timer);
    await this.#sending;
    clearTimeout(this.#timer);
  }

  /** No work is left to keep. @param {Submission} untouched @param {boolean} everywhere In the reviewer's other browsers too. */
  async drop(untouched, everywhere) {
    this.forget();
    tabs.postMessage({ key: this.key, draft: untouched });
    this.report("", false);
    // In turn with the saves, so that neither overtakes the other.
    this.#sending = this.#sending.then(() =>
      send("DELETE", `${this.path}?everywhere=${everywhere}`).then(
        () => {},
        () => this.save(untouched),
      ),
    );
    await this.#sending;
  }

  /** The review is stored. */
  forget() {
    this.#unsent = null;
    local.set(this.key, null);
  }

  /** @param {number} ms */
  #later(ms) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#sending = this.#sending.then(() => this.#send());
    }, ms);
  }

  async #send() {
    const draft = this.#unsent;
    // Another tab may have a newer draft.
    if (!draft || JSON.stringify(this.stranded ?? draft) !== JSON.stringify(draft)) return;
    try {
      await send("PUT", this.path, draft);
      if (draft === this.#unsent) {
        this.forget();
        this.report("Draft saved. It counts once you submit", false);
      }
    } catch (error) {
      this.report(
        `${this.stranded ? "Kept in this browser only" : "Not saved"}. ${isPassing(error) ? "Trying the server again…" : messageOf(error)}`,
        true,
      );
      if (isPassing(error)) this.#later(RETRY_MS);
    }
  }
}
