// The edits to a track's circles. Each is one step of undo.

/** @import { Box } from "../../common/types.js" */
/** @import { WorkTrack } from "../review.js" */
/** @import { Screening } from "../screening.js" */
import { boxAt, isRoost, placed, withCircles } from "../review.js";
import { msOf, ringOn } from "./rings.js";

// A nudge, and the way from the centre to a circle added by key, as shares of what is in view.
const NUDGE = 1 / 300;
const BESIDE = 1 / 15;
const ADDED_RADIUS_METRES = 5000;

/** Replaces or adds the track's circle on one scan. @param {Screening} screening @param {WorkTrack} track @param {Box} box @param {string} [gesture] */
export function put({ review }, track, box, gesture) {
  review.reshape(track, [...track.boxes.filter((other) => other !== boxAt(track, box.time)), box], gesture);
}

/** For those without a mouse: a circle to move into place. It is never put on the radar itself. @param {Screening} screening @param {number} east @param {number} north */
export function addBesideCentre(screening, east, north) {
  const { scan, view } = screening;
  if (!scan) return;
  const step = view.spanMetres * BESIDE;
  const circle = { xMetres: view.xMetres + east * step, yMetres: view.yMetres + north * step, radiusMetres: ADDED_RADIUS_METRES };
  screening.choose(screening.review.add(placed(circle, scan.time)));
  screening.set({ isDrawing: false });
}

/** Moves and grows the circle on this scan, in steps that suit the zoom. @param {Screening} screening @param {WorkTrack} track @param {number} east @param {number} north @param {number} larger */
export function nudge(screening, track, east, north, larger) {
  const step = screening.view.spanMetres * NUDGE;
  const box = screening.scan && boxAt(track, screening.scan.time);
  if (!box) return;
  const moved = {
    xMetres: box.xMetres + east * step,
    yMetres: box.yMetres + north * step,
    radiusMetres: box.radiusMetres + larger * step,
  };
  put(screening, track, placed(moved, box.time), `nudge ${track.id} ${box.time}`);
}

/** Carries the track to this scan, or to the next if it is on this one. @param {Screening} screening @param {WorkTrack} track */
export function extend(screening, track) {
  const target = screening.scans.find((scan, index) => index >= screening.scanIndex && !boxAt(track, scan.time));
  if (!target) return;
  const away = (/** @type {Box} */ box) => Math.abs(msOf(box) - msOf(target));
  const nearest = track.boxes.reduce((best, box) => (away(box) < away(best) ? box : best));
  screening.scanIndex = screening.scans.indexOf(target);
  screening.review.reshape(track, filledIn(screening, track, [msOf(nearest), msOf(target)]));
}

/** The track's circles, with one more on each scan of that stretch that has none. @param {Screening} screening @param {WorkTrack} track @param {number[]} times */
function filledIn({ scans, review }, track, times) {
  const bare = scans.filter(
    (scan) => msOf(scan) >= Math.min(...times) && msOf(scan) <= Math.max(...times) && !boxAt(track, scan.time),
  );
  return [...track.boxes, ...bare.map((scan) => ringOn(track.boxes, scan, review.day.growthMetresPerSecond))];
}

/**
 * Removes some of the track's circles.
 * @param {Screening} screening @param {WorkTrack} track @param {(msAfterThisScan: number) => boolean} goes
 * @returns {boolean} Whether some went and some stayed.
 */
export function trim({ scan, review }, track, goes) {
  const kept = track.boxes.filter((box) => !scan || !goes(msOf(box) - msOf(scan)));
  if (kept.length === track.boxes.length) return false;
  review.reshape(track, kept);
  return kept.length > 0;
}

/**
 * Makes two tracks one, with the gap filled in. On a scan that both have, the first one's circle stays. The other becomes a
 * duplicate, or goes if it was added.
 * @param {Screening} screening @param {WorkTrack} track @param {WorkTrack} other
 */
export function join(screening, track, other) {
  const { review } = screening;
  const both = withCircles(track, [...track.boxes, ...other.boxes.filter((box) => !boxAt(track, box.time))]);
  const isAdded = other.number === null;
  /** @type {WorkTrack} */
  const joined = {
    ...withCircles(both, filledIn(screening, both, both.boxes.map(msOf))),
    label: !isRoost(track) && isRoost(other) ? other.label : track.label,
    note: [track.note, isAdded && other.note].filter(Boolean).join(" ") || null,
  };
  /** @type {WorkTrack[]} */
  const left = isAdded ? [] : [{ ...other, label: "duplicate" }];
  review.change({
    tracks: review.work.tracks.flatMap((one) => (one.id === track.id ? [joined] : one.id === other.id ? left : [one])),
  });
  screening.choose(track.id);
}

/**
 * Makes the circles from this scan on an added track, with the same label.
 * @param {Screening} screening @param {WorkTrack} track @returns {WorkTrack | null} The new one; null if either part would be empty.
 */
export function split(screening, track) {
  const { review, scan } = screening;
  const earlier = track.boxes.filter((box) => scan && msOf(box) < msOf(scan));
  if (earlier.length === 0 || earlier.length === track.boxes.length) return null;
  const later = { ...review.newRoost(track.boxes.slice(earlier.length)), label: track.label };
  review.change({
    tracks: [...review.work.tracks.map((one) => (one.id === track.id ? withCircles(track, earlier) : one)), later],
  });
  screening.choose(later.id);
  return later;
}
