/** @import { Agreement, DayKey } from "../common/types.js" */
import { dayLink, get } from "../common/api.js";
import { element, fill } from "../common/dom.js";
import { birds, dateText, percent, plural } from "../common/format.js";
import { downloadMenu } from "../common/menu.js";
import { table } from "../common/table.js";
import { verbatim } from "../common/wording.js";
import { blindQueue, withdrawTakeBack } from "./blind-day.js";

const MOST_DAYS = 100;

/** How far the screeners agree, and the days on which they differ most. @param {HTMLElement} view @param {AbortSignal} signal */
export async function showAgreement(view, signal) {
  /** @type {[Agreement, DayKey[]]} */
  const [agreement, queue] = await Promise.all([get("api/agreement"), blindQueue()]);
  if (signal.aborted) return;
  withdrawTakeBack();
  document.title = "Agreement · roostcount";
  fill(
    view,
    element(
      "header",
      { class: "bar" },
      element("a", { class: "button", href: "#/" }, "‹ Totals"),
      element("h1", {}, "Agreement"),
      queue.length > 0 && element("a", { class: "button primary", href: dayLink(queue[0]) }, "Screen a day blind"),
      element("span", { class: "quiet push" }, `Waiting for you: ${plural(queue.length, "day")}.`),
      downloadMenu(["agreement.csv", "reviews.csv"]),
    ),
    element("main", { class: "roosts" }, figuresCard(agreement), agreement.days.length > 0 && daysCard(agreement)),
  );
}

/** @param {Agreement} agreement */
function figuresCard({ rows, summary, confidence }) {
  const figures = rows.map(({ meaning, reviewer, estimate, lower, upper }) => [
    element("span", {}, reviewer && verbatim(`${reviewer}: `), meaning),
    estimate === null ? "–" : percent(estimate),
    lower === null || upper === null ? "–" : `${percent(lower)} to ${percent(upper)}`,
  ]);
  const hasFigures = rows.some((row) => row.estimate !== null);
  const notes = [...new Set(rows.map((row) => row.note))].map((note) => note && element("p", { class: "quiet small" }, note));
  return element(
    "section",
    { class: "card agreement" },
    element("h2", {}, "How far do the screeners agree?"),
    element("p", {}, summary.join(" ")),
    ...(hasFigures ? [table("Agreement", ["Measure", "Estimate", `${percent(confidence)} interval`], figures), ...notes] : []),
  );
}

/** @param {Agreement} agreement */
function daysCard({ days }) {
  const gap = (/** @type {Agreement["days"][number]} */ day) => Math.abs(day.firstBirds - (day.secondBirds ?? 0));
  const rows = days
    .toSorted((one, other) => +one.isSettled - +other.isSettled || gap(other) - gap(one))
    .slice(0, MOST_DAYS)
    .map((day) => [
      element("a", { href: `#/compare/${day.id}` }, `${day.station} ${dateText(day.date, { dateStyle: "medium" })}`),
      verbatim(day.firstBy),
      birds(day.firstBirds),
      verbatim(day.secondBy),
      day.secondBirds === null ? "cannot be judged" : birds(day.secondBirds),
      day.isSettled ? "yes" : "no",
    ]);
  const rest = days.length > MOST_DAYS && ` The other ${days.length - MOST_DAYS} are in reviews.csv.`;
  return element(
    "section",
    { class: "card" },
    element("h2", {}, "Days screened twice"),
    element(
      "p",
      { class: "quiet small" },
      "The largest differences come first. The first review counts until you settle a day.",
      rest,
    ),
    table("Days screened twice", ["Day", "First", "Birds", "Blind", "Birds", "Settled"], rows),
  );
}
