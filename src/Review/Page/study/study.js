/** @import { Figure, Study, StudyView, WaitingDraw } from "../common/types.js" */
import { dayLink, get, studyPath } from "../common/api.js";
import { busy, element, fill } from "../common/dom.js";
import { figureOf, figureQuery } from "../common/figure.js";
import { birds, interval, moment, percent, plural } from "../common/format.js";
import { downloadMenu } from "../common/menu.js";
import { table } from "../common/table.js";
import { reasonList } from "../home/reasons.js";
import { stateBadge } from "../home/summary.js";
import { changeButtons } from "./changes.js";
import { progressOf, scopeOf } from "./words.js";

const EXPORTS = ["study.csv", "trends.csv", "timing.csv", "curve.csv", "totals.csv", "draws.csv"];

/** A study's answer, its years, and what it waits for. @param {HTMLElement} view @param {string} name @param {() => void} reload @param {AbortSignal} signal */
export async function showStudy(view, name, reload, signal) {
  fill(view, busy("Adding up the study…"));
  /** @type {StudyView} */
  const study = await get(`${studyPath(name)}${figureQuery()}`);
  if (signal.aborted) return;
  const { status, figures } = study;
  document.title = `${status.name} · roostcount`;
  const next = element("span");
  const warnings = element("div", { class: "problem small" });
  const left = [answerCard(study, warnings, changeButtons(status, reload, signal)), yearsCard(study), passageCard(study)];
  fill(
    view,
    header(status, next),
    element(
      "main",
      { class: "findings study" },
      element("div", { class: "column" }, ...left),
      element("div", { class: "column" }, ...figures.map(figureCard), changesCard(status)),
    ),
  );

  // These take longer than the answer, and only add to it.
  get(`${studyPath(name)}/warnings`).then(
    (/** @type {string[]} */ lines) => fill(warnings, lines.length > 0 && reasonList(lines)),
    () => fill(warnings, "It could not be checked whether the years were counted alike."),
  );
  if (status.daysWaiting > 0) showNext(next, status).catch(() => {});
}

/** @param {HTMLElement} holder @param {Study} status */
async function showNext(holder, status) {
  /** @type {WaitingDraw[]} */
  const [draw] = await get(`api/queue?${new URLSearchParams({ study: status.name, limit: "1" })}`);
  fill(holder, draw && element("a", { class: "button primary", href: dayLink(draw) }, "Screen its next day"));
}

/** @param {Study} status @param {HTMLElement} next */
function header(status, next) {
  const query = new URLSearchParams({ study: status.name });
  return element(
    "header",
    { class: "bar" },
    element("a", { class: "button", href: "#/" }, "‹ Totals"),
    element("h1", {}, `Study ${status.name}`),
    stateBadge(status),
    next,
    element("a", { class: "button small push", href: `api/report.html?${query}`, download: true }, "Download the report"),
    downloadMenu(EXPORTS, () => ({ study: status.name })),
  );
}

/** @param {StudyView} study @param {HTMLElement} warnings @param {HTMLElement} buttons */
function answerCard({ status, answer }, warnings, buttons) {
  return element(
    "section",
    { class: "card" },
    element("h2", {}, "The answer"),
    ...answer.map((sentence) => element("p", { class: "answer" }, sentence)),
    element("p", { class: "quiet small" }, `${scopeOf(status)}. ${progressOf(status)}.`),
    status.reasons.length + status.remarks.length > 0 && reasonList([...status.reasons, ...status.remarks]),
    warnings,
    buttons,
  );
}

/** @param {StudyView} study */
function yearsCard({ status, years, confidence }) {
  const rows = years.map((year) => [
    year.season,
    stateBadge(year),
    birds(year.estimate),
    year.estimate === null ? "–" : interval(year),
    birds(year.index),
    `${year.stations}`,
    birds(year.daysScreened),
  ]);
  const notes = [...new Set(years.flatMap((year) => year.note ?? []))].map((note) => {
    const seasons = years.filter((year) => year.note === note).map((year) => year.season);
    return seasons.length === years.length ? note : `${seasons.join(", ")}: ${note}`;
  });
  return element(
    "section",
    { class: "card" },
    element("h2", {}, "Years"),
    status.stations.length > 1 &&
      element(
        "p",
        { class: "problem small" },
        "A roost that two radars see counts at both. The report and study.csv also give each year with such roosts counted once.",
      ),
    element(
      "p",
      { class: "quiet small" },
      "Bird-days are those of the stations that have the year. The index also fills in missing station-years and days, so that years compare. ",
      "Screened days include those from before the study. A season that has a sample of its own keeps that total in its findings, which can differ from these.",
    ),
    table("Years", ["Season", "State", "Bird-days", `${percent(confidence)} interval`, "Index", "Stations", "Screened"], rows),
    notes.length > 0 && reasonList(notes),
  );
}

/** @param {StudyView} study */
function passageCard({ passages }) {
  const rows = passages.flatMap(({ share, inWords }) => (inWords ? [[percent(share), inWords]] : []));
  return (
    rows.length > 0 &&
    element(
      "section",
      { class: "card passages" },
      element("h2", {}, "Timing"),
      element("p", { class: "quiet small" }, "How the dates have moved by which a share of each year's bird-days had passed."),
      table("Timing", ["Share", "Trend of its date"], rows),
    )
  );
}

/** @param {Figure} figure */
const figureCard = (figure) => element("section", { class: "card" }, element("h2", {}, figure.title), figureOf(figure));

/** @param {Study} status */
function changesCard({ changes, stations }) {
  const lines = changes.map(({ at, by, what, reason }) =>
    element("li", {}, `${moment(at)}, ${by}: ${what}${reason ? ` Reason: “${reason}”` : ""}`),
  );
  return element(
    "section",
    { class: "card small" },
    element("h2", {}, "What was done"),
    element("p", { class: "quiet" }, `${plural(stations.length, "station")}: ${stations.join(", ")}`),
    element("ul", { class: "reasons" }, ...lines),
  );
}
