/** @import { Day, DayKey } from "../../common/types.js" */
import { dayPath, get, send } from "../../common/api.js";

export const FRAME_PIXELS = 600;
export const FRAME_METRES = 300_000;
const DAYS_KEPT = 3;

/**
 * @typedef {{ time: string, hasCorrelation?: boolean, isDamaged?: boolean, pixels?: Uint8ClampedArray }} Scan
 * Four bytes a pixel, the first three being data.
 */

/** @type {Map<string, Promise<Scan[]>>} */
const loaded = new Map();

/** @type {Map<string, Promise<number[][][]>>} */
const borders = new Map();

/** One channel's value at a place, where 0 is no data. @param {Scan} scan @param {number} channel @param {number} east @param {number} north */
export function pixelAt({ pixels }, channel, east, north) {
  const column = Math.floor((0.5 + east / FRAME_METRES) * FRAME_PIXELS);
  const row = Math.floor((0.5 - north / FRAME_METRES) * FRAME_PIXELS);
  const isOnFrame = Math.min(column, row) >= 0 && Math.max(column, row) < FRAME_PIXELS;
  return pixels && isOnFrame ? pixels[4 * (row * FRAME_PIXELS + column) + channel] : 0;
}

/** @typedef {DayKey & Pick<Day, "scans" | "origin">} ScannedDay */

/** The scans that the day's count rests on. @param {ScannedDay} day */
export const usableScans = (day) => day.scans.filter((scan) => !scan.problem);

/** How many are shown with their radar data. @param {Scan[]} scans */
export const seenOf = (scans) => scans.filter((scan) => scan.pixels).length;

/** @param {ScannedDay} day @param {Scan[]} scans */
export const missingFrom = (day, scans) =>
  usableScans(day).filter(({ time }) => !scans.some((scan) => scan.pixels && Date.parse(scan.time) === Date.parse(time)));

/** An import may name only some of its scans, but a radar count names them all. @param {ScannedDay} day @param {Scan[]} scans */
const areWhole = (day, scans) =>
  missingFrom(day, scans).length === 0 &&
  !scans.some((scan) => scan.isDamaged) &&
  (day.origin !== "radar" || scans.length === usableScans(day).length);

/** All of a day's pictures, so that stepping through them needs no request. Only a whole day is kept. @param {ScannedDay} day */
export function loadScans(day) {
  // Named by the scans themselves, since a restore can bring back a version with other scans.
  const key = JSON.stringify([dayPath(day), day.origin, usableScans(day).map((scan) => [scan.time, scan.bytes])]);
  const scans = loaded.get(key) ?? fetchScans(dayPath(day));
  loaded.delete(key);
  loaded.set(key, scans);
  scans.then(
    (found) => areWhole(day, found) || loaded.delete(key),
    () => loaded.delete(key),
  );
  for (const old of [...loaded.keys()].slice(0, -DAYS_KEPT)) loaded.delete(old);
  return scans;
}

/** Without borders the day can still be screened, so a failure gives none. @param {string} station */
export function loadBorders(station) {
  const lines =
    borders.get(station) ??
    get(`api/stations/${encodeURIComponent(station)}/borders`).catch(() => {
      borders.delete(station);
      return [];
    });
  borders.set(station, lines);
  return lines;
}

/** Starts loading a day that will be wanted next. A failure shows when it is opened. @param {DayKey} day */
export function preload(day) {
  get(dayPath(day))
    .then(loadScans)
    .catch(() => {});
  loadBorders(day.station);
}

/** @param {string} path @returns {Promise<Scan[]>} */
async function fetchScans(path) {
  /** @type {(Scan & { id: string })[]} */
  const scans = await get(`${path}/frames`);
  const canvas = new OffscreenCanvas(FRAME_PIXELS, FRAME_PIXELS);
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  return Promise.all(
    scans.map(async (scan) => {
      const file = await (await send("GET", `${path}/frames/${scan.id}.png`)).blob();
      const picture = await createImageBitmap(file, { colorSpaceConversion: "none" });
      pen.drawImage(picture, 0, 0);
      picture.close();
      return { ...scan, pixels: pen.getImageData(0, 0, FRAME_PIXELS, FRAME_PIXELS).data };
    }),
  );
}
