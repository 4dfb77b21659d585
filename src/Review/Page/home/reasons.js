import { element } from "../common/dom.js";

/** What a reason says before it names dates and commands. @param {string} reason */
export const headline = (reason) => (reason.includes("`") ? reason.split(/[:.] |`/)[0] : reason);

/** @param {string} reason */
export const firstSentence = (reason) =>
  `${headline(reason)
    .split(/\.(?: |$)/)[0]
    .trim()}.`;

/** Whether it names unknown or stale days, as in "2 days failed to download: 2025-08-01, …". @param {string} reason */
export const namesDays = (reason) => /^\d+ days? [^:]+: \d{4}-/.test(reason);

/** One that has a command may name a season's every date, so it is folded under its headline. @param {string} reason */
function item(reason) {
  const head = headline(reason);
  if (head === reason) return element("li", {}, reason);
  const parts = reason
    .slice(head.length)
    .replace(/^[:.] /, "")
    .split("`");
  const rest = parts.map((text, index) => (index % 2 ? element("code", {}, text) : text));
  return element("li", {}, element("details", {}, element("summary", {}, head), element("p", { class: "quiet" }, ...rest)));
}

/** @param {string[]} reasons */
export const reasonList = (reasons) => element("ul", { class: "reasons small" }, ...reasons.map(item));
