/** @import { Box, Day } from "../common/types.js" */
/** @import { Scan } from "./scans/frames.js" */
/** @import { WorkTrack } from "./review.js" */

import { boxAt, isRoost, placed, Review } from "./review.js";
import { FRAME_METRES } from "./scans/frames.js";

const LOOP_MS = 380;

/** What the reviewer is looking at, and the edits that act on it. Every panel draws from this, which links their zoom and pan. */
export class Screening {
  /** @type {Scan[]} */
  scans = [];
  scanIndex = 0;
  selectedId = "";
  /** Selected by a click, a key or an edit. Pointing at another track selects that one only while it lasts. */
  chosenId = "";
  showsDropped = false;
  isDrawing = false;
  hidesTracks = false;
  view = { xMetres: 0, yMetres: 0, spanMetres: FRAME_METRES };
  /** @type {number[][][]} */
  borders = [];
  /** @type {{ xMetres: number, yMetres: number } | null} */
  pointer = null;
  #loop = 0;
  #doubtful;

  /** @param {Day} day @param {() => void} redraw @param {() => void} edited */
  constructor(day, redraw, edited) {
    this.redraw = redraw;
    this.review = new Review(day, edited);
    this.#doubtful = day.screenedBirds === null ? day.doubtfulTracks : [];
  }

  /** @returns {Scan | undefined} */
  get scan() {
    return this.scans[this.scanIndex];
  }

  get isLooping() {
    return this.#loop !== 0;
  }

  /** A dropped track shows on request, and always once it counts, is selected or carries the day's doubt. */
  get tracks() {
    return this.review.work.tracks.filter(
      (track) => this.showsDropped || !track.dropped || isRoost(track) || track.id === this.selectedId || this.isDoubtful(track),
    );
  }

  /** @param {WorkTrack} track */
  isDoubtful({ number }) {
    return number !== null && this.#doubtful.includes(number);
  }

  get selected() {
    return this.tracks.find((track) => track.id === this.selectedId);
  }

  /** @param {Partial<Pick<Screening, "scanIndex" | "selectedId" | "showsDropped" | "isDrawing" | "hidesTracks" | "view" | "borders">>} change */
  set(change) {
    Object.assign(this, change);
    this.redraw();
  }

  /** Opens on the scan where the roosts show best. @param {Scan[]} scans */
  show(scans) {
    const worth = scans.map((scan) =>
      this.tracks.reduce((sum, track) => sum + clearness(boxAt(track, scan.time)) * (isRoost(track) ? 1 : 0.001), 0),
    );
    const afterSun = scans.findIndex((scan) => Date.parse(scan.time) >= Date.parse(this.review.day.sun));
    this.scans = scans;
    this.set({ scanIndex: Math.max(0, Math.max(...worth) > 0 ? worth.indexOf(Math.max(...worth)) : afterSun) });
  }

  /** @param {string} id Empty for none. */
  choose(id) {
    this.chosenId = id;
    this.set({ selectedId: id });
  }

  /** @param {WorkTrack | undefined} track The one under the pointer, if any. */
  pointAt(track) {
    this.set({ selectedId: track?.id ?? (this.chosenId || this.selectedId) });
  }

  /** @param {number} by */
  stepScan(by) {
    this.loop(false);
    this.set({ scanIndex: Math.max(0, Math.min(this.scans.length - 1, this.scanIndex + by)) });
  }

  /** Goes to the nearest scan on that side that shows a track. @param {number} by */
  stepToTracks(by) {
    const ahead = this.scans
      .map((_, index) => index - this.scanIndex)
      .filter((steps) => steps * by > 0 && this.tracks.some((track) => boxAt(track, this.scans[this.scanIndex + steps].time)));
    this.stepScan(ahead.at(by > 0 ? 0 : -1) ?? 0);
  }

