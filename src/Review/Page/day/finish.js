/** @import { Day, Outcome, Submission, Total } from "../common/types.js" */
/** @import { DraftKeeper } from "./draft.js" */
/** @import { Review } from "./review.js" */
import { ApiError, dayLink, dayPath, get, post } from "../common/api.js";
import { ask, element, toast } from "../common/dom.js";
import { birds, dateText, moment, OUTCOMES } from "../common/format.js";
import { totalText } from "../common/gaps.js";
import { confirmed, heldUpBy } from "./questions.js";
import { keepForTakingBack, takeBack } from "./withdrawals.js";

/**
 * Stores the review, after asking for what its outcome needs.
 * @param {Review} review @param {DraftKeeper} keeper @param {Outcome} wanted
 * @param {Pick<Submission, "scansSeen" | "secondsOpen" | "secondsActive">} effort @param {AbortSignal} signal
 * @returns {Promise<"stored" | "stayed" | "recounted">}
 */
export async function submit(review, keeper, wanted, effort, signal) {
  const answer = await confirmed(review, wanted, signal);
  if (!answer) return "stayed";
  const { outcome, reason } = answer;
  for (;;) {
    try {
      await keeper.settle();
      /** @type {{ review: number, birds: number | null, version: string, total: Total }} */
      const receipt = await post(`${dayPath(review.day)}/reviews`, { ...review.submission(outcome, reason), ...effort });
      // Work on a day that is put off must be there when it is taken up again.
      review.version = receipt.version;
      if (outcome === "later" && review.isChanged) keeper.save(review.submission("screened"));
      else keeper.forget();
      keepForTakingBack(receipt.review, review);
      announce(review.day, outcome, receipt);
      return "stored";
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 409)) throw error;
      /** @type {Day} */
      const now = await get(dayPath(review.day));
      if (now.version.split(".")[0] !== review.day.version.split(".")[0]) {
        await ask(
          "This day has new tracks",
          [element("p", {}, `${error.message} Roosts that you added, and your note, are kept.`)],
          { "": "Open it again" },
          signal,
        );
        return signal.aborted ? "stayed" : "recounted";
      }
      if (!(await resolveConflict(review, now, signal))) return "stayed";
    }
  }
}

/** Shows what the other reviewer found. @param {Review} review @param {Day} now @param {AbortSignal} signal @returns {Promise<boolean>} Whether to replace it. */
async function resolveConflict(review, now, signal) {
  const theirs = now.reviews.at(-1);
  if (!theirs) {
    // It has been taken back again.
    review.version = now.version;
    return true;
  }
  const differences = review.work.tracks.flatMap((mine) => {
    const label = now.tracks.find((track) => track.number === mine.number)?.label;
    return mine.number !== null && label !== mine.label ? [`Track ${mine.id}: theirs is ${label}, yours ${mine.label}.`] : [];
  });
  const added = now.tracks.filter((track) => track.number === null).length;
  const facts = [added > 0 && `Roosts added in theirs: ${added}.`, theirs.reason, theirs.notes, ...differences].filter(
    (fact) => typeof fact === "string",
  );
  const count = theirs.outcome === "cannot-judge" || theirs.birds === null ? "" : `, ${birds(theirs.birds)} birds`;
  const content = [
    element("p", {}, `${moment(theirs.at)}: ${OUTCOMES[theirs.outcome]}${count}. Yours has ${birds(review.birds)}.`),
    element("ul", {}, ...facts.map((fact) => element("li", {}, fact))),
    element(
      "p",
      { class: "quiet small" },
      "Every review is kept, and the latest counts. After you look at theirs, Undo brings yours back.",
    ),
  ];
  const answer = await ask(
    `${theirs.reviewer} has reviewed this day`,
    content,
    {
      theirs: "Look at theirs",
      mine: "Replace it with mine",
      "": "Cancel",
    },
    signal,
  );
  if (answer === "theirs") review.adopt(now);
  if (answer === "mine") review.version = now.version;
  return answer === "mine";
}

/** @param {Day} day @param {Outcome} outcome @param {{ review: number, birds: number | null, total: Total }} receipt */
function announce(day, outcome, { review, birds: count, total }) {
  const result = outcome === "screened" ? `${birds(count)} birds` : OUTCOMES[outcome];
  const moved = day.study ? `It counts towards the study ${day.study}.` : `Season: ${totalText(total)}.`;
  const effect = outcome === "later" ? heldUpBy(day) : moved;
  toast(
    `${day.station} ${dateText(day.date)}: ${result}. `,
    effect,
    element("a", { href: dayLink(day) }, "Reopen"),
    element("button", { onclick: () => takeBack(day, review) }, "Take back"),
  );
}
