/** @import { Caller, Figure, Overview, Total, UnsubmittedDraft, WaitingDraw } from "../common/types.js" */
import { caller, dayLink, get, send, surveyLink, surveyPath } from "../common/api.js";
import { element, fill, isForControl, kbd } from "../common/dom.js";
import { figureOf } from "../common/figure.js";
import { birds, dateText, interval, percent, plural } from "../common/format.js";
import { preload } from "../day/scans/frames.js";
import { acceptances } from "./acceptances.js";
import { calendar } from "./calendar.js";
import { headline } from "./reasons.js";
import { studyList } from "./studies.js";
import { stateBadge, summaryCard } from "./summary.js";

const EXPORTS = ["totals", "months", "weeks", "sums", "days", "tracks", "draws", "sites", "timing", "trends"];

/**
 * Every station-season, and one of them in full: the one named, or else the one that the queue starts with.
 * @param {HTMLElement} view @param {string | undefined} station @param {string | undefined} season
 * @param {() => void} reload @param {AbortSignal} signal
 */
export async function showHome(view, station, season, reload, signal) {
  /** @type {[Total[], WaitingDraw[], UnsubmittedDraft[], Caller]} */
  const [totals, [next], drafts, me] = await Promise.all([
    get("api/surveys"),
    get("api/queue?limit=1"),
    get("api/drafts"),
    caller(),
  ]);
  const chosen = station && season ? { station, season } : (next ?? totals.at(-1));
  /** @type {Overview | undefined} */
  const shown = chosen && (await get(`${surveyPath(chosen)}/overview`));
  if (signal.aborted) return;

  document.title = "roostcount";
  const scrolled = view.querySelector(".scroll")?.scrollTop;
  const main = shown ? overview(totals, shown, reload, signal) : firstSteps();
  fill(view, header(totals, next, me), draftNotice(drafts), studyList(), main);
  view.querySelector(".scroll")?.scrollTo(0, scrolled ?? scrollToShown(view));
  if (next) {
    preload(next);
    const start = (/** @type {KeyboardEvent} */ event) => {
      if (event.key === "Enter" && !event.repeat && !isForControl(event)) location.hash = dayLink(next);
    };
    addEventListener("keydown", start, { signal });
  }
}

/** How far the table must scroll for the row of the survey that is shown to be in its middle. @param {HTMLElement} view */
function scrollToShown(view) {
  const row = view.querySelector(".surveys tr[aria-current]");
  const table = row?.closest(".scroll");
  if (!row || !table) return 0;
  const belowTop = row.getBoundingClientRect().top - table.getBoundingClientRect().top;
  return belowTop - table.clientHeight / 2;
}

/** @param {Total[]} totals @param {WaitingDraw | undefined} next @param {Caller} me */
function header(totals, next, me) {
  const waiting = totals.reduce((sum, total) => sum + total.waiting.length, 0);
  const signOut = () => send("POST", "sign-out").then(() => location.reload());
  return element(
    "header",
    { class: "bar" },
    element("img", { src: "icon.svg", alt: "", width: 28, height: 28 }),
    element("h1", {}, "roostcount"),
    next && element("a", { class: "button primary", href: dayLink(next) }, "Screen the next day", kbd("Enter")),
    totals.length > 0 && element("span", { class: "quiet" }, next ? `${plural(waiting, "day")} waiting` : "No day is waiting."),
    element("a", { class: "button small", href: "#/new-study" }, "Plan a study"),
    totals.length > 0 &&
      element(
        "nav",
        { class: "row push small", "aria-label": "Downloads" },
        element("span", { class: "quiet" }, "Download CSV:"),
        ...EXPORTS.map((kind) => element("a", { class: "button", href: `api/export/${kind}.csv`, download: true }, kind)),
      ),
    me.isSignedIn && element("span", { class: "row small" }, me.name, element("button", { onclick: signOut }, "Sign out")),
  );
}

