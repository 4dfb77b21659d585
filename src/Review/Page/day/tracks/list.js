/** @import { WorkTrack } from "../review.js" */
/** @import { Scan } from "../scans/frames.js" */
/** @import { Screening } from "../screening.js" */
import { element, fill } from "../../common/dom.js";
import { birds } from "../../common/format.js";
import { circlesOf, isRoost, isRough } from "../review.js";
import { stripOf } from "./strip.js";

/** @type {Record<string, string | undefined>} */
const DROPPED = { weak: "unlikely", rain: "rain", "wind-farm": "wind farm", overlap: "overlap" };

/** A row for each track: its label and birds, beside its strip. */
export class TrackList {
  root = element("ul", { class: "tracks" });
  #listed = "";
  #shownId = "";
  /** @type {Scan[]} */
  #scans = [];
  /** By the circles that they show. @type {Map<string, HTMLElement | null>} */
  #strips = new Map();

  /** @param {Screening} screening */
  constructor(screening) {
    this.screening = screening;
  }

  draw() {
    const { tracks, selected, scans } = this.screening;
    const keys = tracks.map((track) => JSON.stringify([track.id, circlesOf(track.boxes)]));
    const listed = JSON.stringify([selected?.id, keys, tracks.map((track) => [track.label, track.birds, isRough(track)])]);
    if (listed === this.#listed && scans === this.#scans) return;
    const kept = scans === this.#scans ? this.#strips : new Map();
    this.#strips = new Map(keys.map((key, index) => [key, kept.get(key) ?? stripOf(tracks[index], scans)]));
    [this.#listed, this.#scans] = [listed, scans];
    const none = "The detector found no roost. Loop the scans to look for one that it missed.";
    fill(
      this.root,
      ...tracks.map((track, index) => this.#row(track, this.#strips.get(keys[index]))),
      tracks.length === 0 && element("li", { class: "quiet" }, none),
    );
    this.#showSelected();
  }

  /** Only the list scrolls, never the page, which would take the radar from under a finger. */
  #showSelected() {
    const row = this.root.querySelector("[aria-current]")?.getBoundingClientRect();
    const list = this.root.getBoundingClientRect();
    if (row && this.#shownId !== this.screening.selectedId) {
      this.root.scrollTop += Math.min(0, row.top - list.top) + Math.max(0, row.bottom - list.bottom);
    }
    this.#shownId = this.screening.selectedId;
  }

  /** @param {WorkTrack} track @param {HTMLElement | null | undefined} strip */
  #row(track, strip) {
    const { screening } = this;
    const why = screening.isDoubtful(track) ? "in doubt" : !isRoost(track) && DROPPED[track.dropped ?? ""];
    const onclick = (/** @type {MouseEvent} */ { target }) => {
      screening.select(track);
      if (target instanceof HTMLCanvasElement) screening.stepScan(Number(target.dataset.scan) - screening.scanIndex);
    };
    const attributes = {
      class: isRoost(track) ? "roost" : null,
      "aria-current": track.id === screening.selectedId && "true",
      onclick,
    };
    const cells = [
      element("b", {}, track.id),
      element("span", { class: "label" }, track.label, why && ` (${why})`),
      element("span", { class: "birds" }, isRough(track) && "about ", birds(track.birds)),
    ];
    return element("li", {}, element("button", attributes, ...cells, strip));
  }
}
