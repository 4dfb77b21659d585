/** @import { Study } from "../common/types.js" */
import { get, studyLink } from "../common/api.js";
import { element, fill } from "../common/dom.js";
import { progressOf, scopeOf } from "../study/words.js";
import { firstSentence } from "./reasons.js";
import { stateBadge } from "./summary.js";

/** A line for each study. A large one takes a moment to add up, so the rest of the page does not wait for it. */
export function studyList() {
  const holder = element("section", { class: "card studies" });
  get("api/studies").then(
    (/** @type {Study[]} */ studies) => fill(holder, studies.length > 0 && element("h2", {}, "Studies"), ...studies.map(line)),
    () => fill(holder, element("p", { class: "problem" }, "The studies could not be listed. Reload the page.")),
  );
  return holder;
}

/** @param {Study} study */
const line = (study) =>
  element(
    "p",
    { class: "line" },
    element("a", { class: "button", href: studyLink(study.name) }, `Study ${study.name}`),
    element(
      "span",
      { class: "small" },
      stateBadge(study),
      element("span", { class: "quiet" }, ` ${scopeOf(study)}. ${progressOf(study)}. `),
      study.provisional && firstSentence(study.reasons[0]),
    ),
  );
