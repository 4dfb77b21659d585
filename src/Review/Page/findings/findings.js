/** @import { Findings, PassageDate, Rate, SiteMorning, Timing } from "../common/types.js" */
import { get } from "../common/api.js";
import { busy, element, fill } from "../common/dom.js";
import { figureOf, figureQuery } from "../common/figure.js";
import { birds, dateText, interval, percent } from "../common/format.js";
import { filledText, totalText } from "../common/gaps.js";
import { header } from "./header.js";
import { morningsCard, overlapsCard, sitesCard } from "./sites.js";

/**
 * A season's map and curves, its trend, and one site's mornings if a site is named.
 * @param {HTMLElement} view @param {string} station One, or several with commas. @param {string} season
 * @param {string | undefined} site @param {AbortSignal} signal
 */
export async function showFindings(view, station, season, site, signal) {
  const stations = station.toUpperCase().split(",");
  fill(view, busy(`Working out the findings of ${stations.join(", ")} in ${season}…`));
  const query = `${figureQuery() || "?"}${site ? `&${new URLSearchParams({ site })}` : ""}`;
  /** @type {[Findings, SiteMorning[] | undefined]} */
  const [findings, mornings] = await Promise.all([
    get(`api/findings/${encodeURIComponent(station)}/${encodeURIComponent(season)}${query}`),
    site && get(`api/sites/${encodeURIComponent(site)}/mornings`),
  ]);
  if (signal.aborted) return;
  document.title = `${stations.join(", ")} ${season} findings · roostcount`;
  const chosen =
    site &&
    mornings &&
    morningsCard(
      site,
      findings.sites.find((one) => one.site === site),
      mornings,
    );
  const columns = [
    element("div", { class: "column" }, sitesCard(findings, station), overlapsCard(season)),
    element("div", { class: "column" }, chosen, timingCard(findings, stations), trendCard(findings)),
  ];
  fill(view, header(findings, stations), element("main", { class: "findings" }, ...columns));
  if (chosen) chosen.focus();
}

/** @param {PassageDate} date */
const passageText = ({ share, estimate, lower, upper }) =>
  estimate &&
  `${percent(share)} of the bird-days had passed by ${dateText(estimate)}${lower && upper && lower !== upper ? ` (${dateText(lower)} to ${dateText(upper)})` : ""}.`;

/** @param {(string | null | false)[]} lines @param {string} [style] */
const list = (lines, style = "") =>
  element("ul", { class: `reasons small ${style}` }, ...lines.map((line) => line && element("li", {}, line)));

/** @param {Findings} findings @param {string[]} stations */
function timingCard({ timings, curve }, stations) {
  const lacking = stations.filter((station) => !timings.some(({ total }) => total.station === station));
  return element(
    "section",
    { class: "card timing" },
    element("h2", {}, "When the birds were there"),
    lacking.length > 0 && element("p", { class: "problem small" }, `Not shown, for want of this season: ${lacking.join(", ")}.`),
    figureOf(curve),
    ...timings.flatMap((timing) => [stations.length > 1 && element("h3", {}, timing.total.station), ...timingLines(timing)]),
  );
}

/** @param {Timing} timing */
const timingLines = ({ total, dates, peak, note }) => [
  list([
    `Bird-days: ${totalText(total)}.`,
    filledText(total),
    ...dates.map(passageText),
    peak && `The peak week, from ${dateText(peak.firstDate)}, had ${birds(peak.estimate)} birds a morning (${interval(peak)}).`,
    peak &&
      (peak.earliestDate !== peak.firstDate || peak.latestDate !== peak.lastDate) &&
      `The highest week may really lie anywhere from ${dateText(peak.earliestDate)} to ${dateText(peak.latestDate)}.`,
  ]),
  note && element("p", { class: "problem small" }, note),
];

/** @param {Rate | null} rate @param {string} what @param {string} unit */
function rateText(rate, what, unit) {
  const signed = (/** @type {number} */ value) => `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(1)}`;
  return (
    rate &&
    `${what}: ${signed(rate.estimate)}${unit} (${signed(rate.lower)} to ${signed(rate.upper)}). ` +
      `Screening every day would give ${signed(rate.screeningLower)} to ${signed(rate.screeningUpper)}.`
  );
}

/** @param {Findings} findings */
function trendCard({ trend, trendFigures }) {
  return element(
    "section",
    { class: "card trend" },
    element(
      "h2",
      { class: "row" },
      `${trend.stations.join(" + ")} over the years`,
      trend.provisional && element("span", { class: "badge warn" }, "provisional"),
    ),
    list([
      rateText(trend.percentPerYear, "Bird-days", "% a year"),
      rateText(trend.daysPerDecade, "Middle date", " days a decade"),
    ]),
    list([trend.note, ...trend.warnings], "problem"),
    ...trendFigures.map((figure) => figureOf(figure)),
  );
}
