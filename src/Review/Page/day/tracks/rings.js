// The geometry of tracks: where a ring would be on another scan, and which tracks are one ring.

/** @import { Box, Circle } from "../../common/types.js" */
/** @import { WorkTrack } from "../review.js" */
import { boxAt, isRoost, placed } from "../review.js";

// The median radius of the labelled roosts on their first scan. A smaller circle would hold few of a roost's birds.
const FIRST_RING_METRES = 3500;
const MINUTE_MS = 60_000;

// A ring shows for about half an hour, so two tracks further apart than this are two departures.
const LONGEST_GAP_MS = 45 * MINUTE_MS;

// The share of the smaller square that lies in the larger, as in the tracker's rule for duplicates.
const SAME_BIRDS_SHARE = 0.6;

// A second wave from the same place starts small again, which tells it from a second half.
const LEAST_SIZE_KEPT = 0.75;

/** @param {{ time: string }} one */
export const msOf = (one) => Date.parse(one.time);

/** @typedef {Pick<Circle, "xMetres" | "yMetres">} Place */

/** @param {Place} one @param {Place} other */
export const distance = (one, other) => Math.hypot(one.xMetres - other.xMetres, one.yMetres - other.yMetres);

/**
 * The ring on a scan that has no circle. Between two circles it lies on the way from one to the other.
 * @param {Box[]} boxes In order. @param {{ time: string }} scan @param {number} metresPerSecond How fast rings grow.
 */
export function ringOn(boxes, scan, metresPerSecond) {
  const before = boxes.findLast((box) => msOf(box) < msOf(scan));
  const after = boxes.find((box) => msOf(box) > msOf(scan));
  if (before && after)
    return placed(towards(before, after, (msOf(scan) - msOf(before)) / (msOf(after) - msOf(before))), scan.time);
  const from = before ?? boxes[0];
  const growth = before ? metresPerSecond : Math.min(metresPerSecond, growthOf(boxes) ?? metresPerSecond);
  const radius = from.radiusMetres + (growth * (msOf(scan) - msOf(from))) / 1000;
  return placed({ ...from, radiusMetres: Math.max(radius, Math.min(from.radiusMetres, FIRST_RING_METRES)) }, scan.time);
}

/** In metres a second; null for a lone circle. @param {Box[]} boxes */
function growthOf(boxes) {
  const [first, last] = [boxes[0], boxes[boxes.length - 1]];
  return first === last ? null : Math.max(0, (1000 * (last.radiusMetres - first.radiusMetres)) / (msOf(last) - msOf(first)));
}

/** @param {Circle} one @param {Circle} other @param {number} share @returns {Circle} */
function towards(one, other, share) {
  const part = (/** @type {keyof Circle} */ name) => one[name] + share * (other[name] - one[name]);
  return { xMetres: part("xMetres"), yMetres: part("yMetres"), radiusMetres: part("radiusMetres") };
}

/** Birds are counted in the square around a circle. @param {Circle} one @param {Circle} other */
function containment(one, other) {
  const side = 2 * Math.min(one.radiusMetres, other.radiusMetres);
  const shared = (/** @type {keyof Place} */ axis) =>
    Math.max(0, Math.min(side, one.radiusMetres + other.radiusMetres - Math.abs(one[axis] - other[axis])));
  return (shared("xMetres") * shared("yMetres")) / side ** 2;
}

/** The two circles that are nearest in time, and their distance in radii of the larger. @param {WorkTrack} one @param {WorkTrack} other */
function meeting(one, other) {
  const pairs = one.boxes.flatMap((mine) => other.boxes.map((theirs) => [mine, theirs].sort((a, b) => msOf(a) - msOf(b))));
  const gapOf = (/** @type {Box[]} */ [earlier, later]) => msOf(later) - msOf(earlier);
  const [earlier, later] = pairs.reduce((best, pair) => (gapOf(pair) < gapOf(best) ? pair : best));
  const radii = distance(earlier, later) / Math.max(earlier.radiusMetres, later.radiusMetres);
  return { earlier, later, radii, gapMs: gapOf([earlier, later]) };
}

/** The track that Join would take: one that counts if there is one, and else one that adds scans. @param {WorkTrack} track @param {WorkTrack[]} tracks */
export function otherHalf(track, tracks) {
  const near = tracks
    .filter((other) => other.id !== track.id && (isRoost(other) || other.boxes.some((box) => !boxAt(track, box.time))))
    .map((other) => ({ other, ...meeting(track, other) }))
    .filter(({ radii, gapMs }) => radii < 1 && gapMs <= LONGEST_GAP_MS)
    .sort((one, two) => one.radii - two.radii);
  return (near.find(({ other }) => isRoost(other)) ?? near.at(0))?.other;
}

/** @param {WorkTrack} one @param {WorkTrack} other */
function coverSameBirds(one, other) {
  const shares = one.boxes.flatMap((box) => {
    const theirs = boxAt(other, box.time);
    return theirs ? [containment(box, theirs)] : [];
  });
  if (shares.length > 0) return 2 * shares.filter((share) => share >= SAME_BIRDS_SHARE).length >= shares.length;
  const { earlier, later, gapMs } = meeting(one, other);
  const goesOn = later.radiusMetres >= LEAST_SIZE_KEPT * earlier.radiusMetres;
  return gapMs <= LONGEST_GAP_MS && goesOn && containment(earlier, later) >= SAME_BIRDS_SHARE;
}

/** The pairs of roosts that lie on one another, or of which one goes on where the other ends. @param {WorkTrack[]} tracks */
export function countedTwice(tracks) {
  const roosts = tracks.filter(isRoost);
  return roosts.flatMap((one, index) =>
    roosts.slice(index + 1).flatMap((other) => (coverSameBirds(one, other) ? [[one, other]] : [])),
  );
}

/** @param {WorkTrack[]} pair */
export const countedTwiceText = ([one, other]) =>
  `Roosts ${one.id} and ${other.id} seem to cover the same birds, and both count.`;
