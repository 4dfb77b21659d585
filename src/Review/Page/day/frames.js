/** @import { DayKey } from "../common/types.js" */
import { dayPath, get, send } from "../common/api.js";

export const FRAME_PIXELS = 600;
export const FRAME_METRES = 300_000;
const DAYS_KEPT = 3;

/** @typedef {{ time: string, hasCorrelation?: boolean, pixels?: Uint8ClampedArray }} Scan Four bytes a pixel, the first three being data. */

/** @type {Map<string, Promise<Scan[]>>} */
const loaded = new Map();

/** @type {Map<string, Promise<number[][][]>>} */
const borders = new Map();

/** All of a day's pictures, so that stepping through them needs no request. @param {DayKey} day @param {boolean} [afresh] */
export function loadScans(day, afresh = false) {
  const path = dayPath(day);
  const scans = (afresh ? undefined : loaded.get(path)) ?? fetchScans(path);
  loaded.delete(path);
  loaded.set(path, scans);
  scans.catch(() => loaded.delete(path));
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
  loadScans(day).catch(() => {});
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
