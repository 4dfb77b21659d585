// Taking a review back, and letting an earlier one count again.

/** @import { Day, DayKey, Review as Stored, Submission, Total } from "../common/types.js" */
/** @import { Review } from "./review.js" */
import { dayLink, dayPath, get, local, post, send } from "../common/api.js";
import { ask, element, messageOf, toast } from "../common/dom.js";
import { birds, dateText, moment, OUTCOMES } from "../common/format.js";
import { totalText } from "../common/gaps.js";

const SUBMITTED = "submitted";
const REVIEWS_KEPT = 20;

/** @typedef {{ id: number, path: string, work: Submission }} Submitted */

/** @returns {Submitted[]} */
const submitted = () => local.get(SUBMITTED) ?? [];

/** "No roosts" and "cannot be judged" store no labels, so they are kept here in case it was a slip. @param {number} id @param {Review} review */
export function keepForTakingBack(id, review) {
  const kept = { id, path: dayPath(review.day), work: review.submission("screened") };
  if (review.isChanged) local.set(SUBMITTED, [...submitted(), kept].slice(-REVIEWS_KEPT));
}

/** Opens the day as it was just before that review, with the work as a draft. @param {DayKey} day @param {number} id */
export function takeBack(day, id) {
  const path = dayPath(day);
  return change(day, "The review is taken back.", async () => {
    const total = await (await send("DELETE", `${path}/reviews/${id}`)).json();
    const work = submitted().find((one) => one.id === id && one.path === path)?.work;
    /** @type {Day} */
    const { version } = await get(path);
    const isOnSameTracks = work?.version.split(".")[0] === version.split(".")[0];
    if (work) await send("PUT", `${path}/draft`, isOnSameTracks ? { ...work, version } : work);
    return total;
  });
}

/** @param {Stored} one */
export const reviewText = (one) =>
  `${one.reviewer}, ${moment(one.at)}: ${OUTCOMES[one.outcome]}${one.reason ? ` (${one.reason})` : ""}${one.birds ? `, ${birds(one.birds)} birds` : ""}.`;

/** @param {Day} day @param {Stored} one */
export function takeBackButton(day, one) {
  const effect = day.reviews.length > 1 ? "The review before it will count." : "The day will be unscreened again.";
  return button("Take back", one, `${effect} This one stays in the day's history, and can be restored.`, () =>
    takeBack(day, one.id),
  );
}

/** @param {Day} day @param {Stored} one */
export const restoreButton = (day, one) =>
  button("Restore", one, "It will count again, as the latest review. The others stay in the day's history.", () =>
    change(day, "The review is restored.", () =>
      post(`${dayPath(day)}/reviews/${one.id}/restorations`, { version: day.version }),
    ),
  );

/** @param {string} verb @param {Stored} one @param {string} effect @param {() => unknown} act */
function button(verb, one, effect, act) {
  const content = [element("p", {}, reviewText(one)), element("p", {}, effect)];
  const onclick = async () => (await ask(`${verb} this review?`, content, { yes: verb, "": "Cancel" })) && act();
  return !one.isImported && element("button", { onclick }, `${verb}…`);
}

/** @param {DayKey} day @param {string} done @param {() => Promise<Total>} act */
async function change(day, done, act) {
  try {
    toast(`${day.station} ${dateText(day.date)}: ${done} Season: ${totalText(await act())}.`);
    if (location.hash === dayLink(day)) dispatchEvent(new HashChangeEvent("hashchange"));
    else location.hash = dayLink(day);
  } catch (error) {
    toast(messageOf(error));
  }
}
