/** @import { Child } from "../common/dom.js" */
/** @import { Day, Total, Visit } from "../common/types.js" */
/** @import { Action } from "./input/actions.js" */
/** @import { Scan } from "./scans/frames.js" */

import { surveyLink } from "../common/api.js";
import { element, fill } from "../common/dom.js";
import { DAY_MS, dateText, plural } from "../common/format.js";
import { totalText } from "../common/gaps.js";
import { say } from "../common/wording.js";
import { damageOf, gapNotice, rainNotice, shortText } from "./doubts.js";
import { actionFor, buttonFor } from "./input/actions.js";
import { restoreButton, reviewText, takeBackButton } from "./withdrawals.js";

/** The top of a day's page: which day it is, the running total, and whatever the reviewer should know. */
export class Notices {
  #total = element("span", { class: "quiet push", id: "season-total" });
  #place = element("span", { class: "badge", id: "place" });
  #saved = element("span", { class: "saved small quiet", id: "saved" });
  #list = element("div", { class: "notices", role: "status" });
  /** @type {Map<string, HTMLElement>} */
  #shown = new Map();

  /** @param {Day} day @param {Action[]} actions */
  constructor(day, actions) {
    /** @param {string} key @param {string} arrow @param {string} name */
    const step = (key, arrow, name) =>
      element("button", { "aria-label": name, title: name, onclick: actionFor(actions, key) }, arrow);
    this.keys = buttonFor(actions, "?", "Help");
    const undrawn = day.isBlind ? "blind" : day.gap === "old-review" ? "screened by choice" : "opened by choice";
    const bar = element(
      "div",
      { class: "bar" },
      element(
        "a",
        { class: "button", href: day.isBlind ? "#/agreement" : surveyLink(day) },
        day.isBlind ? "‹ Agreement" : "‹ Totals",
      ),
      element(
        "h1",
        {},
        `${day.station} · ${dateText(day.date, { weekday: "short", day: "numeric", month: "short", year: "numeric" })}`,
      ),
      fill(this.#place, day.draw === null ? undrawn : `draw ${day.draw}`),
      day.simulated && element("span", { class: "badge" }, "simulated data"),
      this.#saved,
      this.#total,
      element("span", { class: "row" }, step("ArrowUp", "↑", "Previous day"), step("ArrowDown", "↓", "Next day"), this.keys),
    );
    this.root = element("header", {}, bar, this.#list);
    this.set("why", day.screenedBirds === null && day.whyDrawn);
    this.set(
      "answer",
      day.answer && element("details", {}, element("summary", {}, "What this simulated morning really holds"), day.answer),
    );
    const lost = day.scans.filter((scan) => scan.problem).length;
    this.set("lost", lost > 0 && `${plural(lost, "scan")} of this day could not be read.`);
    this.set("rain", day.isMostlyHidden && element("span", {}, ...rainNotice(day)));
    const isBare = day.tracks.length === 0 && day.origin !== "radar" && (day.detectorBirds > 0 || (day.screenedBirds ?? 0) > 0);
    this.set(
      "bare",
      isBare &&
        "This day was imported as a count without tracks. Add each roost that you see: submitting it as it is gives zero.",
    );
    this.showHistory(day);
    this.showGap(day, false);
  }

  /** Shows a notice in place of the last with that name; with nothing to say, removes it. @param {string} name @param {Child[]} children */
  set(name, ...children) {
    const old = this.#shown.get(name);
    if (!children.some(Boolean)) return old?.remove();
    const notice = element("p", { class: `row ${name}` }, ...children);
    // A screen reader would say it again at every redraw.
    if (old?.isConnected && children.length === 1 && typeof children[0] === "string" && old.textContent === say(children[0]))
      return;
    if (old?.isConnected) old.replaceWith(notice);
    else this.#list.append(notice);
    this.#shown.set(name, notice);
  }

  /** @param {Day} day @param {boolean} isQueued */
  showGap(day, isQueued) {
    this.set("gap", day.gap && element("span", {}, ...gapNotice(day, isQueued)));
  }

  /** @param {Day} day @param {Scan[]} scans @param {string} failure Why there are none, if so. @param {() => unknown} retry */
  showScans(day, scans, failure, retry) {
    const again = () => element("button", { onclick: retry }, "Try again");
    const short = shortText(day, scans);
    const rest = `${day.draw === null ? "" : "The day keeps its draw. "}Its tracks and their counts are shown without the radar.`;
    this.set("short", short && element("strong", {}, short), short && again());
    this.set("unfetched", failure && `${failure} ${rest}`);
    const damaged = scans.filter((scan) => damageOf(day, scan)).length;
    this.set(
      "damaged",
      damaged > 0 &&
        `${plural(damaged, "damaged scan")}, marked ! under the radar. Birds cannot be seen or counted where a sweep is missing.`,
      !short && scans.some((scan) => scan.isDamaged) && again(),
    );
  }

  /** @param {Day} day */
  showHistory(day) {
    const { reviews, withdrawnReviews } = day;
    const last = reviews.at(-1);
    const others = [...reviews.slice(0, -1), ...withdrawnReviews].toSorted((one, other) => one.id - other.id);
    const lines = others.map((one) =>
      element(
        "p",
        { class: "row" },
        reviewText(one),
        withdrawnReviews.includes(one) && " Taken back.",
        one.outcome !== "later" && restoreButton(day, one),
      ),
    );
    this.set(
      "history",
      last && reviewText(last),
      last?.isImported && " It was not searched for missed roosts.",
      reviews.some((one) => one.birds !== null) && " Submitting again adds a correction.",
      last && takeBackButton(day, last),
      others.length > 0 && element("details", {}, element("summary", {}, `${others.length} earlier`), ...lines),
    );
  }

  /**
   * @param {Day} day @param {(() => unknown) | null} discard Null where no earlier work was taken up.
   * @param {string[]} [notCarried] What of that work found no place when the day was counted again.
   */
  showResumed(day, discard, notCarried = []) {
    const standing = day.screenedBirds === null ? "" : " Until you submit it, the last review stands.";
    this.set(
      "resumed",
      discard && `Your unfinished review of this day is back.${standing}`,
      discard && element("button", { onclick: discard }, "Discard it…"),
    );
    this.set(
      "not-carried",
      notCarried.length > 0 &&
        `The day was counted again since, and your labels have followed their rings. ${notCarried.join(" ")}`,
    );
  }

  /** @param {Visit} visit @param {string} seenVersion */
  showVisit({ others, version }, seenVersion) {
    this.set(
      "others",
      others.length > 0 &&
        `${others.map((name) => (name === "local" ? "Someone else" : name)).join(" and ")} also has this day open.`,
    );
    this.set(
      "changed",
      version !== seenVersion &&
        "This day has changed since you began. You will be shown how before your review replaces anything.",
    );
  }

  /** @param {Total} total @param {Day} day */
  showTotal(total, day) {
    fill(this.#total, `Season: ${totalText(total)}`);
    if (day.study && day.screenedBirds === null) {
      fill(this.#place, `day ${day.drawsScreened + 1} of ${day.studyDays} in the study ${day.study}`);
    } else if (day.draw !== null && day.screenedBirds === null && !total.study) {
      const drawn = day.drawsScreened + total.waiting.filter((draw) => !draw.stale).length;
      fill(
        this.#place,
        `day ${day.drawsScreened + 1} of ${total.sampleDays ?? Math.max(drawn, Math.min(total.budget, seasonDays(total)))}`,
      );
    }
  }

  /** @param {string} state @param {boolean} isTrouble */
  showSaved(state, isTrouble) {
    fill(this.#saved, !isTrouble && state);
    this.set("unsaved", isTrouble && state);
  }
}

/** @param {Total} total */
const seasonDays = (total) => 1 + (Date.parse(total.lastDate) - Date.parse(total.firstDate)) / DAY_MS;
