/** @import { Total, UnsubmittedDraft, WaitingDraw } from "../common/types.js" */
import { dayLink, surveyLink } from "../common/api.js";
import { element } from "../common/dom.js";
import { dateText, plural } from "../common/format.js";
import { firstSentence } from "./reasons.js";
import { needsAttention, rankOf } from "./states.js";

const MOST_LINES = 5;
const MOST_REASONS = 2;

/** The seasons that someone has something to do for. That of the queue's next day is first. @param {Total[]} totals @param {WaitingDraw | undefined} next */
export function pressing(totals, next) {
  const rank = (/** @type {Total} */ total) =>
    total.station === next?.station && total.season === next.season ? -1 : rankOf(total);
  return totals.filter(needsAttention).sort((one, other) => rank(one) - rank(other));
}

/** What is to be done, and why. @param {Total[]} seasons Those that are pressing. @param {UnsubmittedDraft[]} drafts */
export function attentionCard(seasons, drafts) {
  const rest = seasons.slice(MOST_LINES);
  const more = element("details", {}, element("summary", {}, `and ${plural(rest.length, "more season")}`));
  more.addEventListener("toggle", () => more.append(...rest.map(line)), { once: true });
  return element(
    "section",
    { class: "card attention" },
    element("h2", {}, seasons.length + drafts.length > 0 ? "Needs attention" : "No season needs attention"),
    draftLine(drafts),
    ...seasons.slice(0, MOST_LINES).map(line),
    rest.length > 0 && more,
  );
}

/** @param {Total} total */
function line(total) {
  const reasons = total.reasons.map(firstSentence);
  const draw = total.waiting.find((one) => !one.study && !one.postponed) ?? total.waiting.find((one) => !one.study);
  return element(
    "p",
    { class: "line" },
    element("a", { class: "button", href: surveyLink(total) }, `${total.station} ${total.season}`),
    element("span", { class: "small" }, reasons.slice(0, MOST_REASONS).join(" "), reasons.length > MOST_REASONS && " …"),
    draw && element("a", { class: "button chip small", href: dayLink(draw) }, `Screen ${dateText(draw.date)}`),
  );
}

/** @param {UnsubmittedDraft[]} drafts */
function draftLine(drafts) {
  const links = drafts.map((draft) =>
    element(
      "a",
      { class: "button chip", href: dayLink(draft) },
      `${draft.station} ${dateText(draft.date, { dateStyle: "medium" })}${draft.isCorrection ? " (correction)" : ""}`,
    ),
  );
  return drafts.length > 0 && element("p", { class: "drafts row problem" }, "Not submitted, and so not in any total:", ...links);
}
