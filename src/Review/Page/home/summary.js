/** @import { Total } from "../common/types.js" */
import { dayLink } from "../common/api.js";
import { element } from "../common/dom.js";
import { birds, dateText, interval, percent, plural } from "../common/format.js";

/** @param {Total} total */
export const stateBadge = (total) =>
  element("span", { class: `badge ${total.provisional ? "warn" : "good"}` }, total.provisional ? "provisional" : "final");

/** The total, how far it can be trusted, and the days that it waits for. @param {Total} total */
export function summaryCard(total) {
  const simulated = total.trueBirds !== null;
  return element(
    "section",
    { class: "card" },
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
    total.lower !== null && element("p", {}, `${percent(total.confidence)} interval: ${interval(total)}`),
    simulated && element("p", {}, "True total of the simulation: ", element("strong", {}, birds(total.trueBirds))),
    element(
      "p",
      { class: "quiet small" },
      `${total.daysScreened} of ${plural(total.daysProcessed, "day")} screened, confirming ${birds(total.confirmedBirds)}. `,
      `The detector alone says ${birds(total.detectorBirds)}.`,
    ),
    element("ul", { class: "reasons small" }, ...remarks(total).map((text) => element("li", {}, text))),
    element(
      "p",
      { class: "row small" },
      ...total.waiting.map((draw) =>
        element("a", { class: "button chip", href: dayLink(draw) }, dateText(draw.date), draw.postponed && " (put off)"),
      ),
    ),
  );
}

/** @param {Total} total */
function remarks(total) {
  const { moreDaysForTarget: more, daysOutside, daysNotJudged, daysUnsearched, daysWithoutData } = total;
  return [
    ...total.reasons,
    more && `About ${plural(more, "more screened day")} would reach ±${percent(total.targetPrecision)}.`,
    daysOutside &&
      total.estimate !== null &&
      `Not yet in the estimate: ${plural(daysOutside, "day")}, with about ${birds(total.outsideBirds)}.`,
    daysNotJudged && `${plural(daysNotJudged, "day")} could not be judged, and count as zero.`,
    daysUnsearched && `${plural(daysUnsearched, "imported day")} were not searched for missed roosts.`,
    daysWithoutData && `${plural(daysWithoutData, "day")} without radar data count as zero.`,
  ].filter((text) => typeof text === "string");
}
