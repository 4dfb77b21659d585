/** @import { Box, Caller, Day, DayKey, Outcome, Submission, Total, Visit } from "../common/types.js" */
import { caller, dayLink, dayPath, get, post, send, studyLink, surveyLink } from "../common/api.js";
import { ask, element, fill, messageOf, toast } from "../common/dom.js";
import { unknownDay } from "./doubts.js";
import { DraftKeeper } from "./draft.js";
import { submit } from "./finish.js";
import { actionFor, actionsOf } from "./input/actions.js";
import { Attention } from "./input/attention.js";
import { keyListener } from "./input/keyboard.js";
import { listenToPointer } from "./input/pointer.js";
import { Stopwatch } from "./input/stopwatch.js";
import { nextWaiting, stepDay } from "./navigation.js";
import { Notices } from "./notices.js";
import { circlesOf, isRoost, isRough } from "./review.js";
import { loadBorders, loadScans, preload, seenOf } from "./scans/frames.js";
import { Panel } from "./scans/panel.js";
import { Timeline } from "./scans/timeline.js";
import { Screening } from "./screening.js";
import { Sidebar } from "./sidebar.js";

const VISIT_MS = 30_000;

/** @param {HTMLElement} view @param {DayKey} key @param {AbortSignal} signal */
export async function showDay(view, key, signal) {
  /** @type {[Day, Visit, Caller]} */
  const [day, visit, me] = await Promise.all([get(dayPath(key)), post(`${dayPath(key)}/visits`), caller()]);
  if (signal.aborted) return;
  document.title = `${day.station} ${day.date} · roostcount`;
  if (day.status === "done") new DayView(day, me, signal).open(view, visit);
  else fill(view, unknownDay(day));
}

/** Ties a day's parts together, and to the server. */
class DayView {
  #isDrawDue = false;
  #isCounting = false;
  #isFinishing = false;
  #isLoading = true;
  /** Why these circles could not be counted. @type {WeakMap<Box[], string>} */
  #refusals = new WeakMap();
  #isQueued = false;

