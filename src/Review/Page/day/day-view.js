/** @import { Day, DayKey, Outcome, Submission, Total, Visit } from "../common/types.js" */
/** @import { DraftKeeper } from "./draft.js" */
import { caller, dayLink, dayPath, get, isUnanswered, post, revisionOf, send, studyLink, surveyLink } from "../common/api.js";
import { ask } from "../common/dialog.js";
import { element, fill, messageOf, remark, reopenView, toast } from "../common/dom.js";
import { isField } from "../common/typing.js";
import { unknownDay } from "./doubts.js";
import { keeperOf } from "./draft.js";
import { submit } from "./finish.js";
import { actionsOf } from "./input/actions.js";
import { Attention } from "./input/attention.js";
import { Keyboard } from "./input/keyboard.js";
import { listenToPointer } from "./input/pointer.js";
import { Stopwatch } from "./input/stopwatch.js";
import { nextWaiting, stepDay } from "./navigation.js";
import { Notices } from "./notices.js";
import { canBePutOff } from "./questions.js";
import { FRAME_METRES, loadBorders, loadScans, preload, seenOf } from "./scans/frames.js";
import { Panel } from "./scans/panel.js";
import { Timeline } from "./scans/timeline.js";
import { Screening } from "./screening.js";
import { Sender } from "./sender.js";
import { Sidebar } from "./sidebar.js";
import { Counter } from "./tracks/counter.js";
import { Tools } from "./tracks/tools.js";

const VISIT_MS = 30_000;

/** @param {HTMLElement} view @param {DayKey} key @param {AbortSignal} signal */
export async function showDay(view, key, signal) {
  const keeper = keeperOf(key, (await caller()).name);
  await keeper.sendStranded();
  /** @type {[Day, Visit]} */
  const [day, visit] = await Promise.all([get(dayPath(key)), post(`${dayPath(key)}/visits`)]);
  if (signal.aborted) return;
  // It was counted again between the two answers.
  if (revisionOf(day) !== revisionOf(visit)) return reopenView();
  document.title = `${day.station} ${day.date} · roostcount`;
  if (day.status === "done") new DayView(day, keeper, signal).open(view, visit);
  else fill(view, unknownDay(day));
}

/** Ties a day's parts together, and to the server. */
export class DayView {
  #isDrawDue = false;
  #isFinishing = false;
  #isLoading = true;
  #isQueued = false;

