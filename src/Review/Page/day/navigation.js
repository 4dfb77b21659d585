/** @import { Day, Survey, WaitingDraw } from "../common/types.js" */
import { dayLink, get, surveyPath } from "../common/api.js";
import { messageOf, toast } from "../common/dom.js";

const LOOK_AHEAD = 50;

/** The day that the queue gives after this one. @param {Day} day @returns {Promise<WaitingDraw | undefined>} */
export async function nextWaiting(day) {
  /** @type {WaitingDraw[]} */
  const queue = await get(`api/queue?limit=${LOOK_AHEAD}`).catch(() => []);
  const others = queue.filter((draw) => !draw.postponed && dayLink(draw) !== dayLink(day));
  return others.find((draw) => day.study && draw.study === day.study) ?? others[0];
}

/** Opens the season's nearest day on that side. @param {Day} day @param {number} by @param {boolean} amongWaiting @param {AbortSignal} signal */
export async function stepDay(day, by, amongWaiting, signal) {
  try {
    /** @type {Survey} */
    const { days, total } = await get(surveyPath(day));
    const dates = (amongWaiting ? total.waiting : days.filter((one) => one.status === "done")).map((one) => one.date).sort();
    const date = by > 0 ? dates.find((other) => other > day.date) : dates.findLast((other) => other < day.date);
    if (signal.aborted) return;
    if (date) location.hash = dayLink({ station: day.station, date });
    else toast(`The season has no ${by > 0 ? "later" : "earlier"} day${amongWaiting ? " that waits" : ""}.`);
  } catch (error) {
    toast(messageOf(error));
  }
}