  /** @param {Day} day @param {Caller} me @param {AbortSignal} signal */
  constructor(day, me, signal) {
    this.day = day;
    this.signal = signal;
    this.#isQueued = day.gap === "old-review" || (day.draw !== null && day.screenedBirds === null);
    this.screening = new Screening(
      day,
      () => this.#redraw(),
      () => this.#edited(),
    );
    this.attention = new Attention(() => this.#redraw(), signal);
    this.stopwatch = new Stopwatch(signal);
    this.actions = Object.values(
      actionsOf(this.screening, {
        finish: (outcome) => this.#finish(outcome),
        stepDay: (by, amongWaiting) => stepDay(day, by, amongWaiting, signal),
        writeNote: (isOnTrack) => (isOnTrack && this.screening.selected ? this.sidebar.trackNote : this.sidebar.dayNote).focus(),
        escape: () => this.#escape(),
      }),
    ).flat();
    this.notices = new Notices(day, actionFor(this.actions, "?"));
    this.keeper = new DraftKeeper(day, me.name, (state, isTrouble) => this.notices.showSaved(state, isTrouble));
    this.panels = [0, 1, 2].map((channel) => new Panel(channel, this.screening));
    this.timeline = new Timeline(this.screening);
    this.sidebar = new Sidebar(this.screening, this.actions);
    this.hint = element("p", { class: "hint" });
    this.stage = element("div", {
      class: "stage",
      tabindex: 0,
      role: "application",
      "aria-label": "Radar. Press ? for the keys.",
    });
  }

  /** @param {HTMLElement} view @param {Visit} visit */
  open(view, visit) {
    const { day, screening, signal, stage } = this;
    fill(stage, ...this.panels.map((panel) => panel.root), this.hint);
    const main = element("main", {}, element("div", { class: "viewer" }, stage, this.timeline.root), this.sidebar.root);
    fill(view, element("div", { class: "day" }, this.notices.root, main));
    this.#listen(view);

    const { stranded } = this.keeper;
    const draft = stranded ?? visit.draft;
    if (draft) this.#resume(draft);
    if (stranded) this.keeper.save(stranded);
    this.keeper.followOtherTabs((theirs) => this.#resume(theirs), signal);
    this.notices.showVisit(visit, screening.review.version);
    this.#draw();
    this.#load();
    loadBorders(day.station).then((borders) => screening.set({ borders }));

    // These only inform, so a failure is left to the next step that matters.
    const query = new URLSearchParams({ station: day.station, season: day.season });
    get(`api/surveys?${query}`).then(
      (/** @type {Total[]} */ [total]) => this.#showTotal(total),
      () => {},
    );
    const calling = setInterval(() => {
      post(`${dayPath(day)}/visits`).then(
        (now) => this.notices.showVisit(now, screening.review.version),
        () => {},
      );
    }, VISIT_MS);
    signal.addEventListener("abort", () => {
      clearInterval(calling);
      screening.loop(false);
      send("DELETE", `${dayPath(day)}/visits`).catch(() => {});
    });
  }

  /** @param {Submission} draft */
  #resume(draft) {
    const { review } = this.screening;
    review.resume(draft);
    this.notices.showResumed(review.day, review.isChanged ? () => this.#discard() : null);
    this.#redraw();
    this.#count();
  }

  async #discard() {
    const { review } = this.screening;
    const content = [element("p", {}, "Its labels, circles and notes go. Until you leave the day, Undo brings them back.")];
    if (!(await ask("Discard your unfinished review?", content, { yes: "Discard", "": "Cancel" }, this.signal))) return;
    review.adopt(review.day);
    this.notices.showResumed(review.day, null);
    await this.keeper.drop(review.submission("screened"), true);
  }

  /** Each press steps back once. The last leaves the radar, so that Tab reaches the buttons. */
  #escape() {
    const { screening } = this;
    if (screening.isDrawing) screening.set({ isDrawing: false });
    else if (screening.selected) screening.choose("");
    else this.notices.keys.focus();
  }

  /** @param {Total} total */
  #showTotal(total) {
    // A stale review that was accepted has left the queue.
    this.#isQueued &&= total.waiting.some((draw) => draw.date === this.day.date);
    this.notices.showTotal(total, this.day);
    this.notices.showGap(this.screening.review.day, this.#isQueued);
  }

  /** @param {HTMLElement} view */
  #listen(view) {
    const { screening, signal, stage } = this;
    const onKey = keyListener(this.actions, screening.review);
    const onKeyDown = (/** @type {KeyboardEvent} */ event) => {
      if (document.querySelector("dialog[open]")) return;
      const isInControl = event.target !== stage && event.target !== document.body;
      const leavesNote = event.key === "Enter" && event.target instanceof HTMLInputElement;
      if (leavesNote || (event.key === "Escape" && isInControl)) stage.focus();
      else onKey(event);
    };
    addEventListener("keydown", onKeyDown, { signal });

    // After a click on a button or a folded note, Enter and Tab must still mean Submit and Next track.
    const refocus = (/** @type {MouseEvent} */ event) => {
      if (event.detail > 0 && event.target instanceof Element && event.target.closest("button, summary")) stage.focus();
    };
    view.addEventListener("click", refocus, { signal, capture: true });
    for (const panel of this.panels) listenToPointer(panel, screening, () => this.timeline.drawReadout());
    const resizing = new ResizeObserver(() => this.#redraw());
    resizing.observe(stage);
    signal.addEventListener("abort", () => resizing.disconnect());
    stage.focus();
  }

  async #load() {
    const { day, screening } = this;
    this.#isLoading = true;
    for (const name of ["short", "unfetched", "damaged"]) this.notices.set(name);
    this.#redraw();
    let failure = "";
    try {
      screening.show(await loadScans(day));
    } catch (error) {
      const times = new Set(day.tracks.flatMap((track) => track.boxes.map((box) => box.time)));
      screening.show([...times].sort().map((time) => ({ time })));
      failure = messageOf(error);
    }
    this.notices.showScans(day, screening.scans, failure, () => this.#load());
    // What could not be counted may have lacked only these scans.
    this.#refusals = new WeakMap();
    this.#isLoading = false;
    this.attention.begin();
    this.#draw();
    this.#count();
    nextWaiting(day).then((next) => next && !this.signal.aborted && preload(next));
  }