  /** @param {Day} day @param {DraftKeeper} keeper @param {AbortSignal} signal */
  constructor(day, keeper, signal) {
    this.day = day;
    this.keeper = keeper;
    this.signal = signal;
    this.#isQueued = day.gap === "old-review" || (day.draw !== null && day.screenedBirds === null);
    this.screening = new Screening(
      day,
      () => this.#redraw(),
      () => this.#edited(),
    );
    this.counter = new Counter(this.screening.review, () => this.#redraw(), signal);
    this.sender = new Sender(dayPath(day), () => this.#redraw());
    this.stopwatch = new Stopwatch(signal);
    this.actions = Object.values(
      actionsOf(this.screening, {
        finish: (outcome) => this.#finish(outcome),
        stepDay: (by, amongWaiting) => this.step(by, amongWaiting),
        writeNote: (isOnTrack) => (isOnTrack && this.screening.selected ? this.sidebar.trackNote : this.sidebar.dayNote).focus(),
        escape: () => this.#escape(),
      }),
    ).flat();
    this.notices = new Notices(day, this.actions);
    this.panels = [0, 1, 2].map((channel) => new Panel(channel, this.screening));
    this.timeline = new Timeline(this.screening, this.actions);
    this.tools = new Tools(this.screening, this.actions);
    this.sidebar = new Sidebar(this.screening, this.actions);
    this.hint = element("p", { class: "hint" });
    this.stage = element("div", {
      class: "stage",
      tabindex: 0,
      role: "application",
      "aria-label": "Radar. Press ? for the keys.",
    });
    this.attention = new Attention(this.panels[0].canvas, () => this.#redraw(), signal);
    this.root = element("div", { class: "day" });
  }

  /** @param {HTMLElement} view @param {Visit} visit */
  open(view, visit) {
    const { day, screening, signal, stage } = this;
    fill(stage, ...this.panels.map((panel) => panel.root), this.hint);
    const viewer = element("div", { class: "viewer" }, stage, this.timeline.root);
    const tray = element("div", { class: "tray" }, this.sidebar.twice, this.tools.root, this.sidebar.finish);
    fill(view, fill(this.root, this.notices.root, element("main", {}, viewer, this.sidebar.root, tray)));
    scrollTo(0, 0);
    this.#listen(view);
    this.#keepDraft(visit);
    this.#draw();
    this.#load();
    loadBorders(day.station).then((borders) => screening.set({ borders }));
    signal.addEventListener("abort", () => screening.loop(false));
    this.keepInformed(visit);
  }

  /** Of the season's total, and of other reviewers. A failure is left to the next step that matters. @param {Visit} visit */
  keepInformed(visit) {
    const { day, screening, signal } = this;
    this.notices.showVisit(visit, screening.review.version);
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
      send("DELETE", `${dayPath(day)}/visits`).catch(() => {});
    });
  }

  /** @param {number} by @param {boolean} amongWaiting */
  step(by, amongWaiting) {
    return stepDay(this.day, by, amongWaiting, this.signal);
  }

  /** @param {Outcome} outcome @param {Partial<Submission>} effort */
  store(outcome, effort) {
    return submit(this, outcome, effort);
  }

  preloadNext() {
    nextWaiting(this.day).then((next) => next && !this.signal.aborted && preload(next));
  }

  /** A correction, or a day opened by choice, goes back to where it came from. @param {boolean} wasQueued */
  async linkAfter(wasQueued) {
    const next = wasQueued ? await nextWaiting(this.day) : undefined;
    return next ? dayLink(next) : wasQueued && this.day.study ? studyLink(this.day.study) : surveyLink(this.day);
  }

  /** Takes up earlier work, and from now on what other tabs do. @param {Visit} visit */
  #keepDraft(visit) {
    const { day, keeper, notices, screening, signal } = this;
    const { review } = screening;
    keeper.report = (state, isTrouble) => notices.showSaved(state, isTrouble);
    const isOnTheseTracks = (/** @type {Submission | null} */ draft) => draft && revisionOf(draft) === revisionOf(day);
    const draft = [keeper.stranded, visit.draft].find(isOnTheseTracks);
    if (draft) {
      review.resume(draft);
      notices.showResumed(day, review.isChanged ? () => this.#discard() : null, visit.notCarried);
      if (!review.isChanged) keeper.drop(draft, false);
    }
    const follow = (/** @type {Submission} */ theirs) => {
      if (!isOnTheseTracks(theirs)) return reopenView();
      review.follow(theirs);
      this.#redraw();
      this.counter.count();
    };
    const reopen = (/** @type {string} */ what) => {
      toast(`This day's review was ${what} in another tab.`);
      reopenView();
    };
    keeper.followOtherTabs(follow, reopen, signal);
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
    const desk = {
      stage,
      isSending: () => this.sender.isSending,
      selectedId: () => screening.selectedId,
      mark: () => screening.mark(),
      writeOnDay: (/** @type {string} */ text) => this.sidebar.writeOnDay(text),
    };
    new Keyboard(this.actions, desk, signal);

    // After a click on a button or a folded note, Enter and Tab must still mean Submit and Next track.
    const refocus = (/** @type {MouseEvent} */ event) => {
      if (event.detail > 0 && event.target instanceof Element && event.target.closest("button, summary"))
        stage.focus({ preventScroll: true });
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
    this.#isLoading = this.counter.isWaiting = true;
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
    this.#isLoading = this.counter.isWaiting = false;
    this.attention.begin();
    this.#draw();
    // What could not be counted may have lacked only these scans.
    this.counter.tryAgain();
    this.preloadNext();
  }

  #edited() {
    this.notices.set("refused");
    const { review } = this.screening;
    if (review.isChanged) this.keeper.save(review.submission("screened"));
    else this.keeper.drop(review.submission("screened"), false);
    this.notices.showHistory(this.screening.review.day);
    this.notices.showGap(this.screening.review.day, this.#isQueued);
    this.#redraw();
    this.counter.count();
  }

  /** Why the day cannot be finished in that way now, if so. @param {Outcome} outcome */
  #hindrance(outcome) {
    if (outcome === "later") return !canBePutOff(this.day) && "This day is already screened, so it cannot be put off.";
    if (this.#isLoading) return "Not submitted: the scans are still on their way.";
    return this.attention.whyUnpaid();
  }

  /** @param {Outcome} outcome */
  async #finish(outcome) {
    if (this.#isFinishing) return;
    const hindrance = this.#hindrance(outcome);
    if (hindrance) return remark(hindrance);
    this.#isFinishing = true;
    const wasQueued = this.#isQueued;
    let refusal = "";
    try {
      const result = await this.store(outcome, { scansSeen: seenOf(this.screening.scans), ...this.stopwatch.read() });
      if (result === "recounted") return reopenView();
      if (result === "stored") return await this.#goOn(wasQueued);
      this.notices.set("changed");
    } catch (error) {
      const doubt = "It is not known whether your review was stored. Submit it again, which cannot store it twice.";
      refusal = isUnanswered(error) ? `${messageOf(error)} ${doubt}` : `Not submitted. ${messageOf(error)}`;
    }
    if (this.screening.review.isChanged) this.#edited();
    this.notices.set("refused", refusal);
    this.#isFinishing = false;
    // The question may have given way to a note.
    if (!isField(document.activeElement)) this.stage.focus({ preventScroll: true });
  }

  /** @param {boolean} wasQueued */
  async #goOn(wasQueued) {
    this.sender.isSending = true;
    const link = await this.linkAfter(wasQueued);
    if (!this.signal.aborted) location.hash = link;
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
    // A finger scrolls the page, unless there is something on the radar to drag.
    this.stage.classList.toggle(
      "grips",
      screening.isDrawing || Boolean(screening.chosenId) || screening.view.spanMetres < FRAME_METRES,
    );
    this.root.classList.toggle("sending", this.sender.isSending);
    this.notices.set("uncounted", this.counter.trouble);
    const drawing =
      screening.isDrawing && "Drag from the ring's centre to its edge. Or press Ctrl+Shift and an arrow. Esc cancels.";
    fill(
      this.hint,
      this.#isLoading
        ? "Fetching this day's scans…"
        : drawing || (screening.hidesTracks && "The circles are hidden. H shows them."),
    );
    for (const part of [...panels, this.timeline, this.tools, this.sidebar]) part.draw();
  }
}
