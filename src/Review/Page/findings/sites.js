/** @import { Findings, Overlaps, SiteMorning, SiteTotal } from "../common/types.js" */

import { dayLink, findingsLink, get, siteLink } from "../common/api.js";
import { element, fill, messageOf } from "../common/dom.js";
import { figureOf } from "../common/figure.js";
import { birds, dateText, interval, plural } from "../common/format.js";
import { table } from "../common/table.js";
import { verbatim } from "../common/wording.js";
import { webMapLink } from "../day/scans/places.js";

/** @param {SiteTotal} site @param {string} [station] Those to show it among. */
const linkOnMap = (site, station = site.station) =>
  site.site
    ? element("a", { href: findingsLink({ station, season: site.season }, site.site) }, verbatim(site.name ?? site.site))
    : `not placed, ${site.station}`;

/** @param {Findings} findings @param {string} station One, or several with commas. */
export function sitesCard({ sites, map }, station) {
  // A site's note begins with that of its season, which the row of the unplaced birds has alone.
  const ofSeason = (/** @type {SiteTotal} */ site) =>
    sites.find((other) => other.station === site.station && !other.site)?.note ?? "";
  const own = (/** @type {SiteTotal} */ site) => (site.site ? site.note?.slice(ofSeason(site).length).trim() : site.note);
  const notes = sites.flatMap((site) => (own(site) ? [`${station.includes(",") ? `${site.station}: ` : ""}${own(site)}`] : []));
  const largestFirst = sites.toSorted((one, other) => +!one.site - +!other.site || (other.estimate ?? 0) - (one.estimate ?? 0));
  const rows = largestFirst.map((site) => [
    linkOnMap(site, station),
    birds(site.estimate),
    interval(site),
    `${site.daysSeen ?? ""}`,
    `${site.seasonsUsed ?? ""}`,
    site.site && (site.confirmed || site.confirmedOnGround ? "yes" : "no"),
  ]);
  return element(
    "section",
    { class: "card sites" },
    element("h2", {}, "Where the roosts are"),
    ...notes.map((note) => element("p", { class: "problem small" }, note)),
    figureOf(map, (site) => findingsLink({ station, season: sites[0].season }, site)),
    table("Sites", ["Site", "Bird-days", "Interval", "Days seen", "Seasons used", "Confirmed"], rows),
  );
}

/** A site's mornings in every season, each of which opens. @param {string} name @param {SiteTotal | undefined} site @param {SiteMorning[]} mornings */
export function morningsCard(name, site, mornings) {
  const seasons = [...new Set(mornings.map((morning) => morning.season))].toReversed();
  const hasSeveral = mornings.some((morning) => morning.station !== mornings[0].station);
  const chip = (/** @type {SiteMorning} */ morning) =>
    element(
      "a",
      { class: morning.confirmed ? "button confirmed" : "button", href: dayLink(morning) },
      `${dateText(morning.date)}${hasSeveral ? `, ${morning.station}` : ""}: ${birds(morning.birds)}${morning.confirmed ? " ✓" : ""}`,
    );
  return element(
    "section",
    { class: "card mornings", tabindex: -1 },
    element(
      "h2",
      { class: "row" },
      verbatim(site?.name ?? name),
      element("a", { class: "button small", href: siteLink(name) }, "Its page"),
      site && mapLink(site),
    ),
    element(
      "p",
      { class: "quiet small" },
      `${plural(new Set(mornings.map((morning) => morning.date)).size, "morning")} with a roost here. A person has confirmed those with ✓; the rest are the detector's guess.`,
    ),
    ...seasons.map((season) =>
      element(
        "p",
        { class: "row small" },
        element("strong", {}, season),
        ...mornings.filter((morning) => morning.season === season).map(chip),
      ),
    ),
  );
}

/** It reads every station's tracks, so it waits to be asked. @param {string} season */
export function overlapsCard(season) {
  const body = element("div", { role: "status" });
  const show = async () => {
    fill(body, "Comparing the stations' sites…");
    try {
      /** @type {Overlaps} */
      const { sites, summary } = await get(`api/overlaps?${new URLSearchParams({ season })}`);
      const rows = sites
        .toSorted((one, other) => (other.repeat.estimate ?? 0) - (one.repeat.estimate ?? 0))
        .map(({ kept, repeat }) => [linkOnMap(kept), birds(kept.estimate), linkOnMap(repeat), birds(repeat.estimate)]);
      fill(
        body,
        element("p", {}, summary),
        rows.length > 0 && table("Sites seen twice", ["Site", "Bird-days", "Seen again as", "Counted twice"], rows),
      );
    } catch (error) {
      fill(body, messageOf(error));
    }
  };
  fill(body, element("button", { onclick: show }, `Compare all stations in ${season}`));
  return element("section", { class: "card overlaps" }, element("h2", {}, "Roosts seen by two radars"), body);
}

/** @param {SiteTotal} site */
function mapLink({ latitude, longitude }) {
  if (latitude === null || longitude === null) return null;
  const href = webMapLink({ latitude, longitude });
  return element("a", { class: "small push", href, target: "_blank", rel: "noreferrer" }, "On a map ↗");
}
