/** @import { SeasonDay, Subtotal, Survey } from "../common/types.js" */
import { dayLink } from "../common/api.js";
import { element } from "../common/dom.js";
import { birds, DAY_MS, dateText, interval, OUTCOMES } from "../common/format.js";

const LEGEND = {
  waiting: "drawn",
  screened: "screened",
  done: "counted (brighter with more birds)",
  "no-data": "no data",
  failed: "failed",
};

/** The season by month. Any counted day opens. @param {Survey} survey */
export function calendar(survey) {
  const key = Object.entries(LEGEND).flatMap(([kind, text]) => [
    element("span", { class: `date ${kind}`, "aria-hidden": "true" }, "9"),
    text,
  ]);
  return element(
    "section",
    { class: "card" },
    element("div", { class: "row" }, element("h3", {}, "Open any day"), element("p", { class: "row push quiet small" }, ...key)),
    element("div", { class: "months" }, ...survey.months.map((month) => monthGrid(survey, month))),
  );
}

/** @param {Survey} survey @param {Subtotal} month */
function monthGrid({ days, total }, month) {
  const most = Math.max(1, ...days.map((day) => day.detectorBirds));
  const cells = [];
  for (let time = Date.parse(month.firstDate); time <= Date.parse(month.lastDate); time += DAY_MS) {
    const date = new Date(time).toISOString().slice(0, 10);
    const day = days.find((known) => known.date === date);
    const [kind, text] = describe(day);
    const title = `${dateText(date)}: ${text}`;
    const cell =
      day?.status === "done"
        ? element("a", {
            class: `date done ${kind}`,
            href: dayLink({ station: total.station, date }),
            title,
            "aria-label": title,
          })
        : element("span", { class: `date ${kind}`, title });
    cell.append(`${new Date(time).getUTCDate()}`);
    cell.style.setProperty("--share", `${Math.sqrt((day?.detectorBirds ?? 0) / most)}`);
    cell.style.gridColumn = `${((new Date(time).getUTCDay() + 6) % 7) + 1}`;
    cells.push(cell);
  }
  return element(
    "div",
    {},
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
      "div",
      { class: "days" },
      ...[..."MTWTFSS"].map((letter) => element("span", { class: "quiet", "aria-hidden": "true" }, letter)),
      ...cells,
    ),
  );
}

/** @param {SeasonDay | undefined} day @returns {[string, string]} Its class and its description. */
function describe(day) {
  if (!day) return ["", "not processed"];
  if (day.status !== "done") return [day.status, day.status === "failed" ? "the download failed" : "no radar data"];
  if (day.screenedBirds !== null)
    return ["screened", `${OUTCOMES[day.outcome ?? "screened"]}, ${birds(day.screenedBirds)} birds`];
  return [day.draw ? "waiting" : "", `${day.draw ? "drawn; " : ""}the detector says ${birds(day.detectorBirds)} birds`];
}
