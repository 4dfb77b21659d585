/** @import { Caller, DayKey, Figure, Overview, Total, UnsubmittedDraft, WaitingDraw } from "../common/types.js" */
import { caller, dayLink, get, send, surveyLink, surveyPath } from "../common/api.js";
import { element, fill, isForControl, kbd, messageOf, toast } from "../common/dom.js";
import { figureOf, figureQuery } from "../common/figure.js";
import { plural } from "../common/format.js";
import { downloadMenu } from "../common/menu.js";
import { preload } from "../day/scans/frames.js";
import { acceptances } from "./acceptances.js";
import { attentionCard, pressing } from "./attention.js";
import { calendar } from "./calendar.js";
import { seasonsCard } from "./seasons.js";
import { studyList } from "./studies.js";
import { summaryCard } from "./summary.js";

// On a tablet two figures stand side by side, each as narrow as on a phone.
const TABLET_PIXELS = 1000;
const EXPORTS = [
  "totals",
  "months",
  "weeks",
  "sums",
  "days",
  "tracks",
  "draws",
  "sites",
  "roosts",
  "timing",
  "trends",
  "detector",
  "sensitivity",
];

/**
 * What needs attention, every station-season, and one of them in full: the one named, or else the most pressing.
 * @param {HTMLElement} view @param {string | undefined} station @param {string | undefined} season
 * @param {() => void} reload @param {AbortSignal} signal
 */
export async function showHome(view, station, season, reload, signal) {
  /** @type {[Total[], WaitingDraw[], UnsubmittedDraft[], Caller, DayKey[]]} */
  const [totals, [next], drafts, me, blind] = await Promise.all([
    get("api/surveys"),
    get("api/queue?limit=1"),
    get("api/drafts"),
    caller(),
    get("api/blind-days"),
  ]);
  const seasons = pressing(totals, next);
  const chosen = station && season ? { station, season } : (next ?? seasons[0] ?? totals.at(-1));
  /** @type {Overview | undefined} */
  const shown = chosen && (await get(`${surveyPath(chosen)}/overview${figureQuery(TABLET_PIXELS)}`));
  if (signal.aborted) return;

  document.title = "roostcount";
  const { scrollLeft, scrollTop } = view.querySelector(".surveys .scroll") ?? {};
  const lab = shown
    ? [attentionCard(seasons, drafts), studyList(), totals.length > 1 && seasonsCard(totals, shown.survey.total)]
    : [];
  fill(
    view,
    header(totals, next, me, blind.length),
    shown ? element("main", { class: "home" }, ...lab, ...overview(shown, reload, signal)) : firstSteps(),
  );
  view
    .querySelector(".surveys .scroll")
    ?.scrollTo(scrollTop === undefined ? placeOfShown(view) : { left: scrollLeft, top: scrollTop });
  if (station) view.querySelector(".summary")?.scrollIntoView({ block: "nearest" });
  else scrollTo(0, 0);
  if (next) {
    preload(next);
    const start = (/** @type {KeyboardEvent} */ event) => {
      if (event.key === "Enter" && !event.repeat && !isForControl(event)) location.hash = dayLink(next);
    };
    addEventListener("keydown", start, { signal });
  }
}

/** How far the table must scroll for the season that is shown to be in its middle. @param {HTMLElement} view */
function placeOfShown(view) {
  const shown = view.querySelector(".surveys [aria-current]")?.getBoundingClientRect();
  const table = view.querySelector(".surveys .scroll")?.getBoundingClientRect();
  return shown && table ? { left: shown.left - table.left - table.width / 2, top: shown.top - table.top - table.height / 2 } : {};
}

/** @param {Total[]} totals @param {WaitingDraw | undefined} next @param {Caller} me @param {number} blindDays Those that wait. */
function header(totals, next, me, blindDays) {
  const waiting = totals.reduce((sum, total) => sum + total.waiting.length, 0);
  const provisional = totals.filter((total) => total.provisional).length;
  const queue = next ? `${plural(waiting, "day")} waiting.` : "No day is waiting.";
  const state = provisional > 0 && totals.length > 1 ? ` Provisional: ${provisional} of ${totals.length} seasons.` : "";
  const signOut = () =>
    send("POST", "sign-out").then(
      () => location.reload(),
      (error) => toast(`Not signed out. ${messageOf(error)}`),
    );
  return element(
    "header",
    { class: "bar" },
    element("img", { src: "icon.svg", alt: "", width: 28, height: 28 }),
    element("h1", {}, "roostcount"),
    next && element("a", { class: "button primary", href: dayLink(next) }, "Screen the next day", kbd("Enter")),
    totals.length > 0 && element("span", { class: "quiet" }, queue, state),
    element(
      "nav",
      { class: "row small push", "aria-label": "Views" },
      totals.length > 0 && element("a", { class: "button", href: "#/bulletin" }, "Bulletin"),
      element("a", { class: "button", href: "#/sites" }, "Sites"),
      totals.length > 0 &&
        element("a", { class: "button", href: "#/agreement" }, "Agreement", blindDays > 0 && ` (${blindDays} to screen blind)`),
      element("a", { class: "button", href: "#/new-study" }, "Plan a study"),
    ),
    totals.length > 0 && downloadMenu(EXPORTS.map((kind) => `${kind}.csv`)),
    me.isSignedIn && element("span", { class: "row small" }, me.name, element("button", { onclick: signOut }, "Sign out")),
  );
}

/** @param {Overview} shown @param {() => void} reload @param {AbortSignal} signal */
function overview({ survey, history: draws, weeks, withScreeners }, reload, signal) {
  const { total } = survey;
  // An acceptance changes the queue, and the survey that is shown unasked with it.
  const changed = () => {
    history.replaceState(null, "", surveyLink(total));
    reload();
  };
  // A season that came fully screened never has a draw.
  const hasDraws = !total.isPartOfStudy && (survey.history.length > 0 || total.daysScreened < total.daysProcessed);
  const summary = summaryCard(total, withScreeners, acceptances(total, changed, signal));
  return [element("div", { class: "overview" }, summary, hasDraws && figureCard(draws), figureCard(weeks)), calendar(survey)];
}

/** @param {Figure} figure */
const figureCard = (figure) => element("section", { class: "card" }, element("h3", {}, figure.title), figureOf(figure));

function firstSteps() {
  /** @param {string} text @param {string} command */
  const step = (text, command) => [element("p", {}, text), element("pre", {}, command)];
  return element(
    "main",
    { class: "empty" },
    element("h2", {}, "No mornings have been counted yet"),
    studyList(),
    ...step(
      "Count a past season on the server, with the same --data folder, and then reload this page:",
      "roostcount run --station KCLE --from 2025-06-01 --to 2025-10-31",
    ),
    ...step(
      "To count every night, name your stations in roostcount.json in the data folder, and restart:",
      '{ "stations": ["KCLE"] }',
    ),
    ...step("To try screening first, on a simulated season:", "roostcount demo --urls http://127.0.0.1:5081"),
  );
}
