// What is asked before a review is stored, so that no slip of the hand changes a total.

/** @import { Child } from "../common/dom.js" */
/** @import { Day, Outcome } from "../common/types.js" */
/** @import { Review } from "./review.js" */
/** @import { Screening } from "./screening.js" */
import { ask, reasonInput } from "../common/dialog.js";
import { element } from "../common/dom.js";
import { birds, dateText, plural } from "../common/format.js";
import { shortText } from "./doubts.js";
import { isRoost } from "./review.js";
import { countedTwice, countedTwiceText } from "./tracks/rings.js";

/** @typedef {{ outcome: Outcome, reason: string | null }} Answer */

/** @param {Day} day */
export const canBePutOff = (day) => day.screenedBirds === null || day.gap === "old-review";

/**
 * @param {Screening} screening @param {Outcome} outcome @param {AbortSignal} signal
 * @returns {Promise<Answer | null>} What to store; null if the reviewer thought better of it.
 */
export async function confirmed({ review, scans }, outcome, signal) {
  const { day } = review;
  const plain = { outcome, reason: null };
  const put = questionOn(day, signal);
  const unseen = shortText(day, scans);
  if (outcome === "no-roosts") {
    const choices = { ...(unseen ? { "": "Not yet" } : {}), yes: "Submit zero birds" };
    return (await put("no roosts?", choices, unseen, whatZeroOverrules(review))) ? plain : null;
  }
  if (outcome === "later")
    return (await put("put it off?", { yes: "Put it off" }, "Your work on it is kept.", heldUpBy(day))) ? plain : null;
  if (outcome === "cannot-judge") {
    const input = reasonInput("Such as: rain over the whole frame");
    const effect = day.isBlind
      ? "No total moves, and the day is left out of the agreement."
      : "Its birds will be unknown. The total will lack this day, and be provisional until someone accepts that.";
    const answer = await put("this day cannot be judged", { yes: "Submit" }, effect, element("label", {}, "Why?", input));
    return answer ? { outcome, reason: input.value } : null;
  }
  return confirmedCount(review, unseen, put);
}

/** @param {Day} day @param {AbortSignal} signal @returns {(title: string, choices: Record<string, string>, ...lines: Child[]) => Promise<string>} */
const questionOn =
  (day, signal) =>
  (title, choices, ...lines) =>
    ask(
      `${dateText(day.date)}: ${title}`,
      lines.map((line) => (line && typeof line === "string" ? element("p", {}, line) : line)),
      { ...choices, "": choices[""] ?? "Cancel" },
      signal,
    );

/**
 * Most days need no question. Where there is a doubt, Enter goes back, so that two of them store nothing.
 * @param {Review} review @param {string} unseen @param {ReturnType<typeof questionOn>} put @returns {Promise<Answer | null>}
 */
async function confirmedCount(review, unseen, put) {
  const { day } = review;
  const standing = day.reviews.findLast((one) => one.outcome !== "later");
  /** @type {Answer} */
  const screened = { outcome: "screened", reason: null };
  const isOnlyNoted = day.screenedBirds !== null && !day.gap && !review.hasChangedTracks;
  const twice = isOnlyNoted ? [] : countedTwice(review.work.tracks).map(countedTwiceText);
  const doubts = [unseen, ...twice].filter(Boolean);
  if (standing?.outcome === "cannot-judge" && day.gap !== "old-review") {
    const choices = { keep: "Keep it so, with my note", count: `Count it after all, with ${birds(review.birds)} birds` };
    const answer = await put("it stands as “cannot be judged”", choices, `The reason given: “${standing.reason}”`, ...doubts);
    return answer === "keep" ? { outcome: "cannot-judge", reason: standing.reason } : answer ? screened : null;
  }
  if (changesCountUnasked(review)) {
    const effect = `Its count of ${birds(day.screenedBirds)} birds does not come from these tracks, which give ${birds(review.birds)}.`;
    return (await put("replace its count?", { "": "Leave it", yes: "Replace it" }, effect, ...doubts)) ? screened : null;
  }
  const choices = { "": "Not yet", yes: "Submit it as it is" };
  if (doubts.length > 0 && !(await put(unseen ? "submit without its scans?" : "counted twice?", choices, ...doubts))) return null;
  return standing?.outcome === "no-roosts" && isOnlyNoted ? { outcome: "no-roosts", reason: null } : screened;
}

/** As on a day whose count was imported without labels. @param {Review} review */
const changesCountUnasked = ({ day, birds: count, hasChangedTracks }) =>
  day.screenedBirds !== null && !day.gap && !hasChangedTracks && !(Math.abs((count ?? Number.NaN) - day.screenedBirds) < 0.5);

/** @param {Review} review */
function whatZeroOverrules({ work, birds: count }) {
  const roosts = work.tracks.filter(isRoost);
  const drawn = roosts.filter((track) => track.number === null).length;
  if (roosts.length === 0) return "No track is marked as a roost.";
  return `${plural(roosts.length, "roost")}${drawn ? `, ${drawn} drawn by hand,` : ""} with ${birds(count)} birds will be marked non-roost. Circles and notes are kept.`;
}

/** What putting a day off holds up, if anything. @param {Day} day */
export function heldUpBy(day) {
  if (day.gap === "old-review")
    return "It goes to the end of the queue. Until it is screened, the total keeps its old count and is provisional.";
  return day.draw !== null && `Its ${day.study ? "study" : "season"} gets no new draws until it is screened.`;
}
