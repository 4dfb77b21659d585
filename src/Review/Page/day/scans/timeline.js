/** @import { Action } from "../input/actions.js" */
/** @import { Screening } from "../screening.js" */
import { element, fill } from "../../common/dom.js";
import { damageOf } from "../doubts.js";
import { actionFor, buttonFor } from "../input/actions.js";
import { boxAt, isRoost } from "../review.js";
import { FRAME_METRES, pixelAt } from "./frames.js";
import { located, placeText } from "./places.js";
import { measurement, SCALES } from "./scales.js";

/** A cell for each scan, marked where roosts and the selected track are; the time; and what lies under the pointer. */
export class Timeline {
  #cells = element("div", { class: "scans", role: "group", "aria-label": "Scans" });
  /** @type {HTMLElement | undefined} */
  #current;
  #time = element("span", { class: "time" });
  #readout = element("span", { class: "readout quiet push" });

  /** @param {Screening} screening @param {Action[]} actions */
  constructor(screening, actions) {
    const { timeZone } = screening.review.day.site;
    this.screening = screening;
    this.clock = new Intl.DateTimeFormat("en-US", {
      timeZone,
      hour: "2-digit",
      minute: "2-digit",
      hourCycle: "h23",
      timeZoneName: "short",
    });
    /** @param {string} key @param {string} arrow @param {string} name */
    const step = (key, arrow, name) => element("button", { "aria-label": name, onclick: actionFor(actions, key) }, arrow);
    this.play = buttonFor(actions, " ", "Loop");
    this.zoom = buttonFor(actions, "Z", "Zoom");
    this.hide = buttonFor(actions, "H", "Hide");
    const [back, on] = [step("ArrowLeft", "←", "Previous scan"), step("ArrowRight", "→", "Next scan")];
    const steps = element("div", { class: "row" }, this.play, back, this.#cells, on, this.zoom, this.hide);
    this.root = element("div", { class: "timeline" }, steps, element("p", { class: "row small" }, this.#time, this.#readout));
  }

  draw() {
    const { screening } = this;
    const { scans, scan, selected, tracks, review } = screening;
    if (this.#cells.childElementCount !== scans.length) {
      fill(
        this.#cells,
        ...scans.map((_, index) =>
          element("button", { tabindex: -1, onclick: () => screening.stepScan(index - screening.scanIndex) }),
        ),
      );
    }
    for (const [index, { time }] of scans.entries()) {
      const cell = /** @type {HTMLElement} */ (this.#cells.children[index]);
      cell.classList.toggle(
        "has-roost",
        tracks.some((track) => isRoost(track) && boxAt(track, time)),
      );
      cell.classList.toggle("has-selected", Boolean(selected && boxAt(selected, time)));
      cell.ariaCurrent = `${index === screening.scanIndex}`;
      const damage = damageOf(review.day, scans[index]);
      const isUncovered = Boolean(selected && boxAt(selected, time)?.isUncovered);
      cell.classList.toggle("is-uncovered", isUncovered);
      cell.textContent = damage ? "!" : "";
      cell.title = [this.clock.format(new Date(time)), damage && "damaged", isUncovered && "does not cover the track"]
        .filter(Boolean)
        .join(", ");
      cell.ariaLabel = cell.title;
    }
    this.play.ariaPressed = `${screening.isLooping}`;
    this.zoom.ariaPressed = `${screening.view.spanMetres < FRAME_METRES}`;
    this.hide.ariaPressed = `${screening.hidesTracks}`;
    this.#showCurrent();
    if (scan) {
      const minutes = Math.round((Date.parse(scan.time) - Date.parse(review.day.sun)) / 60_000);
      const sun = `${Math.abs(minutes)} min ${minutes < 0 ? "before" : "after"} ${review.day.sunEvent}`;
      const damage = damageOf(review.day, scan);
      fill(
        this.#time,
        element("strong", {}, this.clock.format(new Date(scan.time))),
        ` · ${sun} · scan ${screening.scanIndex + 1} of ${scans.length}`,
        damage && element("span", { class: "problem", title: damage }, ` · damaged: ${damage}`),
      );
    }
    this.drawReadout();
  }

  /** Cells of a finger's size do not all fit, so they scroll. */
  #showCurrent() {
    const cell = this.#cells.children[this.screening.scanIndex];
    if (!(cell instanceof HTMLElement) || cell === this.#current) return;
    this.#current = cell;
    this.#cells.scrollLeft = cell.offsetLeft - (this.#cells.clientWidth - cell.offsetWidth) / 2;
  }

  drawReadout() {
    const { pointer, view, scan, review } = this.screening;
    const { xMetres, yMetres } = pointer ?? view;
    const values = SCALES.flatMap((scale, channel) => {
      const pixel = pointer && scan && pixelAt(scan, channel, xMetres, yMetres);
      return pixel
        ? [
            channel === 2
              ? `ρhv ${measurement(scale, pixel).toFixed(2)}`
              : `${measurement(scale, pixel).toFixed(0)} ${scale.unit}`,
          ]
        : [];
    });
    fill(
      this.#readout,
      [...values, `${pointer ? "" : "Centre: "}${placeText(located(review.day.site, xMetres, yMetres))}`].join(" · "),
    );
  }
}
