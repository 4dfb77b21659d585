/** @import { Child } from "../common/dom.js" */
/** @import { Day, Total, Visit } from "../common/types.js" */
import { surveyLink } from "../common/api.js";
import { element, fill, kbd } from "../common/dom.js";
import { birds, dateText, interval, moment, OUTCOMES, plural } from "../common/format.js";

/** The top of a day's page: which day it is, the running total, and whatever the reviewer should know. */
export class Notices {
  #total = element("span", { class: "quiet push", id: "season-total" });
  #saved = element("span", { class: "saved small quiet", id: "saved" });
  #list = element("div", { class: "notices", role: "status" });
  /** @type {Map<string, HTMLElement>} */
  #shown = new Map();

  /** @param {Day} day @param {() => unknown} showKeys */
  constructor(day, showKeys) {
    const bar = element(
      "div",
      { class: "bar" },
      element("a", { class: "button", href: surveyLink(day) }, "‹ Totals"),
      element(
        "h1",
        {},
        `${day.station} · ${dateText(day.date, { weekday: "short", day: "numeric", month: "short", year: "numeric" })}`,
      ),
      element("span", { class: "badge" }, day.draw === null ? "opened by choice" : `draw ${day.draw}`),
      day.simulated && element("span", { class: "badge" }, "simulated data"),
      this.#saved,
      this.#total,
      element("button", { onclick: showKeys }, "Keys", kbd("?")),
    );
    this.root = element("header", {}, bar, this.#list);
    const lost = day.scans.filter((scan) => scan.problem).length;
    this.set("lost", lost > 0 && `${plural(lost, "scan")} of this day could not be read.`);
    const isBare = day.tracks.length === 0 && day.origin !== "radar" && (day.detectorBirds > 0 || (day.screenedBirds ?? 0) > 0);
    this.set(
      "bare",
      isBare &&
        "This day was imported as a count without tracks. Add each roost that you see: submitting it as it is gives zero.",
    );
    this.showHistory(day);
  }

  /** Shows a notice in place of the last with that name; with nothing to say, removes it. @param {string} name @param {Child[]} children */
  set(name, ...children) {
    this.#shown.get(name)?.remove();
    if (children.some(Boolean))
      this.#shown.set(name, this.#list.appendChild(element("p", { class: `row ${name}` }, ...children)));
  }

  /** @param {Day} day */
  showHistory({ reviews }) {
    const lines = reviews.map(
      (one) =>
        `${one.reviewer}, ${moment(one.at)}: ${OUTCOMES[one.outcome]}${one.reason ? ` (${one.reason})` : ""}${one.birds ? `, ${birds(one.birds)} birds` : ""}.`,
    );
    const earlier = element(
      "details",
      {},
      element("summary", {}, `${lines.length - 1} earlier`),
      ...lines.slice(0, -1).map((line) => element("p", {}, line)),
    );
    const isCounted = reviews.some((one) => one.birds !== null);
    this.set(
      "history",
      lines.at(-1),
      reviews.at(-1)?.isImported && " It was not searched for missed roosts.",
      isCounted && " Submitting again adds a correction.",
      lines.length > 1 && earlier,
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

  /** @param {Total} total */
  showTotal(total) {
    const estimate = total.estimate === null ? "no estimate yet" : `${birds(total.estimate)} (${interval(total)})`;
    fill(this.#total, `Season: ${estimate} · ${total.waiting.length} waiting`);
  }

  /** @param {string} state @param {boolean} isTrouble */
  showSaved(state, isTrouble) {
    fill(this.#saved, !isTrouble && state);
    this.set("unsaved", isTrouble && state);
  }
}
