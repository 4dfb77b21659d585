/** @import { Action } from "./input/actions.js" */
/** @import { Screening } from "./screening.js" */
/** @import { WorkTrack } from "./review.js" */
import { element, fill, kbd } from "../common/dom.js";
import { birds, percent, plural } from "../common/format.js";
import { actionFor } from "./input/actions.js";
import { isRoost, isRough, LABELS } from "./review.js";
import { located, webMapLink } from "./scans/places.js";

const LONGEST_NOTE = 2000;
const DROPPED = { weak: "unlikely", rain: "rain", "wind-farm": "wind farm", overlap: "overlap" };

/** The tracks, the selected one's controls, and the day's outcomes. */
export class Sidebar {
  #list = element("ul", { class: "tracks" });
  #sum = element("strong", { id: "day-birds" });
  #heading = element("h3");
  #map = element("a", { class: "push", target: "_blank", rel: "noreferrer" }, "On a map ↗");
  #uncovered = element("p", { class: "uncovered problem" });
  #droppedCount = element("span");
  #listed = "";

  /** @param {Screening} screening @param {Action[]} actions */
  constructor(screening, actions) {
    const { review } = screening;
    /** @param {string} text @param {string} key @param {string | null} [style] */
    const button = (text, key, style = null) =>
      element("button", { class: style, onclick: actionFor(actions, key) }, text, kbd(key));
    /** @param {string} label @param {(text: string) => void} typed */
    const note = (label, typed) =>
      element("input", {
        "aria-label": label,
        placeholder: label,
        maxlength: LONGEST_NOTE,
        oninput: (event) => typed(event.target.value),
      });

    this.screening = screening;
    this.labels = LABELS.map((label, index) => button(label, `${index + 1}`));
    this.dropped = button("", "D");
    this.dropped.prepend(this.#droppedCount);
    this.add = button("Add a roost", "A");
    this.undo = button("Undo", "U");
    this.later = button("Later", "L");
    this.trackNote = note("Note on this track", (text) =>
      review.changeTrack(screening.selectedId, { note: text }, `note ${screening.selectedId}`),
    );
    this.dayNote = note("Note on this day", (text) => review.change({ notes: text }, "notes"));
    this.dayNote.placeholder += " (T)";
    const mending = element(
      "div",
      { class: "row" },
      button("Extend", "E"),
      button("Remove circle", "X"),
      button("Zoom", "Z"),
      button("Remove roost", "Delete"),
    );
    this.chosen = element(
      "section",
      { class: "chosen" },
      element("div", { class: "row" }, this.#heading, this.#map),
      this.#uncovered,
      element("div", { class: "labels" }, ...this.labels),
      mending,
      this.trackNote,
    );
    this.root = element(
      "aside",
      { "aria-label": "Tracks" },
      element(
        "h2",
        { class: "row" },
        "Tracks",
        element("span", { class: "quiet small push" }, kbd("Tab"), " steps, ", kbd("1"), "–", kbd("7"), " label"),
      ),
      this.#list,
      element("div", { class: "row" }, this.add, this.dropped, this.undo),
      this.chosen,
      element("p", { class: "row sum" }, review.day.gap ? "Birds if submitted" : "Birds this day", this.#sum),
      this.dayNote,
      button("Submit", "Enter", "primary submit"),
      element("div", { class: "row" }, button("No roosts", "N"), button("Cannot judge", "C"), this.later),
    );
  }

  draw() {
    const { review, tracks, selected, showsDropped, isDrawing } = this.screening;
    const listed = JSON.stringify([
      selected?.id,
      tracks.map((track) => [track.id, track.label, track.birds, isRough(track), track.boxes.length]),
    ]);
    if (listed !== this.#listed) {
      this.#listed = listed;
      fill(
        this.#list,
        ...tracks.map((track) => this.#row(track)),
        tracks.length === 0 &&
          element("li", { class: "quiet" }, "The detector found no roost. Loop the scans to look for one that it missed."),
      );
      this.#list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
    }

    const dropped = review.work.tracks.filter(
      (track) => track.dropped && !isRoost(track) && !this.screening.isDoubtful(track),
    ).length;
    fill(this.#droppedCount, `${dropped} dropped`);
    Object.assign(this.dropped, { ariaPressed: `${showsDropped}`, disabled: dropped === 0 && !showsDropped });
    this.add.ariaPressed = `${isDrawing}`;
    this.undo.disabled = !review.canUndo;
    this.later.disabled = review.day.screenedBirds !== null;
    this.chosen.hidden = !selected;
    if (selected) {
      const chance =
        typeof selected.probability === "number"
          ? ` · ${percent(Math.min(99, Math.round(100 * selected.probability)) / 100)} likely`
          : "";
      fill(
        this.#heading,
        `Track ${selected.id}`,
        element("span", { class: "quiet small" }, ` · ${plural(selected.boxes.length, "scan")}${chance}`),
      );
      this.#map.href = webMapLink(located(review.day.site, selected.boxes[0].xMetres, selected.boxes[0].yMetres));
      const uncovered = selected.boxes.filter((box) => box.isUncovered).length;
      this.#uncovered.hidden = uncovered === 0;
      fill(this.#uncovered, `Not covered by ${plural(uncovered, "scan")}, which its count leaves out.`);
      for (const [index, label] of LABELS.entries()) this.labels[index].ariaPressed = `${label === selected.label}`;
    }
    for (const [input, text] of /** @type {const} */ ([
      [this.trackNote, selected?.note ?? ""],
      [this.dayNote, review.work.notes],
    ])) {
      if (input.value !== text) input.value = text;
    }
    fill(this.#sum, birds(review.birds));
  }

  /** @param {WorkTrack} track */
  #row(track) {
    const why = track.dropped && !isRoost(track) && DROPPED[/** @type {keyof DROPPED} */ (track.dropped)];
    const attributes = {
      class: isRoost(track) ? "roost" : null,
      "aria-current": track.id === this.screening.selectedId && "true",
      onclick: () => this.screening.select(track),
    };
    const cells = [
      element("b", {}, track.id),
      element("span", {}, track.label, this.screening.isDoubtful(track) ? " (in doubt)" : why && ` (${why})`),
      element("span", { class: "push" }, isRough(track) && "about ", birds(track.birds)),
    ];
    return element("li", {}, element("button", attributes, ...cells));
  }
}
