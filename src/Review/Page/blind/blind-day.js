// Screening a day again with no label, guess or sum to be seen. Nothing here may ask a route outside api/blind-days for the day.

/** @import { BlindDay, BlindReceipt, Day, DayKey, Outcome, Submission } from "../common/types.js" */
import { ApiError, CONFLICT, caller, dayLink, dayPath, get, local, send } from "../common/api.js";
import { ask } from "../common/dialog.js";
import { clearToast, element, fill, messageOf, toast } from "../common/dom.js";
import { birds, dateText, OUTCOMES, plural } from "../common/format.js";
import { DayView } from "../day/day-view.js";
import { DraftKeeper } from "../day/draft.js";
import { confirmed } from "../day/questions.js";
import { loadScans } from "../day/scans/frames.js";

const TASK = "A blind second review: label every track from the radar alone, and add any roost that has none. It moves no total.";

/** The days that wait for the caller. @returns {Promise<DayKey[]>} */
export const blindQueue = async () =>
  (await get("api/blind-days")).map((/** @type {DayKey} */ day) => ({ ...day, isBlind: true }));

/** @param {HTMLElement} view @param {DayKey} key @param {AbortSignal} signal */
export async function showBlindDay(view, key, signal) {
  const day = asDay(await get(dayPath({ ...key, isBlind: true })));
  const keeper = new BrowserKeeper(day, (await caller()).name);
  if (signal.aborted) return;
  document.title = `${day.station} ${day.date}, blind · roostcount`;
  new BlindView(day, keeper, signal).open(view, { version: day.version, draft: null, others: [], notCarried: [] });
}

/** @param {BlindDay} blind @returns {Day} */
const asDay = (blind) => ({
  ...blind,
  isBlind: true,
  tracks: blind.tracks.map(({ number, circles }) => ({
    number,
    boxes: circles,
    label: "unlabelled",
    dropped: null,
    birds: null,
    note: null,
  })),
  whyDrawn: TASK,
  status: "done",
  state: "known",
  problem: null,
  draw: null,
  drawsScreened: 0,
  detectorBirds: 0,
  screenedBirds: null,
  reviews: [],
  withdrawnReviews: [],
  notCarried: [],
  doubtfulTracks: [],
});

/** The server's drafts of a day belong to its first review, so a blind one stays in this browser. */
class BrowserKeeper extends DraftKeeper {
  /** @override @param {Submission} draft */
  save(draft) {
    const isKept = local.set(this.key, draft);
    this.report(isKept ? "Draft kept in this browser" : "This browser keeps no draft, so submit before you leave.", !isKept);
  }

  /** @override */
  async drop() {
    this.forget();
    this.report("", false);
  }
}

class BlindView extends DayView {
  /** @override */
  keepInformed() {}

  /** @override */
  preloadNext() {
    this.#neighbour(1)
      .then(async (next) => next && loadScans(asDay(await get(dayPath(next)))))
      .catch(() => {});
  }

  /** @override @param {number} by */
  async step(by) {
    const next = await this.#neighbour(by);
    if (this.signal.aborted) return;
    if (next) location.hash = dayLink(next);
    else toast("No other day waits for your second review.");
  }

  /** @override */
  async linkAfter() {
    const next = await this.#neighbour(1);
    return next ? dayLink(next) : "#/blind";
  }

  /** @override @param {Outcome} wanted @param {Partial<Submission>} effort @returns {Promise<"stored" | "stayed" | "recounted">} */
  async store(wanted, effort) {
    const { screening, signal, day } = this;
    if (wanted === "later") return "stored";
    const answer = (wanted !== "screened" || (await this.#acceptsUnlabelled())) && (await confirmed(screening, wanted, signal));
    if (!answer) return "stayed";
    const draft = screening.review.submission(answer.outcome, answer.reason);
    const tracks = draft.tracks?.map((track) => ({ ...track, label: track.label === "unlabelled" ? "non-roost" : track.label }));
    try {
      const receipt = await this.sender.send({ ...draft, tracks }, effort, Promise.resolve());
      announce(day, answer.outcome, receipt, () => this.keeper.save(draft));
    } catch (error) {
      if (!(error instanceof ApiError && error.status === CONFLICT)) throw error;
      await ask("Not submitted", [element("p", {}, error.message)], { "": "Close" }, signal);
      return "stayed";
    }
    this.keeper.forget();
    return "stored";
  }

  async #acceptsUnlabelled() {
    const left = this.screening.review.work.tracks.filter((track) => track.label === "unlabelled").length;
    const content = [element("p", {}, `Without a label: ${plural(left, "track")}.`)];
    return (
      left === 0 || (await ask("Are the others no roosts?", content, { "": "Not yet", yes: "They are no roosts" }, this.signal))
    );
  }

  /** In the queue, which goes round. @param {number} by */
  async #neighbour(by) {
    const queue = await blindQueue().catch(() => []);
    const own = queue.findIndex((other) => dayLink(other) === dayLink(this.day));
    return own < 0 ? queue.at(0) : queue.length > 1 ? queue.at((own + by) % queue.length) : undefined;
  }
}

/**
 * It offers no way to the first review, which would spoil a day that is taken back.
 * @param {Day} day @param {Outcome} outcome @param {BlindReceipt} receipt @param {() => void} keepWork
 */
function announce(day, outcome, { id, birds: count }, keepWork) {
  const takeBack = () =>
    send("DELETE", `api/second-reviews/${id}`).then(
      () => {
        keepWork();
        toast("The second review is taken back.");
        location.hash = dayLink(day);
      },
      (error) => toast(messageOf(error)),
    );
  toast(
    `${day.station} ${dateText(day.date)}: ${outcome === "screened" ? `${birds(count)} birds` : OUTCOMES[outcome]}. `,
    element("button", { class: "blind-take-back", onclick: takeBack }, "Take back"),
  );
}

/** Call it before a first review is shown. */
export function withdrawTakeBack() {
  if (document.querySelector("#toast .blind-take-back")) clearToast();
}

/** @param {HTMLElement} view */
export function showEndOfQueue(view) {
  const link = element("a", { class: "button primary", href: "#/agreement" }, "See the agreement");
  fill(
    view,
    element("main", { class: "empty" }, element("h1", {}, "No other day waits for your second review"), element("p", {}, link)),
  );
}