  #edited() {
    this.notices.set("refused");
    const { review } = this.screening;
    if (review.isChanged) this.keeper.save(review.submission("screened"));
    else this.keeper.drop(review.submission("screened"), false);
    this.notices.showHistory(this.screening.review.day);
    this.notices.showGap(this.screening.review.day, this.#isQueued);
    this.#redraw();
    this.#count();
  }

  /** Asks for the birds of changed roosts and rough tracks, one request at a time, so that a drag is counted as it goes. */
  async #count() {
    const { review } = this.screening;
    const roosts = review.work.tracks.filter((one) => isRoost(one) && (one.birds === null || isRough(one)));
    const uncounted = [...roosts, ...review.work.tracks.filter((one) => !one.dropped && isRough(one))];
    const refused = roosts.find((one) => this.#refusals.has(one.boxes));
    this.notices.set("uncounted", refused && `Track ${refused.id} could not be counted. ${this.#refusals.get(refused.boxes)}`);
    const track = uncounted.find((one) => !this.#refusals.has(one.boxes));
    if (!track || this.#isCounting || this.#isLoading) return;
    this.#isCounting = true;
    try {
      review.counted(track.boxes, await post(`${dayPath(this.day)}/count`, circlesOf(track.boxes)));
    } catch (error) {
      this.#refusals.set(track.boxes, messageOf(error));
    }
    this.#isCounting = false;
    this.#redraw();
    this.#count();
  }

  /** @param {Outcome} outcome */
  async #finish(outcome) {
    if (this.#isFinishing) return;
    if (this.#isLoading && outcome !== "later") return toast("The scans are still on their way.");
    if (!this.attention.isPaid && outcome === "screened") {
      this.attention.startAgain();
      return toast("Not submitted: this day has only just opened. Look at it first.");
    }
    this.#isFinishing = true;
    const wasQueued = this.#isQueued;
    let refusal = "";
    try {
      const effort = { scansSeen: seenOf(this.screening.scans), ...this.stopwatch.read() };
      const result = await submit(this.screening.review, this.keeper, outcome, effort, this.signal);
      if (result === "recounted") location.reload();
      if (result === "stored") {
        // A correction, or a day opened by choice, goes back to where it came from.
        const next = wasQueued ? await nextWaiting(this.day) : undefined;
        const back = wasQueued && this.day.study ? studyLink(this.day.study) : surveyLink(this.day);
        if (!this.signal.aborted) location.hash = next ? dayLink(next) : back;
        return;
      }
      this.notices.set("changed");
    } catch (error) {
      refusal = `Not submitted. ${messageOf(error)}`;
    }
    if (this.screening.review.isChanged) this.#edited();
    this.notices.set("refused", refusal);
    this.#isFinishing = false;
    this.stage.focus();
  }

  #redraw() {
    if (!this.#isDrawDue) requestAnimationFrame(() => this.#draw());
    this.#isDrawDue = true;
  }

  #draw() {
    const { screening, panels } = this;
    this.#isDrawDue = false;
    panels[2].root.hidden = !screening.scans.some((scan) => scan.hasCorrelation);
    this.stage.ariaBusy = `${this.#isLoading}`;
    this.stage.classList.toggle("seen", this.attention.isPaid);
    const drawing =
      screening.isDrawing && "Drag from the ring's centre to its edge. Or press Ctrl+Shift and an arrow. Esc cancels.";
    fill(
      this.hint,
      this.#isLoading
        ? "Fetching this day's scans…"
        : drawing || (screening.hidesTracks && "The circles are hidden. H shows them."),
    );
    for (const part of [...panels, this.timeline, this.sidebar]) part.draw();
  }
}
