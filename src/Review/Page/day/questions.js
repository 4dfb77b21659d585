// What is asked before a review is stored, so that no slip of the hand changes a total.

/** @import { Child } from "../common/dom.js" */
/** @import { Day, Outcome } from "../common/types.js" */
/** @import { Review } from "./review.js" */
import { ask, element, reasonInput } from "../common/dom.js";
import { birds, dateText, plural } from "../common/format.js";
import { isRoost } from "./review.js";

/**
 * @param {Review} review @param {Outcome} outcome @param {AbortSignal} signal
 * @returns {Promise<{ outcome: Outcome, reason: string | null } | null>} What to store; null if the reviewer thought better of it.
 */
export async function confirmed(review, outcome, signal) {
  const { day } = review;
  const standing = day.reviews.findLast((one) => one.outcome !== "later");
  const plain = { outcome, reason: null };

  /** @param {string} title @param {Record<string, string>} choices @param {Child[]} lines */
  const put = (title, choices, ...lines) =>
    ask(
      `${dateText(day.date)}: ${title}`,
      lines.map((line) => (typeof line === "string" ? element("p", {}, line) : line)),
      { ...choices, "": choices[""] ?? "Cancel" },
      signal,
    );

  if (outcome === "no-roosts")
    return (await put("no roosts?", { yes: "Submit zero birds" }, whatZeroOverrules(review))) ? plain : null;
  if (outcome === "later") {
    const effect = heldUpBy(day);
    return (await put("put it off?", { yes: "Put it off" }, "Your work on it is kept.", effect)) ? plain : null;
  }
  if (outcome === "cannot-judge") {
    const input = reasonInput("Such as: rain over the whole frame");
    const effect = "Its birds will be unknown. The total will lack this day, and be provisional until someone accepts that.";
    const answer = await put("this day cannot be judged", { yes: "Submit" }, effect, element("label", {}, "Why?", input));
    return answer ? { outcome, reason: input.value } : null;
  }
  if (standing?.outcome === "cannot-judge" && day.gap !== "old-review") {
    const choices = { keep: "Keep it so, with my note", count: `Count it after all, with ${birds(review.birds)} birds` };
    const answer = await put("it stands as “cannot be judged”", choices, `The reason given: ${standing.reason}`);
    return answer === "keep" ? { outcome: "cannot-judge", reason: standing.reason } : answer ? plain : null;
  }
  if (changesCountUnasked(review)) {
    const effect = `Its count of ${birds(day.screenedBirds)} birds does not come from these tracks, which give ${birds(review.birds)}.`;
    return (await put("replace its count?", { "": "Leave it", yes: "Replace it" }, effect)) === "yes" ? plain : null;
  }
  return standing?.outcome === "no-roosts" && !review.hasChangedTracks && !day.gap
    ? { outcome: "no-roosts", reason: null }
    : plain;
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
export const heldUpBy = (day) =>
  day.draw !== null && `Its ${day.study ? "study" : "season"} gets no new draws until it is screened.`;
