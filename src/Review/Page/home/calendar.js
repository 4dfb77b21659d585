/** @import { SeasonDay, Subtotal, Survey, Total } from "../common/types.js" */
import { dayLink } from "../common/api.js";
import { element } from "../common/dom.js";
import { birds, DAY_MS, dateText, interval, OUTCOMES } from "../common/format.js";
import { GAPS, lacks } from "../common/gaps.js";

/** @typedef {{ date: string, day?: SeasonDay, look: string, text: string }} Cell The look is its classes. */

const USUAL = { waiting: "waits to be screened", screened: "screened", done: "counted (a stronger colour for more birds)" };

/** The season by month. Any processed day opens. @param {Survey} survey */
export function calendar(survey) {
  const cells = cellsOf(survey);
  const most = Math.max(1, ...survey.days.map((day) => day.detectorBirds));
  const months = survey.months.map((month) =>
    monthGrid(
      month,
      cells
        .filter(({ date }) => date >= month.firstDate && date <= month.lastDate)
        .map((cell) => square(cell, survey.total, most)),
    ),
  );
  return element(
    "section",
    { class: "card" },
    element("div", { class: "row" }, element("h3", {}, "Open any day"), legend(cells)),
    element("div", { class: "months" }, ...months),
  );
}

/** The usual looks, and those of the gaps that this season has. @param {Cell[]} cells */
function legend(cells) {
  const gaps = Object.entries(GAPS).flatMap(([gap, text]) => {
    const classes = cells.map((cell) => cell.look.split(" ")).find((names) => names.includes(gap));
    const state = classes?.includes("stale") ? "stale" : "unknown";
    return classes ? [[`${state === "stale" ? "done " : ""}${state} ${gap}`, `${state}: ${text}`]] : [];
  });
  const keys = [...Object.entries(USUAL), ...gaps].map(([look, text]) =>
    element("span", { class: "row" }, element("span", { class: `date ${look}`, "aria-hidden": "true" }, "9"), text),
  );
  return element("p", { class: "key row push quiet small" }, ...keys);
}

/** @param {Survey} survey @returns {Cell[]} */
function cellsOf({ days, total, skipped }) {
  // Only the server knows which mornings are past. Of the dates without a day, they are the first.
  let overdue = total.daysLacking - days.filter((day) => day.state === "unknown" && !skipped.includes(day.date)).length;
  const cells = [];
  for (let time = Date.parse(total.firstDate); time <= Date.parse(total.lastDate); time += DAY_MS) {
    const date = new Date(time).toISOString().slice(0, 10);
    const day = days.find((known) => known.date === date);
    if (day) cells.push({ date, day, ...describe(day, total) });
    else if (skipped.includes(date)) cells.push({ date, look: "", text: "not among the study's mornings" });
    else if (overdue-- > 0) cells.push({ date, look: "unknown not-processed", text: `unknown: ${GAPS["not-processed"]}` });
    else cells.push({ date, look: "", text: "still to come" });
  }
  return cells;
}

/** @param {SeasonDay} day @param {Total} total */
function describe(day, total) {
  const gap = day.gap && `${day.state}: ${GAPS[day.gap]}`;
  if (day.state === "unknown") return { look: `unknown ${day.gap}`, text: `${gap}` };
  const isWaiting = total.waiting.some((draw) => draw.date === day.date);
  const kind = isWaiting ? "waiting" : day.screenedBirds !== null && "screened";
  return {
    look: ["done", kind, gap && `stale ${day.gap}`].filter(Boolean).join(" "),
    text: [gap, isWaiting && USUAL.waiting, countOf(day)].filter(Boolean).join("; "),
  };
}

/** @param {SeasonDay} day */
function countOf({ outcome, screenedBirds, detectorBirds }) {
  if (screenedBirds === null) return `the detector says ${birds(detectorBirds)} birds`;
  return outcome === "cannot-judge" ? OUTCOMES[outcome] : `${OUTCOMES[outcome ?? "screened"]}, ${birds(screenedBirds)} birds`;
}

/** @param {Cell} cell @param {Total} total @param {number} most */
function square({ date, day, look, text }, { station }, most) {
  const title = `${dateText(date)}: ${text}`;
  const attributes = { class: `date ${look}`, title, "aria-label": title };
  const node = day
    ? element("a", { ...attributes, href: dayLink({ station, date }) })
    : element("span", { ...attributes, role: "img" });
  node.append(`${new Date(date).getUTCDate()}`);
  node.style.setProperty("--share", `${Math.sqrt((day?.detectorBirds ?? 0) / most)}`);
  node.style.gridColumn = `${((new Date(date).getUTCDay() + 6) % 7) + 1}`;
  return node;
}

/** @param {Subtotal} month @param {HTMLElement[]} squares */
function monthGrid(month, squares) {
  const hasGaps = month.daysLacking + month.daysStale > 0;
  return element(
    "div",
    { class: "month" },
    element(
      "p",
      { class: "row" },
      dateText(month.firstDate, { month: "long" }),
      month.estimate !== null && element("strong", { class: "push" }, birds(month.estimate)),
    ),
    element(
      "p",
      { class: "row quiet small" },
      month.firstDate.slice(0, 4),
      month.lower !== null && element("span", { class: "push" }, interval(month)),
    ),
    element(
      "p",
      { class: `lacks small ${hasGaps ? "problem" : "quiet"}` },
      month.estimate !== null && month.daysScreened === 0 && "no day screened; ",
      (hasGaps || month.estimate !== null) && lacks(month),
    ),
    element(
      "div",
      { class: "days" },
      ...[..."MTWTFSS"].map((letter) => element("span", { class: "quiet", "aria-hidden": "true" }, letter)),
      ...squares,
    ),
  );
}