  /** @param {boolean} on */
  loop(on) {
    clearInterval(this.#loop);
    this.#loop =
      on && this.scans.length > 1
        ? setInterval(() => this.set({ scanIndex: (this.scanIndex + 1) % this.scans.length }), LOOP_MS)
        : 0;
    this.redraw();
  }

  /** @param {number} by */
  stepTrack(by) {
    const { tracks, selected } = this;
    const track = tracks.at(selected ? (tracks.indexOf(selected) + by) % tracks.length : Math.min(by, 0));
    if (track) this.select(track);
  }

  /** Goes to a scan that has the track, and follows it if zoomed in. @param {WorkTrack} track */
  select(track) {
    const shown = this.scans.filter((scan) => boxAt(track, scan.time));
    const scan = this.scan && shown.includes(this.scan) ? this.scan : shown[Math.floor(shown.length / 2)];
    this.choose(track.id);
    this.set({ scanIndex: scan ? this.scans.indexOf(scan) : this.scanIndex });
    if (this.view.spanMetres < FRAME_METRES) this.lookAt(track.boxes[0].xMetres, track.boxes[0].yMetres, this.view.spanMetres);
  }

  /** @param {number} xMetres @param {number} yMetres @param {number} spanMetres */
  lookAt(xMetres, yMetres, spanMetres) {
    const span = Math.max(15_000, Math.min(FRAME_METRES, spanMetres));
    const reach = Math.min(FRAME_METRES / 2, 2 * (FRAME_METRES - span));
    const within = (/** @type {number} */ metres) => Math.max(-reach, Math.min(reach, metres));
    this.set({ view: { xMetres: within(xMetres), yMetres: within(yMetres), spanMetres: span } });
  }

  toggleZoom() {
    const box = this.selected?.boxes.at(-1);
    if (this.view.spanMetres < FRAME_METRES) this.lookAt(0, 0, FRAME_METRES);
    else this.lookAt(box?.xMetres ?? 0, box?.yMetres ?? 0, box ? Math.max(70_000, 5 * box.radiusMetres) : FRAME_METRES / 2);
  }

  /** Replaces or adds the track's circle on one scan. @param {WorkTrack} track @param {Box} box @param {string} [gesture] */
  put(track, box, gesture) {
    this.review.reshape(track, [...track.boxes.filter((other) => other !== boxAt(track, box.time)), box], gesture);
  }

  /** For those without a mouse: a circle to move into place. It is never put on the radar itself. @param {number} east @param {number} north */
  addBesideCentre(east, north) {
    const { scan, view } = this;
    if (!scan) return;
    const step = view.spanMetres / 15;
    const circle = { xMetres: view.xMetres + east * step, yMetres: view.yMetres + north * step, radiusMetres: 5000 };
    this.choose(this.review.add(placed(circle, scan.time)));
    this.set({ isDrawing: false });
  }

  /** Moves and grows the selected circle, in steps that suit the zoom. @param {number} east @param {number} north @param {number} larger */
  nudge(east, north, larger) {
    const [track, step] = [this.selected, this.view.spanMetres / 300];
    const box = track && this.scan && boxAt(track, this.scan.time);
    if (track && box) {
      const moved = {
        xMetres: box.xMetres + east * step,
        yMetres: box.yMetres + north * step,
        radiusMetres: box.radiusMetres + larger * step,
      };
      this.put(track, placed(moved, box.time), `nudge ${track.id} ${box.time}`);
    }
  }

  /** Carries the selected track to this scan, or to the next if it is on this one, growing as rings do. */
  extend() {
    const track = this.selected;
    const target = this.scans.find((scan, index) => index >= this.scanIndex && track && !boxAt(track, scan.time));
    if (!track || !target) return;
    const end = Date.parse(target.time);
    const from = track.boxes.reduce((best, box) =>
      Math.abs(Date.parse(box.time) - end) < Math.abs(Date.parse(best.time) - end) ? box : best,
    );
    const start = Date.parse(from.time);
    const between = this.scans.filter(
      ({ time }) => (Date.parse(time) - start) * (end - Date.parse(time)) > 0 || time === target.time,
    );
    const metresPerMs = this.review.day.growthMetresPerSecond / 1000;
    const grown = between.map(({ time }) =>
      placed({ ...from, radiusMetres: from.radiusMetres + metresPerMs * (Date.parse(time) - start) }, time),
    );
    this.scanIndex = this.scans.indexOf(target);
    this.review.reshape(track, [...track.boxes, ...grown]);
  }

  /** Removes circles of the selected track. @param {(msAfterThisScan: number) => boolean} goes @returns {boolean} Whether some went and some stayed. */
  trim(goes) {
    const [track, scan] = [this.selected, this.scan];
    if (!track || !scan) return false;
    const kept = track.boxes.filter((box) => !goes(Date.parse(box.time) - Date.parse(scan.time)));
    if (kept.length === track.boxes.length) return false;
    this.review.reshape(track, kept);
    return kept.length > 0;
  }
}

/** A ring shows best once it is wide enough to be hollow, and before it has faded. @param {Box | undefined} box */
const clearness = (box) =>
  box ? (box.score ?? 0.4) * Math.min(1, box.radiusMetres / 10_000) * Math.sqrt(1 + (box.birds ?? box.roughBirds ?? 0)) : 0;
