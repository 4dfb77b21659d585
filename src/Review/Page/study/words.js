/** @import { Study } from "../common/types.js" */
import { birds, plural } from "../common/format.js";

/** As in "7 stations, 2000 to 2020". @param {Study} study */
export function scopeOf({ stations, years, every }) {
  const span = years.length > 1 ? `${years[0]} to ${years.at(-1)}` : `${years[0]}`;
  return `${plural(stations.length, "station")}, ${span}${every > 1 ? `, one morning in ${every}` : ""}`;
}

/** @param {Study} study */
export const progressOf = ({ daysScreened, days, hasEnded }) =>
  `${birds(daysScreened)} of ${birds(days)} days screened${hasEnded ? ", and ended" : ""}`;
