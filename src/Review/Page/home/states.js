/** @import { Total } from "../common/types.js" */
import { DAY_MS } from "../common/format.js";
import { openDays } from "../common/gaps.js";

/** Where a season stands, the most pressing first. Each has a sign, so that colour is never the only one. */
export const STATES = {
  waiting: { sign: "●", text: "waiting to be screened" },
  gaps: { sign: "?", text: "unknown or stale days" },
  unfinished: { sign: "!", text: "unfinished" },
  study: { sign: "○", text: "with its study" },
  running: { sign: "…", text: "running" },
  final: { sign: "✓", text: "final" },
};

/** @param {Total} total @returns {keyof STATES} */
export function stateOf(total) {
  if (!total.provisional) return "final";
  if (total.waiting.length > 0) return "waiting";
  if (openDays(total) > 0) return "gaps";
  if (Date.now() < Date.parse(total.lastDate) + DAY_MS) return "running";
  return total.isPartOfStudy ? "study" : "unfinished";
}

/** From 0, for the most pressing. @param {Total} total */
export const rankOf = (total) => Object.keys(STATES).indexOf(stateOf(total));

/** Whether someone has something to do for it, besides screening the days of its study. @param {Total} total */
export const needsAttention = (total) =>
  openDays(total) > 0 || total.waiting.some((draw) => !draw.study) || stateOf(total) === "unfinished";

/** Whether each word begins one that describes the season, or is part of its station. @param {Total} total @param {string} filter */
export function matches(total, filter) {
  const facts = [
    total.season,
    STATES[stateOf(total)].text,
    total.provisional ? "provisional" : "",
    total.study ?? "",
    needsAttention(total) ? "attention" : "",
  ];
  const known = wordsOf(facts.join(" "));
  return wordsOf(filter).every(
    (word) => total.station.toLowerCase().includes(word) || known.some((fact) => fact.startsWith(word)),
  );
}

/** @param {string} text */
const wordsOf = (text) =>
  text
    .toLowerCase()
    .split(/[\s,-]+/)
    .filter(Boolean);
