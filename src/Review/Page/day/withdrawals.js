// Taking a review back, and letting an earlier one count again.

/** @import { Day, DayKey, Review as Stored, Total } from "../common/types.js" */
import { caller, dayLink, dayPath, isUnanswered, post, send } from "../common/api.js";
import { ask } from "../common/dialog.js";
import { element, messageOf, reopenView, toast } from "../common/dom.js";
import { birds, dateText, moment, OUTCOMES } from "../common/format.js";
import { totalText } from "../common/gaps.js";
import { keeperOf, tellOtherTabs } from "./draft.js";

/** Opens the day as it was just before that review, with the work as a draft. @param {DayKey} day @param {number} id */
export const takeBack = (day, id) =>
  change(day, "taken back", async () => (await send("DELETE", `${dayPath(day)}/reviews/${id}?reopen=true`)).json());

/** @param {Stored} one */
export function reviewText(one) {
  const result = `${OUTCOMES[one.outcome]}${one.reason ? ` (“${one.reason}”)` : ""}${one.birds ? `, ${birds(one.birds)} birds` : ""}`;
  const restored = one.restoredAt ? ` Restored by ${one.restoredBy}, ${moment(one.restoredAt)}.` : "";
  return `${one.reviewer}, ${moment(one.at)}: ${result}.${restored}`;
}

/** @param {Day} day @param {Stored} one */
export function takeBackButton(day, one) {
  const effect = day.reviews.length > 1 ? "The review before it will count." : "The day will be unscreened again.";
  return button("Take back", one, `${effect} This one stays in the day's history, and can be restored.`, () =>
    takeBack(day, one.id),
  );
}

/** @param {Day} day @param {Stored} one */
export function restoreButton(day, one) {
  const effect =
    "It will count again, as the latest review. The others stay in the day's history. Any draft of yours on this day goes.";
  const restore = async () => {
    const keeper = keeperOf(day, (await caller()).name);
    await keeper.settle();
    const total = await post(`${dayPath(day)}/reviews/${one.id}/restorations`, { version: day.version });
    keeper.forget();
    return total;
  };
  return button("Restore", one, effect, () => change(day, "restored", restore));
}

/** @param {string} verb @param {Stored} one @param {string} effect @param {() => unknown} act */
function button(verb, one, effect, act) {
  const content = [element("p", {}, reviewText(one)), element("p", {}, effect)];
  const onclick = async () => (await ask(`${verb} this review?`, content, { yes: verb, "": "Cancel" })) && act();
  return !one.isImported && element("button", { onclick }, `${verb}…`);
}

/** @param {DayKey} day @param {string} done @param {() => Promise<Total>} act */
async function change(day, done, act) {
  try {
    toast(`${day.station} ${dateText(day.date)}: The review is ${done}. Season: ${totalText(await act())}.`);
    tellOtherTabs(day, done);
    if (location.hash === dayLink(day)) reopenView();
    else location.hash = dayLink(day);
  } catch (error) {
    toast(messageOf(error), isUnanswered(error) && ` Reload the day to see whether the review was ${done}.`);
  }
}
