/** @import { Bounded, Outcome } from "./types.js" */

const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 2 });

export const DAY_MS = 86_400_000;

/** @type {Record<Outcome, string>} */
export const OUTCOMES = { screened: "screened", "no-roosts": "no roosts", "cannot-judge": "cannot be judged", later: "put off" };

/** @param {number | null | undefined} count */
export const birds = (count) => (count === null || count === undefined ? "–" : whole.format(count));

/** As in "330K". @param {number | null} count */
export const fewDigits = (count) => (count === null ? "–" : compact.format(count));

/** @param {Bounded} total */
export const interval = (total) => (total.lower === null ? "no interval yet" : `${birds(total.lower)} to ${birds(total.upper)}`);

/** @param {number} share */
export const percent = (share) => `${+(100 * share).toFixed(1)}%`;

/** @param {number} count @param {string} noun */
export const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A station's local date, whatever the browser's time zone. @param {string | number} date @param {Intl.DateTimeFormatOptions} parts */
export const dateText = (date, parts = { day: "numeric", month: "short" }) =>
  new Date(date).toLocaleDateString("en-US", { ...parts, timeZone: "UTC" });

/** @param {string} time */
export const moment = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
