/** @import { Box } from "../../common/types.js" */
/** @import { Scan } from "../scans/frames.js" */
import { element } from "../../common/dom.js";
import { boxAt } from "../review.js";
import { pixelAt } from "../scans/frames.js";
import { palette, SCALES } from "../scans/scales.js";
import { clearness } from "../screening.js";

const [REFLECTIVITY, VELOCITY] = [0, 1];
const MOST_SCANS = 4;
const SIDE_PIXELS = 96;

// Every close-up of a track has one scale, so that its growth shows.
const SPAN_IN_RADII = 2.8;
const LEAST_SPAN_METRES = 24_000;

const COLOURS = SCALES.map(palette);

/**
 * Close-ups of a track: reflectivity on scans from its first to its last, and then velocity where it shows best.
 * @param {{ boxes: Box[] }} track @param {Scan[]} scans @returns {HTMLElement | null} Null where its scans cannot be shown.
 */
export function stripOf(track, scans) {
  const shown = scans.flatMap((scan, index) => {
    const box = scan.pixels && boxAt(track, scan.time);
    return box ? [{ scan, index, box }] : [];
  });
  if (shown.length === 0) return null;
  const span = Math.max(LEAST_SPAN_METRES, ...shown.map(({ box }) => SPAN_IN_RADII * box.radiusMetres));
  const count = Math.min(MOST_SCANS, shown.length);
  const spread = Array.from(
    { length: count },
    (_, step) => shown[Math.round((step * (shown.length - 1)) / Math.max(1, count - 1))],
  );
  const best = shown.reduce((one, other) => (clearness(other.box) > clearness(one.box) ? other : one));
  const closeUps = [...spread.map((one) => ({ ...one, channel: REFLECTIVITY })), { ...best, channel: VELOCITY }];
  return element(
    "span",
    { class: "strip", "aria-hidden": "true" },
    ...closeUps.map(({ scan, index, box, channel }) => {
      const title = `${SCALES[channel].name}, scan ${index + 1}, ${Math.round(span / 1000)} km across`;
      const canvas = element("canvas", { width: SIDE_PIXELS, height: SIDE_PIXELS, title, "data-scan": index });
      paint(canvas, scan, channel, box, span);
      return canvas;
    }),
  );
}

/** @param {HTMLCanvasElement} canvas @param {Scan} scan @param {number} channel @param {Box} box @param {number} span */
function paint(canvas, scan, channel, box, span) {
  const image = new ImageData(SIDE_PIXELS, SIDE_PIXELS);
  const coloured = new Uint32Array(image.data.buffer);
  const offset = (/** @type {number} */ pixel) => ((pixel + 0.5) / SIDE_PIXELS - 0.5) * span;
  for (let row = 0; row < SIDE_PIXELS; row++) {
    for (let column = 0; column < SIDE_PIXELS; column++) {
      const value = pixelAt(scan, channel, box.xMetres + offset(column), box.yMetres - offset(row));
      coloured[row * SIDE_PIXELS + column] = COLOURS[channel][value];
    }
  }
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.putImageData(image, 0, 0);

  // Four ticks mark the circle. A whole one would make anything look like a ring.
  const [middle, radius, tick] = [SIDE_PIXELS / 2, (box.radiusMetres / span) * SIDE_PIXELS, SIDE_PIXELS / 16];
  [pen.strokeStyle, pen.lineWidth] = ["#ffffffd0", 2];
  for (const [east, south] of [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ]) {
    pen.moveTo(middle + east * radius, middle + south * radius);
    pen.lineTo(middle + east * (radius + tick), middle + south * (radius + tick));
  }
  pen.stroke();
}
