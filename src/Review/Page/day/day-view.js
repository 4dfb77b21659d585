/** @import { Box, Caller, Day, DayKey, Outcome, Total, Visit, WaitingDraw } from "../common/types.js" */
import { caller, dayLink, dayPath, get, post, send, surveyLink } from "../common/api.js";
import { element, fill, messageOf, toast } from "../common/dom.js";
import { actionFor, actionsOf, onKey } from "./actions.js";
import { DraftKeeper } from "./draft.js";
import { submit } from "./finish.js";
import { loadBorders, loadScans, preload } from "./frames.js";
import { Notices } from "./notices.js";
import { Panel } from "./panel.js";
import { listenToPointer } from "./pointer.js";
import { circlesOf, isRoost } from "./review.js";
import { Screening } from "./screening.js";
import { Sidebar } from "./sidebar.js";
import { Timeline } from "./timeline.js";

const VISIT_MS = 30_000;
const LOOK_AHEAD = 50;

/** @param {HTMLElement} view @param {DayKey} key @param {AbortSignal} signal */
export async function showDay(view, key, signal) {
  /** @type {[Day, Visit, Caller]} */
  const [day, visit, me] = await Promise.all([get(dayPath(key)), post(`${dayPath(key)}/visits`), caller()]);
  if (day.status !== "done") throw new Error(day.problem ?? "This day has no usable scans, so there is nothing to screen.");
  if (!signal.aborted) new DayView(day, me, signal).open(view, visit);
}

/** Ties a day's parts together, and to the server. */
class DayView {
  #isDrawDue = false;
  #isCounting = false;
  #isFinishing = false;
  #isLoading = true;
  /** @type {WeakSet<Box[]>} */
  #asked = new WeakSet();

  /** @param {Day} day @param {Caller} me @param {AbortSignal} signal */
  constructor(day, me, signal) {
    this.day = day;
    this.signal = signal;
    this.screening = new Screening(
      day,
      () => this.#redraw(),
      () => this.#edited(),
    );
    this.actions = Object.values(actionsOf(this.screening, (outcome) => this.#finish(outcome))).flat();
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
    document.title = `${day.station} ${day.date} · roostcount`;
    fill(stage, ...this.panels.map((panel) => panel.root), this.hint);
    const main = element("main", {}, element("div", { class: "viewer" }, stage, this.timeline.root), this.sidebar.root);
    fill(view, element("div", { class: "day" }, this.notices.root, main));
    this.#listen(view);

    const draft = this.keeper.stranded ?? visit.draft;
    if (draft) {
      screening.review.resume(draft);
      toast("Your unfinished review of this day is back. Undo drops it.");
    }
    this.notices.showVisit(visit, screening.review.version);
    screening.selectedId = screening.tracks[0]?.id ?? "";
    this.#draw();
    this.#load();
    loadBorders(day.station).then((borders) => screening.set({ borders }));

    // These only inform, so a failure is left to the next step that matters.
    const query = new URLSearchParams({ station: day.station, season: day.season });
    get(`api/surveys?${query}`).then(
      (/** @type {Total[]} */ [total]) => this.notices.showTotal(total),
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
      if (!draft && !screening.review.canUndo) send("DELETE", this.keeper.path).catch(() => {});
    });
  }

  /** @param {HTMLElement} view */
  #listen(view) {
    const { screening, signal, stage } = this;
    const onKeyDown = (/** @type {KeyboardEvent} */ event) => {
      const leavesNote = event.key === "Enter" && event.target instanceof HTMLInputElement;
      if (document.querySelector("dialog[open]") || (event.key !== "Escape" && !leavesNote)) return onKey(this.actions, event);
      if (screening.isDrawing) screening.set({ isDrawing: false });
      else (event.target === stage ? this.sidebar.add : stage).focus();
    };
    addEventListener("keydown", onKeyDown, { signal });

    // After a click on a button, Enter and Tab must still mean Submit and Next track.
    const refocus = (/** @type {MouseEvent} */ event) => {
      if (event.detail > 0 && event.target instanceof Element && event.target.closest("button")) stage.focus();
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
    this.notices.set("unfetched");
    this.#redraw();
    try {
      const times = day.scans.filter((scan) => !scan.problem).map((scan) => scan.time);
      const early = await loadScans(day);
      // The day may have been counted again, with more scans, since it was loaded ahead.
      screening.show(early.length < times.length ? await loadScans(day, true) : early);
    } catch (error) {
      const times = new Set(day.tracks.flatMap((track) => track.boxes.map((box) => box.time)));
      screening.show([...times].sort().map((time) => ({ time })));
      const rest = `${day.draw === null ? "" : "The day keeps its draw. "}Its tracks and their counts are shown without the radar.`;
      this.notices.set(
        "unfetched",
        `${messageOf(error)} ${rest}`,
        element("button", { onclick: () => this.#load() }, "Try again"),
      );
    }
    this.#isLoading = false;
    this.#draw();
    this.#count();
    this.#next().then((next) => next && !this.signal.aborted && preload(next));
  }

  /** @returns {Promise<WaitingDraw | undefined>} */
  async #next() {
    /** @type {WaitingDraw[]} */
    const queue = await get(`api/queue?limit=${LOOK_AHEAD}`).catch(() => []);
    return queue.find((draw) => !draw.postponed && dayLink(draw) !== dayLink(this.day));
  }

  #edited() {
    this.keeper.save(this.screening.review.submission("screened"));
    this.notices.showHistory(this.screening.review.day);
    this.#redraw();
    this.#count();
  }

  /** Asks for the birds of changed roosts, one request at a time, so that a drag is counted as it goes. */
  async #count() {
    const { review } = this.screening;
    const track = review.work.tracks.find((one) => one.birds === null && isRoost(one) && !this.#asked.has(one.boxes));
    if (!track || this.#isCounting || this.#isLoading) return;
    this.#isCounting = true;
    try {
      review.counted(track.boxes, await post(`${dayPath(this.day)}/count`, circlesOf(track.boxes)));
      this.notices.set("uncounted");
    } catch (error) {
      this.#asked.add(track.boxes);
      this.notices.set("uncounted", `Track ${track.id} could not be counted. ${messageOf(error)}`);
    }
    this.#isCounting = false;
    this.#redraw();
    this.#count();
  }

  /** @param {Outcome} outcome */
  async #finish(outcome) {
    if (this.#isFinishing) return;
    if (this.#isLoading && outcome !== "later") return toast("The scans are still on their way.");
    this.#isFinishing = true;
    try {
      const result = await submit(this.screening.review, this.keeper, outcome);
      if (result === "recounted") location.reload();
      if (result === "stored") {
        // A correction, or a day opened by choice, goes back to where it came from.
        const next = this.day.draw !== null && this.day.screenedBirds === null ? await this.#next() : undefined;
        if (!this.signal.aborted) location.hash = next ? dayLink(next) : surveyLink(this.day);
        return;
      }
      this.notices.set("changed");
    } catch (error) {
      this.notices.set("refused", `Not submitted. ${messageOf(error)}`);
    }
    if (this.screening.review.canUndo) this.#edited();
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
    const drawing =
      screening.isDrawing && "Drag from the ring's centre to its edge. A again puts a circle in the middle; Esc cancels.";
    fill(
      this.hint,
      this.#isLoading
        ? "Fetching this day's scans…"
        : drawing || (screening.hidesTracks && "The circles are hidden. H shows them."),
    );
    for (const part of [...panels, this.timeline, this.sidebar]) part.draw();
  }
}
