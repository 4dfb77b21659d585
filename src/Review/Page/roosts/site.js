/** @import { DayKey, RoostView, SiteAtStation, SiteTotal } from "../common/types.js" */
import { findingsLink, get, siteLink, sitePath } from "../common/api.js";
import { busy, element, fill, messageOf } from "../common/dom.js";
import { figureOf, figureQuery } from "../common/figure.js";
import { birds, dateText, interval, plural } from "../common/format.js";
import { table } from "../common/table.js";
import { verbatim } from "../common/wording.js";
import { placeText, webMapLink } from "../day/scans/places.js";
import { changesCard, siteButtons } from "./changes.js";
import { LoopCard } from "./loop.js";

const HEADS = ["Season", "Days in use", "Typical birds", "Largest", "Peak week from", "Usual hour", "Bird-days"];

/**
 * One site: its place, its mornings through the years, and any of them as a loop.
 * @param {HTMLElement} view @param {string} id @param {DayKey | null} morning That to play at once. @param {AbortSignal} signal
 */
export async function showSite(view, id, morning, signal) {
  fill(view, busy("Reading the site's mornings…"));
  /** @type {RoostView} */
  const { story, figures, changes } = await get(`${sitePath(id)}${figureQuery()}`);
  if (signal.aborted) return;
  const { site } = story;
  document.title = `${site.name ?? site.id} · roostcount`;
  const loop = new LoopCard(story);
  const stations = story.stations.map((station, index) => stationCard(site.id, station, figures.stations[index], loop));
  const place = element("section", { class: "card" }, ...facts(story), figureOf(figures.map, siteLink));
  fill(
    view,
    element(
      "header",
      { class: "bar" },
      element("a", { class: "button", href: "#/sites" }, "‹ Sites"),
      element("h1", {}, verbatim(site.name ?? site.id)),
      site.isWatched && element("span", { class: "badge" }, "watched"),
      element(
        "span",
        { class: "row small push" },
        ...siteButtons(site, signal),
        element("a", { class: "button", href: `${sitePath(site.id)}/sheet.html`, download: true }, "Download its sheet"),
      ),
    ),
    element(
      "main",
      { class: "findings roost" },
      element("div", { class: "column" }, place, stations.length > 0 && loop.root, changesCard(changes, signal)),
      element(
        "div",
        { class: "column" },
        ...stations.map(({ card }) => card),
        stations.length === 0 && element("p", { class: "card" }, "No station that sees it has been counted yet."),
      ),
    ),
  );
  if (morning) loop.play(morning);

  // The estimates need every season's sample, so the rest does not wait for them.
  const totals = get(`${sitePath(site.id)}/totals`);
  await Promise.all(stations.map(({ show, fail }) => totals.then(show, fail)));
}

/** @param {RoostView["story"]} story */
const facts = ({ site, otherIds }) => [
  element(
    "h2",
    { class: "row" },
    placeText(site),
    element("a", { class: "small push", href: webMapLink(site), target: "_blank", rel: "noreferrer" }, "On a map ↗"),
  ),
  element(
    "p",
    {},
    site.species && verbatim(`${site.species}. `),
    site.isConfirmedOnGround ? "Confirmed on the ground." : "Not confirmed on the ground.",
  ),
  site.notes && element("p", { class: "notes" }, verbatim(site.notes)),
  element("p", { class: "quiet small" }, `Its id is ${site.id}.`, otherIds.length > 0 && ` It includes ${otherIds.join(", ")}.`),
];

/** @param {string} id @param {SiteAtStation} own @param {RoostView["figures"]["stations"][number]} figures @param {LoopCard} loop */
function stationCard(id, { station, rangeKm, seasons }, { nights, hours }, loop) {
  const overYears = element("p", { role: "status" }, "Estimating its seasons…");
  const estimates = seasons.map(() => element("span", {}, "…"));
  const rows = seasons.map(({ season, use }, index) => [
    element("a", { href: findingsLink({ station, season }, id) }, season),
    `${use.daysInUse} of ${use.daysKnown}`,
    birds(use.typicalBirds),
    use.largest
      ? `${birds(use.largest.birds)}, ${dateText(use.largest.date)}${use.largest.state === "confirmed" ? " ✓" : ""}`
      : "–",
    use.peakFirstDate ? dateText(use.peakFirstDate) : "–",
    use.usualTime?.slice(0, "00:00".length) ?? "–",
    estimates[index],
  ]);
  const bars = figureOf(nights, (date) => siteLink(id, { station, date }));
  bars.addEventListener("click", (event) => {
    const date = event.target instanceof Element && event.target.closest("a")?.getAttribute("href")?.split("/").at(-1);
    if (!date) return;
    event.preventDefault();
    loop.play({ station, date });
  });
  const card = element(
    "section",
    { class: "card" },
    element("h2", {}, `As ${station} sees it, from ${Math.round(rangeKm)} km`),
    overYears,
    bars,
    table(`Seasons at ${station}`, HEADS, rows.toReversed()),
    element(
      "p",
      { class: "quiet small" },
      "Days in use are out of those that are known. Sizes and hours rest on the detector's guess wherever a morning is not screened; ✓ is confirmed. Bird-days are estimated from the screened days; * is provisional, and † rests mostly on one morning.",
    ),
    hours && figureOf(hours),
  );
  const show = (/** @type {SiteTotal[]} */ all) => {
    const totals = all.filter((total) => total.station === station);
    for (const [index, { season }] of seasons.entries())
      fill(estimates[index], estimateText(totals.find((total) => total.season === season)));
    const latest = totals.at(-1);
    const use = latest
      ? `In use in ${latest.seasonsUsed} of ${plural(latest.seasonsKnown ?? 0, "known season")}.`
      : "No roost has been seen here.";
    fill(overYears, use, latest?.trend && ` Its birds show ${latest.trend.inWords}.`);
  };
  return { card, show, fail: (/** @type {unknown} */ error) => fill(overYears, messageOf(error)) };
}

/** @param {SiteTotal | undefined} total */
function estimateText(total) {
  if (!total) return "–";
  if (total.estimate === null) return "no estimate yet";
  const rests = total.restsOn && total.estimate > 0 ? " †" : "";
  return `${birds(total.estimate)}${total.provisional ? "*" : ""}${total.lower === total.upper && total.lower !== null ? "" : ` (${interval(total)})`}${rests}`;
}
