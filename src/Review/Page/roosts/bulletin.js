/** @import { Bulletin, BulletinRoost, StationBulletin } from "../common/types.js" */
import { dayLink, get, siteLink } from "../common/api.js";
import { element, fill } from "../common/dom.js";
import { birds, dateText, percent, plural } from "../common/format.js";
import { table } from "../common/table.js";
import { verbatim } from "../common/wording.js";
import { placeText, webMapLink } from "../day/scans/places.js";

const HEADS = ["Site", "Birds", "Lately", "First ring", "Chance", "News"];

/** @param {string} date */
const longDate = (date) => dateText(date, { dateStyle: "medium" });

/** What the stations saw on one morning. @param {HTMLElement} view @param {string | undefined} asked A date; by default the latest. @param {AbortSignal} signal */
export async function showBulletin(view, asked, signal) {
  /** @type {Bulletin} */
  const { date, stations, previousDate, nextDate } = await get(
    `api/bulletin?${new URLSearchParams(asked ? { date: asked } : {})}`,
  );
  if (signal.aborted) return;
  document.title = `Bulletin of ${date} · roostcount`;
  const step = (/** @type {string} */ other, /** @type {string} */ text) =>
    element("a", { class: "button", href: `#/bulletin/${other}` }, text);
  const picker = element("input", { type: "date", required: true, value: date, "aria-label": "Date" });
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    location.hash = `#/bulletin/${picker.value}`;
  };
  const advice =
    "Lately is the median over the two weeks before, and chance is that of the track being a roost. You may screen any of these days. Submit each one that you begin, whatever it shows: totals lean high if only the surprises are submitted.";
  fill(
    view,
    element(
      "header",
      { class: "bar" },
      element("a", { class: "button", href: "#/" }, "‹ Totals"),
      element("h1", {}, `The morning of ${longDate(date)}`),
      element(
        "form",
        { class: "row small", onsubmit },
        previousDate && step(previousDate, `‹ ${dateText(previousDate)}`),
        picker,
        element("button", {}, "Show"),
        nextDate && step(nextDate, `${dateText(nextDate)} ›`),
      ),
      element("a", { class: "button small push", href: "#/sites" }, "Sites"),
    ),
    element(
      "main",
      { class: "roosts" },
      ...stations.map((station) => stationCard(station, date)),
      element("p", { class: "quiet small" }, advice),
    ),
  );
}

/** @param {StationBulletin} bulletin @param {string} date */
function stationCard({ station, hasData, isScreened, note, roosts, gone, notSeen, circles }, date) {
  const placeOf = (/** @type {BulletinRoost} */ roost) =>
    roost.site
      ? element(
          "a",
          { href: siteLink(roost.site, roost.state === "absent" || !hasData ? undefined : { station, date }) },
          verbatim(roost.name ?? roost.site),
        )
      : element("a", { href: webMapLink(roost), target: "_blank", rel: "noreferrer" }, `${placeText(roost)}, not yet a site ↗`);
  const rows = roosts.map((roost) => [
    placeOf(roost),
    birds(roost.birds),
    birds(roost.usualBirds),
    roost.localTime?.slice(0, "00:00".length),
    isScreened ? "confirmed" : typeof roost.probability === "number" ? percent(+roost.probability.toFixed(2)) : "–",
    newsOf(roost),
  ]);
  const lines = [
    ...circles.map((circle) => [
      `Watched: within ${circle.radiusKm} km of “${circle.name}”: ${circle.roosts ? `${plural(circle.roosts, "roost")}${circle.birds ? `, ${birds(circle.birds)} birds` : ""}` : "no roost seen"}.`,
    ]),
    ...notSeen.map((site) => ["Watched: ", placeOf(site), `: ${site.state === "unknown" ? "unknown" : "not seen"}.`]),
    ...gone.map((site) => [
      "Gone: ",
      placeOf(site),
      `, last seen on ${longDate(site.lastSeen ?? date)}${site.usualBirds ? `, with about ${birds(site.usualBirds)} birds` : ""}.`,
    ]),
  ];
  const state = hasData ? (isScreened ? "screened" : "unscreened: the detector's guess") : "no data";
  return element(
    "section",
    { class: "card bulletin" },
    element(
      "h2",
      { class: "row" },
      station,
      element("span", { class: isScreened ? "badge" : "badge warn" }, state),
      hasData &&
        element(
          "a",
          { class: "button small push", href: dayLink({ station, date }) },
          isScreened ? "Open the day" : "Screen this day",
        ),
    ),
    note && element("p", { class: "problem small" }, note),
    ...lines.map((line) => element("p", {}, ...line)),
    rows.length > 0 ? table(`Roosts at ${station}`, HEADS, rows) : hasData && element("p", {}, "No roost seen."),
  );
}

/** @param {BulletinRoost} roost */
const newsOf = ({ isWatched, isBack, firstSeen, lastSeen }) =>
  element(
    "span",
    { class: "row" },
    isWatched && element("span", { class: "badge" }, "watched"),
    isBack && element("span", { class: "badge" }, "back"),
    firstSeen && element("span", { class: "badge warn" }, `new since ${dateText(firstSeen)}`),
    firstSeen && (lastSeen ? `last before: ${longDate(lastSeen)}` : "none here before"),
  );
