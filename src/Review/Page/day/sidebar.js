/** @import { Action } from "./input/actions.js" */
/** @import { Screening } from "./screening.js" */
/** @import { WorkTrack } from "./review.js" */
import { element, fill } from "../common/dom.js";
import { birds, percent, plural } from "../common/format.js";
import { buttonFor } from "./input/actions.js";
import { canBePutOff } from "./questions.js";
import { isRoost } from "./review.js";
import { located, webMapLink } from "./scans/places.js";
import { TrackList } from "./tracks/list.js";
import { join } from "./tracks/mending.js";
import { countedTwice, countedTwiceText } from "./tracks/rings.js";

const LONGEST_NOTE = 2000;

/** @param {string} label @param {(text: string) => void} typed */
const noteField = (label, typed) =>
  element("input", {
    "aria-label": label,
    placeholder: label,
    maxlength: LONGEST_NOTE,
    oninput: (event) => typed(event.target.value),
  });

/** The tracks, the notes, and the day's sum and outcomes. */
export class Sidebar {
  #sum = element("strong", { id: "day-birds" });
  #sumName = element("span");
  #heading = element("h3");
  #map = element("a", { class: "push", target: "_blank", rel: "noreferrer" }, "On a map ↗");
  #uncovered = element("p", { class: "uncovered problem" });
  twice = element("div", { class: "twice", role: "status" });
  #twiceShown = "";
  #droppedCount = element("span");

  /** @param {Screening} screening @param {Action[]} actions */
  constructor(screening, actions) {
    const { review } = screening;
    this.screening = screening;
    this.list = new TrackList(screening);
    this.dropped = buttonFor(actions, "D", this.#droppedCount);
    this.undo = buttonFor(actions, "U", "Undo");
    this.redo = buttonFor(actions, "R", "Redo");
    this.later = buttonFor(actions, "L", "Later");
    this.dayNote = noteField("Note on this day", (text) => review.change({ notes: text }, "notes"));
    this.trackNote = noteField("Note on this track", (text) =>
      review.changeTrack(screening.selectedId, { note: text }, `note ${screening.selectedId}`),
    );
    this.trackNote.addEventListener("focus", () => {
      screening.choose(screening.selectedId);
      screening.isHeld = true;
    });
    this.trackNote.addEventListener("blur", () => {
      screening.isHeld = false;
    });
    this.chosen = element(
      "section",
      { class: "chosen" },
      element("div", { class: "row" }, this.#heading, this.#map),
      this.#uncovered,
      this.trackNote,
    );
    this.root = element(
      "aside",
      { class: "sidebar", "aria-label": "Tracks" },
      element("div", { class: "row" }, element("h2", {}, "Tracks"), this.dropped, this.undo, this.redo),
      this.list.root,
      this.chosen,
      this.dayNote,
      element(
        "div",
        { class: "row outcomes" },
        buttonFor(actions, "N", "No roosts"),
        buttonFor(actions, "C", "Cannot judge"),
        this.later,
      ),
    );
    const submit = buttonFor(actions, "Enter", "Submit");
    submit.classList.add("primary", "submit");
    this.finish = element("section", { class: "finish row", "aria-label": "Submit" }, this.#sumName, this.#sum, submit);
  }

  /** Goes on with the day's note, from this text. What it returns is about all that is typed from here on. @param {string} text */
  writeOnDay(text) {
    const { review } = this.screening;
    const before = review.work.notes;
    this.dayNote.value = `${before.trimEnd()} ${text}`.trimStart().slice(0, LONGEST_NOTE);
    this.dayNote.focus();
    this.dayNote.setSelectionRange(LONGEST_NOTE, LONGEST_NOTE);
    review.change({ notes: this.dayNote.value }, "notes");
    return {
      remove: () => review.change({ notes: before }),
      written: () => this.dayNote.value.slice(before.trimEnd().length).trimStart(),
    };
  }

  draw() {
    const { review, selected, showsDropped } = this.screening;
    const dropped = review.work.tracks.filter(
      (track) => track.dropped && !isRoost(track) && !this.screening.isDoubtful(track),
    ).length;
    fill(this.#droppedCount, `${dropped} dropped`);
    Object.assign(this.dropped, { ariaPressed: `${showsDropped}`, disabled: dropped === 0 && !showsDropped });
    this.undo.disabled = !review.canUndo;
    this.redo.disabled = !review.canRedo;
    this.later.disabled = !canBePutOff(review.day);
    this.chosen.hidden = !selected;
    if (selected) this.#drawChosen(selected);
    if (this.dayNote.value !== review.work.notes) this.dayNote.value = review.work.notes;
    const differsFromTotal = review.day.gap || (review.day.screenedBirds !== null && review.hasChangedTracks);
    fill(this.#sumName, differsFromTotal ? "Birds if submitted" : "Birds this day");
    fill(this.#sum, birds(review.birds));
    this.#drawTwice();
    this.list.draw();
  }

  /** @param {WorkTrack} track */
  #drawChosen(track) {
    const chance =
      typeof track.probability === "number"
        ? ` · ${percent(Math.min(99, Math.round(100 * track.probability)) / 100)} likely`
        : "";
    fill(
      this.#heading,
      `Track ${track.id}`,
      element("span", { class: "quiet small" }, ` · ${plural(track.boxes.length, "scan")}${chance}`),
    );
    this.#map.href = webMapLink(located(this.screening.review.day.site, track.boxes[0].xMetres, track.boxes[0].yMetres));
    const uncovered = track.boxes.filter((box) => box.isUncovered).length;
    this.#uncovered.hidden = uncovered === 0;
    fill(this.#uncovered, `Not covered by ${plural(uncovered, "scan")}, which its count leaves out.`);
    if (this.trackNote.value !== (track.note ?? "")) this.trackNote.value = track.note ?? "";
  }

  /** One pair at a time, so that the warning never crowds out the list. */
  #drawTwice() {
    const { screening } = this;
    const pairs = () => countedTwice(screening.review.work.tracks);
    const [first, ...more] = pairs();
    const text = first
      ? `${countedTwiceText(first)}${more.length > 0 ? ` Also: ${more.map(([one, other]) => `${one.id} and ${other.id}`).join("; ")}.` : ""}`
      : "";
    if (text === this.#twiceShown) return;
    this.#twiceShown = text;
    const onclick = () => join(screening, pairs()[0][0], pairs()[0][1]);
    fill(this.twice, text && element("span", {}, text), text && element("button", { onclick }, "Join them"));
  }
}
