/** @import { Total } from "../common/types.js" */
import { surveyLink } from "../common/api.js";
import { element, fill } from "../common/dom.js";
import { birds, fewDigits, interval, percent, plural } from "../common/format.js";
import { totalText } from "../common/gaps.js";
import { headline } from "./reasons.js";
import { matches, rankOf, STATES, stateOf } from "./states.js";
import { stateBadge } from "./summary.js";

// Laying out a whole network's seasons takes longer than fetching them, so rows are added as the table is scrolled.
const SEASONS_AT_ONCE = 300;
const ROWS_AT_ONCE = 100;

/** Each way to sort, as a number that is lowest for what comes first. Ties keep the order of stations and years. */
const ORDERS = {
  "by station": () => 0,
  "most pressing first": (/** @type {Total[]} */ seasons) => Math.min(...seasons.map(rankOf)),
  "most birds first": (/** @type {Total[]} */ seasons) => -Math.max(...seasons.map((total) => total.estimate ?? 0)),
};

/** What the user chose outlives a visit to one season. */
const chosen = { filter: "", order: "by station", layout: "grid", rows: 0 };

/** Every station-season, as a grid of stations by years or as a list. @param {Total[]} totals @param {Total} shown */
export function seasonsCard(totals, shown) {
  const scroll = element("div", { class: "scroll", role: "region", "aria-label": "Seasons", tabindex: 0 });
  const count = element("span", { class: "quiet small", role: "status" });
  const draw = () => {
    const matching = totals.filter((total) => matches(total, chosen.filter));
    fill(count, matching.length < totals.length ? `${matching.length} of ${totals.length}` : plural(totals.length, "season"));
    const none = `No season matches “${chosen.filter.trim()}”. Try a station, a year, “provisional”, “waiting” or “final”.`;
    const layOut = chosen.layout === "grid" ? grid : list;
    fill(scroll, matching.length > 0 ? layOut(matching, shown, scroll) : element("p", { class: "problem" }, none));
  };
  /** @param {"filter" | "order" | "layout"} name */
  const choose =
    (name) =>
    (/** @type {{ target: HTMLInputElement }} */ { target }) => {
      Object.assign(chosen, { [name]: target.value, rows: 0 });
      draw();
    };
  /** @param {"order" | "layout"} name @param {string} label @param {string[]} options */
  const select = (name, label, options) =>
    element(
      "select",
      { "aria-label": label, onchange: choose(name) },
      ...options.map((text) => element("option", { selected: text === chosen[name] }, text)),
    );
  const filter = element("input", {
    type: "search",
    class: "push",
    value: chosen.filter,
    "aria-label": "Filter",
    placeholder: "Station, year or state",
    oninput: choose("filter"),
  });
  draw();
  return element(
    "section",
    { class: "card surveys" },
    element(
      "div",
      { class: "row" },
      element("h2", {}, "Seasonal totals"),
      count,
      filter,
      select("order", "Sort", Object.keys(ORDERS)),
      select("layout", "Show as", ["grid", "list"]),
    ),
    scroll,
    legend(totals),
  );
}

/** @param {Total[][]} groups */
function sorted(groups) {
  const keyOf = ORDERS[/** @type {keyof ORDERS} */ (chosen.order)];
  return groups
    .map((group) => ({ group, key: keyOf(group) }))
    .sort((one, other) => one.key - other.key)
    .map(({ group }) => group);
}

/** @param {Total} total @param {Total} shown */
const currentIf = (total, shown) => total.station === shown.station && total.season === shown.season && "true";

/** @param {Total[]} totals @param {Total} shown @param {HTMLElement} scroll */
function grid(totals, shown, scroll) {
  const seasons = [
    ...new Set(totals.toSorted((one, other) => one.firstDate.localeCompare(other.firstDate)).map((total) => total.season)),
  ];
  const row = (/** @type {Total[]} */ ofStation) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, ofStation[0].station),
      ...seasons
        .map((season) => ofStation.find((total) => total.season === season))
        .map((total) => element("td", {}, total && cell(total, shown))),
    );
  const stations = sorted([...Map.groupBy(totals, (total) => total.station).values()]);
  return growingTable(
    "grid",
    ["Station", ...seasons],
    stations,
    row,
    Math.min(ROWS_AT_ONCE, Math.ceil(SEASONS_AT_ONCE / seasons.length)),
    scroll,
  );
}

/** @param {Total} total @param {Total} shown */
function cell(total, shown) {
  const state = stateOf(total);
  const title = `${total.station} ${total.season}: ${STATES[state].text}. ${totalText(total)}`;
  const text = `${STATES[state].sign} ${fewDigits(total.estimate)}${total.daysLacking > 0 ? "*" : ""}`;
  const attributes = { class: `state ${state}`, href: surveyLink(total), title, "aria-current": currentIf(total, shown) };
  return element("a", { ...attributes, "aria-label": `${text}, ${title}` }, text);
}

/** @param {Total[]} totals @param {Total} shown @param {HTMLElement} scroll */
function list(totals, shown, scroll) {
  const row = (/** @type {Total[]} */ [total]) =>
    element(
      "tr",
      { "aria-current": currentIf(total, shown) },
      element("th", { scope: "row" }, element("a", { href: surveyLink(total) }, `${total.station} ${total.season}`)),
      element("td", { title: total.reasons.map(headline).join("\n") }, stateBadge(total)),
      ...[
        birds(total.estimate),
        interval(total),
        `${total.daysLacking}`,
        `${total.daysStale}`,
        `${total.daysScreened} of ${total.daysProcessed}`,
        `${total.waiting.length}`,
      ].map((text) => element("td", {}, text)),
    );
  const heads = [
    "Season",
    "State",
    "Estimate",
    `${percent(shown.confidence)} interval`,
    "Days lacking",
    "Days stale",
    "Days screened",
    "Waiting",
  ];
  return growingTable("list", heads, sorted(totals.map((total) => [total])), row, ROWS_AT_ONCE, scroll);
}

/**
 * @param {string} style @param {string[]} heads @param {Total[][]} groups @param {(group: Total[]) => HTMLElement} row
 * @param {number} rowsAtOnce @param {HTMLElement} scroll
 */
function growingTable(style, heads, groups, row, rowsAtOnce, scroll) {
  const body = element("tbody");
  const growTo = (/** @type {number} */ rows) => {
    chosen.rows = Math.max(chosen.rows, rows);
    body.append(...groups.slice(body.children.length, chosen.rows).map(row));
  };
  growTo(rowsAtOnce);
  scroll.onscroll = () => {
    if (scroll.scrollTop + 3 * scroll.clientHeight >= scroll.scrollHeight) growTo(body.children.length + rowsAtOnce);
  };
  const head = element("tr", {}, ...heads.map((text) => element("th", { scope: "col" }, text)));
  return element("table", { class: style }, element("thead", {}, head), body);
}

/** Only the states that some season has. @param {Total[]} totals */
function legend(totals) {
  const counts = Map.groupBy(totals, (total) => `${stateOf(total)}`);
  const keys = Object.entries(STATES).flatMap(([state, { sign, text }]) =>
    counts.has(state)
      ? [
          element(
            "span",
            {},
            element("span", { class: `state ${state}`, "aria-hidden": "true" }, sign),
            ` ${text}: ${counts.get(state)?.length}`,
          ),
        ]
      : [],
  );
  const lacking = totals.some((total) => total.daysLacking > 0) && element("span", {}, "* lacks some days");
  return element(
    "p",
    { class: "states row quiet small" },
    ...keys,
    lacking,
    element("span", {}, "Figures are bird-days. Only ✓ is final."),
  );
}
