/** @import { Box, Day } from "../common/types.js" */
/** @import { Scan } from "./scans/frames.js" */
/** @import { WorkTrack } from "./review.js" */

import { boxAt, isRoost, Review } from "./review.js";
import { FRAME_METRES } from "./scans/frames.js";

const LOOP_MS = 380;
export const LEAST_SPAN_METRES = 15_000;

/** What the reviewer is looking at. Every panel draws from this, which links their zoom and pan. */
export class Screening {
  /** @type {Scan[]} */
  scans = [];
  scanIndex = 0;
  selectedId = "";
  /** Selected by a click, a key or an edit. Pointing at another track selects that one only while it lasts. */
  chosenId = "";
  /** Its note is being written, so pointing selects no other. */
  isHeld = false;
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
    if (this.isHeld) return;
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
    const span = Math.max(LEAST_SPAN_METRES, Math.min(FRAME_METRES, spanMetres));
    const reach = Math.min(FRAME_METRES / 2, 2 * (FRAME_METRES - span));
    const within = (/** @type {number} */ metres) => Math.max(-reach, Math.min(reach, metres));
    this.set({ view: { xMetres: within(xMetres), yMetres: within(yMetres), spanMetres: span } });
  }

  toggleZoom() {
    const box = this.selected?.boxes.at(-1);
    if (this.view.spanMetres < FRAME_METRES) this.lookAt(0, 0, FRAME_METRES);
    else this.lookAt(box?.xMetres ?? 0, box?.yMetres ?? 0, box ? Math.max(70_000, 5 * box.radiusMetres) : FRAME_METRES / 2);
  }

  /** @returns {() => void} Puts the work and the view back as they are now. */
  mark() {
    const { scanIndex, selectedId, chosenId, showsDropped, isDrawing, hidesTracks, view, isLooping } = this;
    const putWorkBack = this.review.mark();
    return () => {
      putWorkBack();
      Object.assign(this, { scanIndex, selectedId, chosenId, showsDropped, isDrawing, hidesTracks, view });
      this.loop(isLooping);
    };
  }
}

/** A ring shows best once it is wide enough to be hollow, and before it has faded. @param {Box | undefined} box */
export const clearness = (box) =>
  box ? (box.score ?? 0.4) * Math.min(1, box.radiusMetres / 10_000) * Math.sqrt(1 + (box.birds ?? box.roughBirds ?? 0)) : 0;
