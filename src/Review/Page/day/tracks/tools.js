/** @import { Action } from "../input/actions.js" */
/** @import { Screening } from "../screening.js" */
import { element, fill } from "../../common/dom.js";
import { buttonFor } from "../input/actions.js";
import { LABELS } from "../review.js";
import { otherHalf } from "./rings.js";

/** A button for each label, and for each way to mend a track. They are always there, so that selecting never moves the radar. */
export class Tools {
  #joinText = element("span");

  /** @param {Screening} screening @param {Action[]} actions */
  constructor(screening, actions) {
    this.screening = screening;
    this.labels = LABELS.map((label, index) => buttonFor(actions, `${index + 1}`, label));
    this.add = buttonFor(actions, "A", "Add roost");
    this.join = buttonFor(actions, "J", this.#joinText);
    this.join.className = "join";
    this.mends = [
      buttonFor(actions, "E", "Extend"),
      buttonFor(actions, "S", "Split"),
      buttonFor(actions, "[", "Trim before"),
      buttonFor(actions, "]", "Trim after"),
      buttonFor(actions, "X", "Trim this"),
      buttonFor(actions, "-", "Smaller"),
      buttonFor(actions, "+", "Larger"),
      buttonFor(actions, "Delete", "Remove"),
    ];
    this.root = element(
      "section",
      { class: "tools", "aria-label": "Label and mend" },
      element("div", { class: "row labels" }, ...this.labels),
      element("div", { class: "row" }, this.add, this.join, ...this.mends),
    );
  }

  draw() {
    const { selected, isDrawing, review } = this.screening;
    const half = selected && otherHalf(selected, review.work.tracks);
    for (const button of [...this.labels, ...this.mends]) button.disabled = !selected;
    for (const [index, label] of LABELS.entries()) this.labels[index].ariaPressed = `${label === selected?.label}`;
    this.add.ariaPressed = `${isDrawing}`;
    this.join.disabled = !half;
    fill(this.#joinText, half ? `Join ${half.id}` : "Join");
  }
}
