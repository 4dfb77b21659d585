/** @import { StudyOutlook, StudyRequest } from "../common/types.js" */
import { post, studyLink, studyPath } from "../common/api.js";
import { element, fill, messageOf } from "../common/dom.js";
import { birds, plural } from "../common/format.js";
import { table } from "../common/table.js";
import { reasonList } from "../home/reasons.js";

const BYTES_IN_GB = 1e9;
const AIMS = { totals: "Each year's total", trend: "The trend", stations: "Every station's totals" };

/** Plans a study, and adds it. @param {HTMLElement} view */
export function showNewStudy(view) {
  document.title = "A new study · roostcount";
  const stations = element("input", { required: true, placeholder: "Such as KCLE, KBUF" });
  const years = element("input", { required: true, placeholder: "Such as 2000-2020" });
  const aim = element("select", {}, ...Object.entries(AIMS).map(([value, text]) => element("option", { value }, text)));
  const every = element("input", { type: "number", min: 1, value: 1, required: true });
  const season = element("input", { placeholder: "If a year has several" });
  const name = element("input", { required: true, maxlength: 40, placeholder: "Such as lakes" });
  const days = element("input", { type: "number", min: 1, required: true });
  const outlook = element("div", { class: "outlook", "aria-live": "polite" });
  const refusal = element("p", { class: "problem", role: "alert" });

  /** @returns {StudyRequest} */
  const request = () => ({
    stations: [stations.value],
    years: years.value,
    for: /** @type {keyof typeof AIMS} */ (aim.value),
    every: every.valueAsNumber,
    season: season.value.trim() || null,
    days: days.value ? days.valueAsNumber : null,
  });
  const plan = async () => {
    fill(outlook, element("p", { class: "quiet" }, "Planning…"));
    try {
      fill(outlook, ...describe(await post("api/study-plans", request())));
    } catch (error) {
      fill(outlook, element("p", { class: "problem", role: "alert" }, messageOf(error)));
    }
  };
  const add = async () => {
    if (!scope.reportValidity()) return;
    try {
      await post(studyPath(name.value.trim()), request());
      location.hash = studyLink(name.value.trim());
    } catch (error) {
      fill(refusal, messageOf(error));
    }
  };
  const scope = form(
    "1. Plan it",
    {
      Stations: stations,
      Years: years,
      "What to make most precise": aim,
      "Count one morning in": every,
      "The season's name": season,
    },
    "Plan",
    plan,
  );
  const budget = form("2. Add it", { Name: name, "Days to screen in all": days }, "Add the study", add);
  scope.append(outlook);
  budget.append(refusal, element("p", { class: "quiet small" }, "Its seasons then draw no days of their own."));
  fill(
    view,
    element(
      "header",
      { class: "bar" },
      element("a", { class: "button", href: "#/" }, "Totals"),
      element("h1", {}, "A new study"),
    ),
    element(
      "main",
      { class: "home new-study" },
      element("p", {}, "A study answers one question about many stations and years, from one budget of screened days."),
      scope,
      budget,
    ),
  );
}

/** @param {string} title @param {Record<string, HTMLElement>} fields @param {string} action @param {() => Promise<void>} act */
function form(title, fields, action, act) {
  const button = element("button", { class: "primary" }, action);
  const onsubmit = async (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    button.disabled = true;
    await act();
    button.disabled = false;
  };
  const labels = Object.entries(fields).map(([text, field]) => element("label", {}, text, field));
  return element(
    "form",
    { class: "card", onsubmit },
    element("h2", {}, title),
    element("div", { class: "fields" }, ...labels),
    element("p", {}, button),
  );
}

/** @param {StudyOutlook} outlook */
function describe({ seasons, mornings, morningsToCount, leastBytes, mostBytes, budgets, notes }) {
  const download =
    morningsToCount === 0
      ? "All are counted."
      : `${birds(morningsToCount)} are still to be counted: ${gigabytes(leastBytes)} to ${gigabytes(mostBytes)} GB to download.`;
  const rows = budgets.map((budget) => [
    birds(budget.days),
    budget.hours.toFixed(1),
    `±${Math.round(100 * budget.precision)}%`,
    budget.smallestTrend === null ? "–" : `${budget.smallestTrend.toFixed(1)}% a year`,
  ]);
  return [
    element("p", {}, `${plural(seasons, "station-season")}, with ${birds(mornings)} mornings. ${download}`),
    table("Budgets", ["Days", "Hours", "A year's total", "Smallest trend seen"], rows),
    reasonList(notes),
  ];
}

/** @param {number} bytes */
const gigabytes = (bytes) => (bytes / BYTES_IN_GB).toLocaleString("en-US", { maximumSignificantDigits: 2 });
