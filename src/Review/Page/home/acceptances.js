/** @import { Acceptance, Survey, Total } from "../common/types.js" */

import { ApiError, CONFLICT, get, post, send, surveyPath } from "../common/api.js";
import { ask, reasonInput } from "../common/dialog.js";
import { element, messageOf, toast } from "../common/dom.js";
import { moment, plural } from "../common/format.js";
import { openDays, totalText } from "../common/gaps.js";
import { verbatim } from "../common/wording.js";
import { namesDays, reasonList } from "./reasons.js";

/**
 * Who has accepted unknown and stale days, and the way to accept the rest.
 * @param {Total} total @param {() => void} changed @param {AbortSignal} signal
 */
export function acceptances(total, changed, signal) {
  const open = openDays(total);
  /** @param {string} text @param {() => Promise<boolean>} act */
  const button = (text, act) => {
    const onclick = async () => {
      const isChanged = await act().catch((error) => {
        toast(messageOf(error));
        return true;
      });
      if (isChanged && !signal.aborted) changed();
    };
    return element("button", { onclick }, text);
  };
  return [
    open > 0 &&
      element(
        "p",
        { class: "small" },
        button(`Accept ${plural(open, "day")}…`, () => accept(total, signal)),
      ),
    ...total.acceptances.map((one) =>
      element(
        "div",
        { class: "acceptance small" },
        element("p", {}, element("span", { class: "quiet" }, `${signed(one)}: `), element("q", {}, verbatim(one.reason))),
        button("Withdraw…", () => withdraw(total, one, signal)),
      ),
    ),
  ];
}

/** @param {Acceptance} one */
const signed = (one) => `${plural(one.days, "day")} accepted by ${one.by}, ${moment(one.at)}`;

/**
 * A refusal asks again, with the reason as it was typed and the days as they are now.
 * @param {Total} shown @param {AbortSignal} signal @returns {Promise<boolean>} Whether the card is out of date.
 */
async function accept(shown, signal) {
  const input = reasonInput("Such as: the radar was down for repairs");
  let [total, problem] = [shown, ""];
  while (openDays(total) > 0) {
    const days = openDays(total);
    const content = [
      problem && element("p", { class: "problem", role: "alert" }, `Not accepted. ${problem}`),
      reasonList(total.reasons.filter(namesDays)),
      ...meaning(total).map((text) => element("p", {}, text)),
      element("label", {}, "Why is that acceptable?", input),
    ];
    const title = `Accept ${plural(days, "day")} of ${total.station} ${total.season}`;
    if (!(await ask(title, content, { yes: "Accept", "": "Cancel" }, signal))) return total !== shown;
    try {
      const now = await post(`${surveyPath(total)}/acceptances`, { reason: input.value, version: total.gapsVersion });
      toast(`${plural(days, "day")} accepted. Season: ${totalText(now)}.`);
      return true;
    } catch (error) {
      problem = messageOf(error);
      if (error instanceof ApiError && error.status === CONFLICT)
        total = /** @type {Survey} */ (await get(surveyPath(total))).total;
    }
  }
  toast("No day is left to accept.");
  return true;
}

/** @param {Total} total */
const meaning = ({ daysLacking, daysStale }) =>
  [
    "These days will no longer keep the total from being final. Nothing is mended or filled in.",
    daysLacking > 0 &&
      "Unknown days stay out of the total, which holds none of their birds and goes on saying how many it lacks.",
    daysStale > 0 && "Stale days keep their old count, and stale reviews leave the queue.",
    "Your name and reason are kept with the total. You can withdraw this later.",
  ].filter((text) => typeof text === "string");

/** @param {Total} total @param {Acceptance} one @param {AbortSignal} signal @returns {Promise<boolean>} Whether it was done. */
async function withdraw(total, one, signal) {
  const content = [
    element("p", {}, `${signed(one)}: `, element("q", {}, verbatim(one.reason))),
    element(
      "p",
      {},
      "The total is then provisional until those days are mended or accepted again. Stale reviews go back to the queue.",
    ),
  ];
  if (!(await ask("Withdraw this acceptance", content, { yes: "Withdraw", "": "Cancel" }, signal))) return false;
  await send("DELETE", `${surveyPath(total)}/acceptances/${one.id}`);
  toast("The acceptance is withdrawn.");
  return true;
}
