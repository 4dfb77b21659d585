/** @import { Child } from "../common/dom.js" */
/** @import { Findings, Overlaps, SiteMorning, SiteTotal } from "../common/types.js" */
import { dayLink, findingsLink, get } from "../common/api.js";
import { element, fill, messageOf } from "../common/dom.js";
import { figureOf } from "../common/figure.js";
import { birds, dateText, interval, plural } from "../common/format.js";
import { webMapLink } from "../day/scans/places.js";

/** @param {string[]} heads @param {Child[][]} rows */
function table(heads, rows) {
  const head = element("tr", {}, ...heads.map((text) => element("th", { scope: "col" }, text)));
  const body = rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell))));
  return element(
    "div",
    { class: "scroll", tabindex: 0 },
    element("table", { class: "small" }, element("thead", {}, head), element("tbody", {}, ...body)),
  );
}

/** @param {SiteTotal} site */
const siteLink = (site) => (site.site ? element("a", { href: findingsLink(site, site.site) }, site.site) : "not placed");

/** @param {Findings} findings */
export function sitesCard({ sites, map, timing }) {
  const rows = sites.map((site) => [
    siteLink(site),
    birds(site.estimate),
    interval(site),
    `${site.daysSeen ?? ""}`,
    `${site.seasonsUsed ?? ""}`,
    site.site && (site.confirmed ? "yes" : "no"),
  ]);
  return element(
    "section",
    { class: "card sites" },
    element("h2", {}, "Where the roosts are"),
    sites[0].note && element("p", { class: "problem small" }, sites[0].note),
    figureOf(map, (site) => findingsLink(timing.total, site)),
    table(["Site", "Bird-days", "Interval", "Days seen", "Seasons used", "Confirmed"], rows),
  );
}

/** A site's mornings in every season, each of which opens. @param {string} name @param {SiteTotal | undefined} site @param {SiteMorning[]} mornings */
export function morningsCard(name, site, mornings) {
  const seasons = [...new Set(mornings.map((morning) => morning.season))].toReversed();
  const chip = (/** @type {SiteMorning} */ morning) =>
    element(
      "a",
      { class: morning.confirmed ? "button confirmed" : "button", href: dayLink(morning) },
      `${dateText(morning.date)}: ${birds(morning.birds)}${morning.confirmed ? " ✓" : ""}`,
    );
  return element(
    "section",
    { class: "card mornings", tabindex: -1 },
    element("h2", { class: "row" }, name, site && mapLink(site)),
    element(
      "p",
      { class: "quiet small" },
      `${plural(mornings.length, "morning")} with a roost here. A person has confirmed those with ✓; the rest are the detector's guess.`,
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
        .map(({ kept, repeat }) => [siteLink(kept), birds(kept.estimate), siteLink(repeat), birds(repeat.estimate)]);
      fill(
        body,
        element("p", {}, summary),
        rows.length > 0 && table(["Site", "Bird-days", "Seen again as", "Counted twice"], rows),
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