/** @param {UnsubmittedDraft[]} drafts */
function draftNotice(drafts) {
  const links = drafts.map((draft) =>
    element(
      "a",
      { class: "button chip", href: dayLink(draft) },
      `${draft.station} ${dateText(draft.date, { dateStyle: "medium" })}${draft.isCorrection ? " (correction)" : ""}`,
    ),
  );
  return (
    drafts.length > 0 && element("aside", { class: "drafts row problem" }, "Not submitted, and so not in any total:", ...links)
  );
}

/** @param {Total[]} totals @param {Overview} shown @param {() => void} reload @param {AbortSignal} signal */
function overview(totals, { survey, history: draws, weeks }, reload, signal) {
  // An acceptance changes the queue, and the survey that is shown unasked with it.
  const changed = () => {
    history.replaceState(null, "", surveyLink(survey.total));
    reload();
  };
  const summary = summaryCard(survey.total, acceptances(survey.total, changed, signal));
  return element(
    "main",
    { class: "home" },
    totals.length > 1 && surveyTable(totals, survey.total),
    element("div", { class: "overview" }, summary, !survey.total.isPartOfStudy && figureCard(draws), figureCard(weeks)),
    calendar(survey),
  );
}

/** @param {Figure} figure */
const figureCard = (figure) => element("section", { class: "card" }, element("h3", {}, figure.title), figureOf(figure));

// Laying out a whole network's seasons takes longer than fetching them, so rows are added as the table is scrolled.
const ROWS_AT_ONCE = 100;

let filterText = "";
let rowsWanted = ROWS_AT_ONCE;

/** @param {Total[]} totals @param {Total} shown */
function surveyTable(totals, shown) {
  const row = (/** @type {Total} */ total) =>
    element(
      "tr",
      { "aria-current": total.station === shown.station && total.season === shown.season && "true" },
      element("td", {}, element("a", { href: surveyLink(total) }, `${total.station} ${total.season}`)),
      ...[
        birds(total.estimate),
        interval(total),
        `${total.daysLacking}`,
        `${total.daysStale}`,
        `${total.daysScreened} of ${total.daysProcessed}`,
        `${total.waiting.length}`,
      ].map((cell) => element("td", {}, cell)),
      element("td", { title: total.reasons.map(headline).join("\n") }, stateBadge(total)),
    );
  const body = element("tbody");
  let matching = totals;
  const addRows = () => body.append(...matching.slice(body.children.length, rowsWanted).map(row));
  const filter = (/** @type {string} */ text) => {
    filterText = text;
    matching = totals.filter((total) => `${total.station} ${total.season}`.toUpperCase().includes(text.trim().toUpperCase()));
    body.replaceChildren();
    addRows();
  };
  filter(filterText);
  const search = element("input", {
    type: "search",
    class: "push",
    value: filterText,
    "aria-label": "Filter",
    placeholder: "Station or year",
  });
  search.addEventListener("input", () => filter(search.value));
  const heads = [
    "Station and season",
    "Estimate",
    `${percent(shown.confidence)} interval`,
    "Days lacking",
    "Days stale",
    "Days screened",
    "Waiting",
    "State",
  ];
  const head = element("thead", {}, element("tr", {}, ...heads.map((text) => element("th", { scope: "col" }, text))));
  const scroll = element("div", { class: "scroll" }, element("table", {}, head, body));
  scroll.addEventListener("scroll", () => {
    if (scroll.scrollTop + 3 * scroll.clientHeight < scroll.scrollHeight) return;
    rowsWanted = body.children.length + ROWS_AT_ONCE;
    addRows();
  });
  return element(
    "section",
    { class: "card surveys" },
    element("div", { class: "row" }, element("h2", {}, "Seasonal totals"), totals.length > 6 && search),
    scroll,
  );
}

function firstSteps() {
  /** @param {string} text @param {string} command */
  const step = (text, command) => [element("p", {}, text), element("pre", {}, command)];
  return element(
    "main",
    { class: "empty" },
    element("h2", {}, "No mornings have been counted yet"),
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
