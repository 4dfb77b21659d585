/** @import { Day, Outcome, Receipt, Submission } from "../common/types.js" */
/** @import { DraftKeeper } from "./draft.js" */
/** @import { Review } from "./review.js" */
/** @import { Screening } from "./screening.js" */
/** @import { Sender } from "./sender.js" */
import { ApiError, CONFLICT, dayLink, dayPath, get, revisionOf } from "../common/api.js";
import { ask } from "../common/dialog.js";
import { element, toast } from "../common/dom.js";
import { birds, dateText, moment, OUTCOMES } from "../common/format.js";
import { totalText } from "../common/gaps.js";
import { tellOtherTabs } from "./draft.js";
import { confirmed, heldUpBy } from "./questions.js";
import { takeBack } from "./withdrawals.js";

/**
 * Stores the review, after asking for what its outcome needs.
 * @param {{ screening: Screening, keeper: DraftKeeper, sender: Sender, signal: AbortSignal }} page @param {Outcome} wanted
 * @param {Pick<Submission, "scansSeen" | "secondsOpen" | "secondsActive">} effort
 * @returns {Promise<"stored" | "stayed" | "recounted">}
 */
export async function submit({ screening, keeper, sender, signal }, wanted, effort) {
  const { review } = screening;
  const answer = await confirmed(screening, wanted, signal);
  if (!answer) return "stayed";
  const { outcome, reason } = answer;
  for (;;) {
    try {
      /** @type {Receipt} */
      const receipt = await sender.send(review.submission(outcome, reason), effort, keeper.settle());
      // Work on a day that is put off must be there when it is taken up again.
      review.version = receipt.version;
      if (outcome === "later" && review.isChanged) keeper.save(review.submission("screened"));
      else keeper.forget();
      tellOtherTabs(review.day, outcome === "later" ? "put off" : "submitted");
      announce(review.day, outcome, receipt);
      return "stored";
    } catch (error) {
      if (!(error instanceof ApiError && error.status === CONFLICT)) throw error;
      /** @type {Day} */
      const now = await get(dayPath(review.day));
      if (revisionOf(now) !== revisionOf(review.day)) {
        const content = [element("p", {}, `${error.message} Your labels will follow their rings.`)];
        await ask("This day has new tracks", content, { "": "Open it again" }, signal);
        return signal.aborted ? "stayed" : "recounted";
      }
      // Our own earlier try may have been stored, though its answer never came.
      if (sender.hasSent(latestOf(now))) review.version = now.version;
      else if (!(await resolveConflict(review, now, signal))) return "stayed";
    }
  }
}

/** @param {Day} day */
const latestOf = (day) => day.reviews.toSorted((one, other) => one.id - other.id).at(-1);

/** Shows what the other reviewer found. @param {Review} review @param {Day} now @param {AbortSignal} signal @returns {Promise<boolean>} Whether to replace it. */
async function resolveConflict(review, now, signal) {
  const theirs = latestOf(now);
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
  const facts = [
    added > 0 && `Roosts added in theirs: ${added}.`,
    ...[theirs.reason, theirs.notes].map((text) => text && `“${text}”`),
    ...differences,
  ].filter((fact) => typeof fact === "string");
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

/** @param {Day} day @param {Outcome} outcome @param {Receipt} receipt */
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
