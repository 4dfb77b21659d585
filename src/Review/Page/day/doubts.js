// What the reviewer is told of a day that is not known, and of scans that are not all there.

/** @import { Day } from "../common/types.js" */
/** @import { Scan } from "./scans/frames.js" */
import { surveyLink } from "../common/api.js";
import { element } from "../common/dom.js";
import { birds, dateText, plural } from "../common/format.js";
import { GAPS } from "../common/gaps.js";
import { missingFrom, seenOf, usableScans } from "./scans/frames.js";

/** @type {Record<string, string | undefined>} */
const MENDS = {
  "not-judged": "Submit it only if it can be judged after all.",
  "old-count": "Count it again with roostcount run.",
  "old-import": "Import counts that follow today's settings, or screen it here.",
  "doubtful-zero": "Import its files again, or screen it here.",
};

/** Why the day is unknown or stale, and what the total holds of it. @param {Day} day @param {boolean} isQueued */
export function gapNotice(day, isQueued) {
  if (!day.gap) return [];
  if (day.gap === "old-review") return oldReview(day, isQueued);
  const held = day.state === "unknown" ? "The total holds none of its birds." : "The total keeps its old count.";
  return [element("strong", {}, `This day is ${day.state}: ${GAPS[day.gap]}.`), ` ${held} ${MENDS[day.gap] ?? ""}`];
}

/** @param {Day} day @param {boolean} isQueued */
function oldReview(day, isQueued) {
  const before =
    day.reviews.at(-1)?.outcome === "cannot-judge"
      ? "It could not be judged then, so the total holds none of its birds."
      : `It counted ${birds(day.screenedBirds)} birds, which the total keeps until you submit. The old labels have followed their rings.`;
  return [
    element("strong", {}, `This day is ${isQueued ? "back in the queue" : "stale"}. ${day.whyStale ?? ""}`),
    ` ${[before, ...day.notCarried].join(" ")} Check every track, and look for new roosts.`,
  ];
}

/** For a day that was mostly hidden. @param {Day} day */
export const rainNotice = (day) => [
  element("strong", {}, `Rain hid ${Math.round(100 * (day.hiddenByRain ?? 0))}% of the area while roosts leave.`),
  " If you could not have seen the roosts, answer “cannot be judged” (C) and not “no roosts”.",
];

/** Empty if every scan is there. @param {Day} day @param {Scan[]} scans */
export function shortText(day, scans) {
  const [seen, missing] = [seenOf(scans), missingFrom(day, scans).length];
  if (seen > 0 && missing === 0) return "";
  const shown = missing > 0 ? `${seen} of ${plural(seen + missing, "scan")}` : "No scan";
  const isUnsearched = seen < Math.max(1, usableScans(day).length);
  const effect = " A review made now is marked as not searched for missed roosts. It comes back when more can be shown.";
  return `${shown} can be shown.${isUnsearched ? effect : ""}`;
}

/** What was lost of a scan that is shown all the same. @param {Day} day @param {Scan} scan */
export const damageOf = (day, scan) =>
  scan.isDamaged
    ? "The copy at the source is not whole."
    : day.scans.find((stored) => Date.parse(stored.time) === Date.parse(scan.time))?.damage;

/** In place of the radar, for a day with nothing to screen. @param {Day} day */
export const unknownDay = (day) =>
  element(
    "main",
    { class: "empty" },
    element("h1", {}, `${day.station} · ${dateText(day.date, { dateStyle: "medium" })}`),
    element("p", { class: "gap" }, ...gapNotice(day, false)),
    day.problem && element("p", {}, day.problem),
    element("p", { class: "quiet" }, "There is nothing to screen. Once a source has its scans, count it on the server:"),
    element("pre", {}, `roostcount run --station ${day.station} --from ${day.date} --to ${day.date}`),
    element("p", {}, element("a", { class: "button", href: surveyLink(day) }, "‹ Totals")),
  );
