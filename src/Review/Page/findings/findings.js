/** @import { Findings, PassageDate, Rate, SiteMorning } from "../common/types.js" */
import { get, reportLink, surveyLink } from "../common/api.js";
import { element, fill } from "../common/dom.js";
import { figureOf } from "../common/figure.js";
import { birds, dateText, interval, percent } from "../common/format.js";
import { filledText, totalText } from "../common/gaps.js";
import { stateBadge } from "../home/summary.js";
import { morningsCard, overlapsCard, sitesCard } from "./sites.js";

const EXPORTS = ["sites.csv", "sites.geojson", "timing.csv", "curve.csv"];

/**
 * A season's map and curve, its station's trend, and one site's mornings if a site is named.
 * @param {HTMLElement} view @param {string} station @param {string} season @param {string | undefined} site @param {AbortSignal} signal
 */
export async function showFindings(view, station, season, site, signal) {
  /** @type {[Findings, SiteMorning[] | undefined]} */
  const [findings, mornings] = await Promise.all([
    get(`api/findings/${encodeURIComponent(station)}/${encodeURIComponent(season)}`),
    site && get(`api/sites/${encodeURIComponent(site)}/mornings`),
  ]);
  if (signal.aborted) return;
  document.title = `${station} ${season} findings · roostcount`;
  const chosen =
    site &&
    mornings &&
    morningsCard(
      site,
      findings.sites.find((one) => one.site === site),
      mornings,
    );
  const columns = [
    element("div", { class: "column" }, sitesCard(findings), overlapsCard(season)),
    element("div", { class: "column" }, chosen, timingCard(findings), trendCard(findings)),
  ];
  fill(view, header(findings), element("main", { class: "findings" }, ...columns));
  if (chosen) chosen.focus();
}

/** @param {Findings} findings */
function header({ timing: { total } }) {
  const { station, season } = total;
  const download = (/** @type {string} */ name, /** @type {Record<string, string>} */ query) =>
    element("a", { class: "button", href: `api/export/${name}?${new URLSearchParams(query)}`, download: true }, name);
  return element(
    "header",
    { class: "bar" },
    element("a", { class: "button", href: surveyLink(total) }, "‹ Totals"),
    element("h1", {}, `${station} ${season}`),
    stateBadge(total),
    total.trueBirds !== null && element("span", { class: "badge" }, "simulated data"),
    element(
      "nav",
      { class: "row push small", "aria-label": "Downloads" },
      ...EXPORTS.map((name) => download(name, { station, season })),
      download("trends.csv", { station }),
      element("a", { class: "button", href: reportLink(station), download: true }, `Report on ${station}`),
    ),
  );
}

/** @param {PassageDate} date */
const passageText = ({ share, estimate, lower, upper }) =>
  estimate &&
  `${percent(share)} of the bird-days had passed by ${dateText(estimate)}${lower && upper && lower !== upper ? ` (${dateText(lower)} to ${dateText(upper)})` : ""}.`;

/** @param {(string | null | false)[]} lines @param {string} [style] */
const list = (lines, style = "") =>
  element("ul", { class: `reasons small ${style}` }, ...lines.map((line) => line && element("li", {}, line)));

/** @param {Findings} findings */
function timingCard({ timing: { total, dates, peak, note }, curve }) {
  return element(
    "section",
    { class: "card timing" },
    element("h2", {}, "When the birds were there"),
    figureOf(curve),
    list([
      `Bird-days: ${totalText(total)}.`,
      filledText(total),
      ...dates.map(passageText),
      peak && `The peak week, from ${dateText(peak.firstDate)}, had ${birds(peak.estimate)} birds a morning (${interval(peak)}).`,
    ]),
    note && element("p", { class: "problem small" }, note),
  );
}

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
      `${trend.stations[0]} over the years`,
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
