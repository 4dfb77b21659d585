/** @import { Findings } from "../common/types.js" */
import { findingsLink, reportLink, surveyLink } from "../common/api.js";
import { element } from "../common/dom.js";
import { downloadMenu, menu } from "../common/menu.js";
import { stateBadge } from "../home/summary.js";

const EXPORTS = ["sites.csv", "sites.geojson", "roosts.csv", "timing.csv", "curve.csv", "trends.csv"];

/** Which stations and season are shown, the ways to others, and their downloads. @param {Findings} findings @param {string[]} stations */
export function header({ timing: { total }, timings, seasons, storedStations }, stations) {
  const { season } = total;
  const station = stations.join(",");
  return element(
    "header",
    { class: "bar" },
    element("a", { class: "button", href: surveyLink(total) }, "‹ Totals"),
    element("h1", {}, `${stations.join(", ")} ${season}`),
    stateBadge({ provisional: timings.some((timing) => timing.total.provisional) }),
    total.trueBirds !== null && element("span", { class: "badge" }, "simulated data"),
    seasons.length > 1 && yearSteps(station, season, seasons),
    storedStations.length > 1 && stationMenu(stations, season, storedStations),
    element("a", { class: "button small push", href: reportLink(station), download: true }, "Download the report"),
    downloadMenu(EXPORTS, (file) => ({ station, ...(file === "trends.csv" ? {} : { season }) })),
  );
}

/** @param {string} station @param {string} season @param {string[]} seasons */
function yearSteps(station, season, seasons) {
  const [before, after] = [-1, 1].map((by) => seasons[seasons.indexOf(season) + by]);
  /** @param {string} other @param {string} text */
  const step = (other, text) => element("a", { class: "button", href: findingsLink({ station, season: other }) }, text);
  const onchange = (/** @type {{ target: HTMLSelectElement }} */ { target }) => {
    location.hash = findingsLink({ station, season: target.value });
  };
  const options = seasons.map((other) => element("option", { selected: other === season }, other));
  return element(
    "nav",
    { class: "row small", "aria-label": "Years" },
    before && step(before, `‹ ${before}`),
    element("select", { "aria-label": "Season", onchange }, ...options),
    after && step(after, `${after} ›`),
  );
}

/** @param {string[]} stations @param {string} season @param {string[]} stored */
function stationMenu(stations, season, stored) {
  const boxes = stored.map((id) => element("input", { type: "checkbox", value: id, checked: stations.includes(id) }));
  const ticked = () => boxes.filter((box) => box.checked).map((box) => box.value);
  const onclick = () => {
    location.hash = findingsLink({ station: ticked().join(","), season });
  };
  const show = element("button", { class: "primary", onclick }, "Show these");
  const onchange = () => show.toggleAttribute("disabled", ticked().length === 0);
  return menu(
    "Stations",
    element("div", { class: "row", onchange }, ...boxes.map((box) => element("label", { class: "row" }, box, box.value)), show),
  );
}
