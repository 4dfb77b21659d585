/** @import { Child } from "../common/dom.js" */
/** @import { Overview, Total } from "../common/types.js" */
import { dayLink, findingsLink, reportLink, studyLink } from "../common/api.js";
import { element } from "../common/dom.js";
import { birds, dateText, interval, percent, plural } from "../common/format.js";
import { filledText } from "../common/gaps.js";
import { reasonList } from "./reasons.js";

const MOST_CHIPS = 8;

/** @param {{ provisional: boolean }} total */
export const stateBadge = (total) =>
  element("span", { class: `badge ${total.provisional ? "warn" : "good"}` }, total.provisional ? "provisional" : "final");

/**
 * The total, how far it can be trusted, and the days that it waits for.
 * @param {Total} total @param {Overview["withScreeners"]} wider @param {Child[]} acceptances
 */
export function summaryCard(total, wider, acceptances) {
  const simulated = total.trueBirds !== null;
  return element(
    "section",
    { class: "card summary" },
    element(
      "h2",
      { class: "row" },
      `${total.station} ${total.season}`,
      stateBadge(total),
      simulated && element("span", { class: "badge" }, "simulated data"),
    ),
    total.estimate === null
      ? element("p", { class: "estimate quiet" }, "No estimate yet")
      : element("p", { class: "estimate" }, birds(total.estimate), element("span", { class: "quiet" }, " bird-days")),
    element(
      "p",
      { class: "quiet small" },
      "Bird-days: each morning's birds, added over the season. A bird that stays ten nights counts ten times.",
    ),
    total.lower !== null && element("p", {}, `${percent(total.confidence)} interval: ${interval(total)}`),
    wider.lower !== null &&
      element("p", { class: "small" }, `With the screeners' errors: ${birds(wider.lower)} to ${birds(wider.upper)}`),
    studyLine(total),
    gapLine(total),
    filledText(total) && element("p", { class: "filled small" }, filledText(total)),
    simulated && element("p", {}, "True total of the simulation: ", element("strong", {}, birds(total.trueBirds))),
    element(
      "p",
      { class: "quiet small" },
      `${total.daysScreened} of ${plural(total.daysProcessed, "day")} screened, confirming ${birds(total.confirmedBirds)}. `,
      detectorText(total),
    ),
    reasonList(remarks(total)),
    ...acceptances,
    total.waiting.length > 0 && chips(total),
    element(
      "p",
      { class: "row" },
      element("a", { class: "button", href: findingsLink(total) }, "Sites, timing and trend"),
      !total.provisional &&
        element("a", { class: "button primary", href: reportLink(total.station), download: true }, "Download the report"),
    ),
  );
}

/** Counts that came already screened have no detector's beside them. @param {Total} total */
function detectorText({ detectorBirds, confirmedBirds, daysScreened, study }) {
  if (detectorBirds === 0 && confirmedBirds > 0) return null;
  const learns = daysScreened > 0 && !study ? "; that moves as you screen, since it learns from your labels" : "";
  return `The detector alone says ${birds(detectorBirds)}${learns}.`;
}

/** @param {Total} total */
function studyLine({ study, isPartOfStudy }) {
  if (!study) return null;
  const link = element("a", { href: studyLink(study) }, study);
  return isPartOfStudy
    ? element("p", { class: "small" }, "This is its part of the study ", link, ". One season of a study has a wide interval.")
    : element("p", { class: "small" }, "It keeps the total of its own sample, and is also in the study ", link, ".");
}

/** @param {Total} total */
function gapLine({ daysLacking, daysStale }) {
  return element(
    "p",
    { class: daysLacking + daysStale > 0 ? "lacks problem" : "lacks" },
    daysLacking > 0 ? `Lacks ${plural(daysLacking, "day")}, whose birds are unknown.` : "Lacks no day.",
    daysStale > 0 && ` Holds an old count for ${plural(daysStale, "stale day")}.`,
  );
}

/** A change of settings can send a whole season back to the queue, so only the first days are named. @param {Total} total */
function chips({ waiting }) {
  const links = waiting
    .slice(0, MOST_CHIPS)
    .map((draw) =>
      element(
        "a",
        { class: "button chip", href: dayLink(draw) },
        dateText(draw.date),
        draw.postponed && " (put off)",
        draw.stale && " (stale)",
      ),
    );
  return element(
    "p",
    { class: "row small" },
    "Drawn, and waiting:",
    ...links,
    waiting.length > MOST_CHIPS && `and ${waiting.length - MOST_CHIPS} more`,
  );
}

/** @param {Total} total */
function remarks(total) {
  const { moreDaysForTarget: more, daysExtra, daysPartial, daysUnsearched } = total;
  return [
    ...total.reasons,
    total.forecastPrecision &&
      `Forecast: the sample's ${total.sampleDays} days should give about ±${Math.round(100 * total.forecastPrecision)}%.`,
    more && `About ${plural(more, "more screened day")} would reach ±${percent(total.targetPrecision)}.`,
    daysExtra &&
      `Counts ${plural(daysExtra, "day")} screened by choice, and so is only nearly unbiased. ` +
        "It leans high if days were chosen for birds that the detector had missed.",
    daysPartial && `May be low: ${plural(daysPartial, "day")} with no scan for half an hour or more while roosts leave.`,
    daysUnsearched &&
      `Not searched for missed roosts: ${plural(daysUnsearched, "day")}, imported or screened without every scan.`,
    total.models.length > 1 &&
      `Counted or screened with ${total.models.length} detectors, whose circles can give a roost different counts.`,
  ].filter((text) => typeof text === "string");
}
