/** @import { SiteChange, SiteList, SiteListing } from "../common/types.js" */
import { get, siteLink } from "../common/api.js";
import { element, fill } from "../common/dom.js";
import { birds, plural } from "../common/format.js";
import { downloadMenu } from "../common/menu.js";
import { table } from "../common/table.js";
import { verbatim } from "../common/wording.js";
import { changesCard, listButtons, unwatchButton } from "./changes.js";

const MOST_ROWS = 300;
const HEADS = ["Site", "Stations", "Seasons", "Days seen", "Confirmed", "Last seen", "Most birds", "Species"];

/** Every site, the circles that are watched, and what people have changed. @param {HTMLElement} view @param {AbortSignal} signal */
export async function showSites(view, signal) {
  /** @type {[SiteList, SiteChange[]]} */
  const [{ sites, circles }, changes] = await Promise.all([get("api/site-list"), get("api/site-changes")]);
  if (signal.aborted) return;
  document.title = "Sites · roostcount";
  const watched = circles.map(({ name, radiusKm, latitude, longitude }) =>
    element(
      "p",
      { class: "row small" },
      `Watched: ${radiusKm} km around “${name}”, at ${latitude}, ${longitude}.`,
      unwatchButton(name, signal),
    ),
  );
  fill(
    view,
    element(
      "header",
      { class: "bar" },
      element("a", { class: "button", href: "#/" }, "‹ Totals"),
      element("h1", {}, "Sites"),
      element("span", { class: "row small push" }, ...listButtons(signal)),
      downloadMenu(["roosts.csv", "sites.csv", "sites.geojson"]),
    ),
    element(
      "main",
      { class: "roosts" },
      element("section", { class: "card" }, ...watched, ...listOf(sites)),
      changesCard(changes, signal),
    ),
  );
}

/** @param {SiteListing[]} sites */
function listOf(sites) {
  if (sites.length === 0)
    return [element("p", {}, "There is no site yet. One is found where roosts start on several days, or you can add your own.")];
  const body = element("div");
  const filter = element("input", { type: "search", placeholder: "A name, an id or a station" });
  const draw = () => {
    const words = filter.value.toLowerCase().split(/\s+/);
    const wanted = sites.filter(({ site, stations }) =>
      words.every((word) => [site.id, site.name, site.species, ...stations].join(" ").toLowerCase().includes(word)),
    );
    const more =
      wanted.length > MOST_ROWS && `The first ${MOST_ROWS} of ${plural(wanted.length, "site")}. Filter to see the others.`;
    fill(
      body,
      element("p", { class: "quiet small", role: "status" }, more || `${plural(wanted.length, "site")}.`),
      wanted.length > 0 && table("Sites", HEADS, wanted.slice(0, MOST_ROWS).map(rowOf)),
    );
  };
  filter.addEventListener("input", draw);
  draw();
  return [element("label", { class: "row small" }, "Filter", filter), body];
}

/** @param {SiteListing} listing */
const rowOf = ({ site, stations, seasonsUsed, daysSeen, daysConfirmed, lastSeen, largestBirds }) => [
  element(
    "span",
    { class: "row" },
    element("a", { href: siteLink(site.id) }, verbatim(site.name ?? site.id)),
    site.isWatched && element("span", { class: "badge" }, "watched"),
    site.isConfirmedOnGround && element("span", { class: "badge" }, "on the ground"),
  ),
  stations.join(", ") || "none counted",
  `${seasonsUsed}`,
  `${daysSeen}`,
  `${daysConfirmed}`,
  lastSeen ?? "–",
  birds(largestBirds),
  verbatim(site.species),
];
