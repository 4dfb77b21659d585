/** @import { Study } from "../common/types.js" */
import { get, studyLink } from "../common/api.js";
import { element, fill } from "../common/dom.js";
import { progressOf, scopeOf } from "../study/words.js";
import { headline } from "./reasons.js";
import { stateBadge } from "./summary.js";

/** A line for each study. A large one takes a moment to add up, so the rest of the page does not wait for it. */
export function studyList() {
  const holder = element("aside", { class: "studies", "aria-label": "Studies" });
  get("api/studies").then(
    (/** @type {Study[]} */ studies) => fill(holder, ...studies.map(line)),
    () => fill(holder, element("p", { class: "problem" }, "The studies could not be listed. Reload the page.")),
  );
  return holder;
}

/** @param {Study} study */
const line = (study) =>
  element(
    "p",
    { class: "row" },
    element("a", { class: "button", href: studyLink(study.name) }, `Study ${study.name}`),
    stateBadge(study),
    element("span", { class: "quiet small" }, `${scopeOf(study)}. ${progressOf(study)}.`),
    study.daysWaiting === 0 && study.provisional && element("span", { class: "small" }, headline(study.reasons[0])),
  );
