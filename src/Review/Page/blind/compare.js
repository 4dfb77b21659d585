/** @import { Box, ComparedReview, Comparison, Day } from "../common/types.js" */
/** @import { Scan } from "../day/scans/frames.js" */
import { dayLink, dayPath, get, post } from "../common/api.js";
import { ask } from "../common/dialog.js";
import { element, fill, messageOf, toast } from "../common/dom.js";
import { birds, dateText, moment, OUTCOMES } from "../common/format.js";
import { totalText } from "../common/gaps.js";
import { table } from "../common/table.js";
import { verbatim } from "../common/wording.js";
import { isRoost } from "../day/review.js";
import { loadScans } from "../day/scans/frames.js";
import { stripOf } from "../day/tracks/strip.js";

/** @typedef {ComparedReview["tracks"][number]} Reviewed */
/** @typedef {{ name: string, boxes: Box[], first?: Reviewed, second?: Reviewed }} Pair */

/** A day's two reviews side by side, to settle which counts. @param {HTMLElement} view @param {string} id @param {AbortSignal} signal */
export async function showComparison(view, id, signal) {
  /** @type {Comparison} */
  const comparison = await get(`api/second-reviews/${encodeURIComponent(id)}`);
  if (signal.aborted) return;
  const title = `${comparison.station} · ${dateText(comparison.date, { dateStyle: "medium" })}`;
  document.title = `${title}, two reviews · roostcount`;
  const tracks = element("section", { class: "card compared" }, ...trackTables(comparison, []));
  fill(
    view,
    element(
      "header",
      { class: "bar" },
      element("a", { class: "button", href: "#/agreement" }, "‹ Agreement"),
      element("h1", {}, title),
    ),
    element("main", { class: "roosts" }, settlingCard(comparison, signal), tracks),
  );
  get(dayPath(comparison))
    .then((/** @type {Day} */ day) => loadScans(day))
    .then(
      (scans) => fill(tracks, ...trackTables(comparison, scans)),
      (error) => tracks.append(element("p", { class: "problem small" }, messageOf(error))),
    );
}

/** @param {Comparison} comparison @param {AbortSignal} signal */
function settlingCard(comparison, signal) {
  const { first, second, whyClosed, settled, screenedBirds } = comparison;
  /** @param {string} name @param {ComparedReview} review */
  const side = (name, review) =>
    element(
      "div",
      {},
      element("h2", {}, name),
      element("p", { class: "estimate" }, resultOf(review)),
      element("p", { class: "small" }, verbatim(`${review.reviewer}, ${moment(review.at)}`)),
      ...[review.reason, review.notes].map((text) => text && element("p", { class: "small" }, verbatim(`“${text}”`))),
      !whyClosed &&
        element("button", { onclick: () => settle(comparison, review, signal) }, `Let the ${name.toLowerCase()} count…`),
    );
  const now =
    screenedBirds === null ? "The total holds no birds of this day." : `The day counts with ${birds(screenedBirds)} birds.`;
  return element(
    "section",
    { class: "card" },
    element("div", { class: "sides" }, side("First review", first), side("Blind review", second)),
    element("p", {}, now, " ", verbatim(settled)),
    whyClosed && element("p", { class: "problem" }, whyClosed),
    element(
      "p",
      { class: "small" },
      "If neither is right, ",
      element("a", { href: dayLink(comparison) }, "open the day"),
      " and correct it.",
    ),
  );
}

/** @param {ComparedReview} review */
const resultOf = (review) => (review.outcome === "cannot-judge" ? OUTCOMES[review.outcome] : `${birds(review.birds)} birds`);

/** @param {Comparison} comparison @param {ComparedReview} chosen @param {AbortSignal} signal */
async function settle({ id, version, second }, chosen, signal) {
  const content = [
    element("p", {}, `The day will stand as: ${resultOf(chosen)}. Both reviews are kept, and the agreement stays as it is.`),
  ];
  if (!(await ask("Settle this day?", content, { yes: "Settle it", "": "Cancel" }, signal))) return;
  try {
    const total = await post(`api/second-reviews/${id}/settlements`, { takesSecond: chosen === second, version });
    toast(`Settled. Season: ${totalText(total)}.`);
    if (!signal.aborted) location.hash = "#/agreement";
  } catch (error) {
    toast(messageOf(error));
  }
}

/** A drawn roost has a row of its own. @param {Comparison} comparison @returns {Pair[]} */
function pairsOf({ first, second, blindOrder }) {
  const nameOf = (/** @type {Reviewed} */ { number }) =>
    number === null ? "drawn" : blindOrder.length > 0 ? `${number} (blind: ${blindOrder.indexOf(number) + 1})` : `${number}`;
  const twinOf = (/** @type {Reviewed} */ track) =>
    second.tracks.find((other) => track.number !== null && other.number === track.number);
  return [
    ...first.tracks.map((track) => ({
      name: nameOf(track),
      boxes: track.boxes,
      first: track,
      second: twinOf(track),
    })),
    ...second.tracks
      .filter((track) => track.number === null)
      .map((track) => ({ name: "drawn", boxes: track.boxes, second: track })),
  ];
}

/** @param {Comparison} comparison @param {Scan[]} scans */
function trackTables(comparison, scans) {
  const birdsOf = (/** @type {Reviewed | undefined} */ track) => (track && isRoost(track) ? Math.round(track.birds ?? 0) : null);
  const differs = (/** @type {Pair} */ pair) => birdsOf(pair.first) !== birdsOf(pair.second);
  const cell = (/** @type {Reviewed | undefined} */ track) =>
    track
      ? element("span", {}, track.label, isRoost(track) && `, ${birds(track.birds)}`, track.note && verbatim(` “${track.note}”`))
      : "–";
  /** @param {string} title @param {Pair[]} pairs */
  const part = (title, pairs) => [
    element("h2", {}, `${title}: ${pairs.length}`),
    pairs.length > 0 &&
      table(
        title,
        ["Track", "First", "Blind", "Radar"],
        pairs.map((pair) => [pair.name, cell(pair.first), cell(pair.second), stripOf(pair, scans)]),
      ),
  ];
  const pairs = pairsOf(comparison);
  return [
    ...part("Tracks that they count differently", pairs.filter(differs)),
    ...part(
      "Tracks that they count alike",
      pairs.filter((pair) => !differs(pair)),
    ),
  ];
}
