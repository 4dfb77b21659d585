/** @import { Child } from "../common/dom.js" */
/** @import { Study, StudyReceipt } from "../common/types.js" */
import { post, studyPath } from "../common/api.js";
import { reasonInput } from "../common/dialog.js";
import { element, toast } from "../common/dom.js";
import { askAndSend } from "../common/request.js";

/** @typedef {{ title: string, content: Child[], yes: string, path: string, body: () => unknown }} Question */

/** @param {Study} study @param {() => void} changed @param {AbortSignal} signal */
export function changeButtons(study, changed, signal) {
  /** @param {string} text @param {(study: Study) => Question} question */
  const button = (text, question) => {
    const onclick = async () => {
      const asked = question(study);
      /** @type {StudyReceipt | null} */
      const receipt = await askAndSend(asked, () => post(`${studyPath(study.name)}/${asked.path}`, asked.body()), signal);
      if (receipt) toast(receipt.lines[0] ?? "Nothing was left to do.");
      if (receipt && !signal.aborted) changed();
    };
    return element("button", { onclick }, text);
  };
  return element(
    "p",
    { class: "row small" },
    !study.hasEnded && button("Raise the budget, or add to it…", change),
    study.hasGaps && button("Accept what it lacks…", accept),
    !study.hasEnded && button("End it…", end),
  );
}

/** @param {Study} study @returns {Question} */
function change(study) {
  const days = element("input", { type: "number", min: 1, placeholder: study.days, autofocus: true });
  const stations = element("input", { placeholder: "Such as KDTX, KGRR" });
  const years = element("input", { placeholder: "Such as 2021-2024" });
  return {
    title: `Change the study ${study.name}`,
    content: [
      element("label", {}, "Days to screen in all", days),
      element("label", {}, "Stations to add", stations),
      element("label", {}, "Years to add", years),
      element(
        "p",
        { class: "quiet small" },
        "The estimate stays unbiased, unless you change the study because of what it shows.",
      ),
    ],
    yes: "Change",
    path: "changes",
    body: () => ({ days: days.value ? days.valueAsNumber : null, stations: [stations.value], years: years.value }),
  };
}

/** @param {Study} study @returns {Question} */
function accept(study) {
  const reason = reasonInput("Such as: the archive has no scans of those days");
  return {
    title: `Accept what ${study.name} lacks`,
    content: [
      element("p", {}, "Its unknown days, stale days and station-years without days will no longer keep it from being final."),
      element("p", {}, "Nothing is mended. The totals hold none of the unknown birds, and the index fills them in."),
      element("label", {}, "Why is that acceptable?", reason),
    ],
    yes: "Accept",
    path: "acceptances",
    body: () => ({ reason: reason.value }),
  };
}

/** @param {Study} study @returns {Question} */
function end(study) {
  const sure = element("input", { type: "checkbox", required: true });
  return {
    title: `End the study ${study.name}`,
    content: [
      element(
        "p",
        {},
        "Its waiting days leave the queue, and it draws no more. It keeps the estimate of the rounds that are fully screened.",
      ),
      element("p", {}, element("label", { class: "row" }, sure, "I know that this cannot be undone")),
    ],
    yes: "End it",
    path: "end",
    body: () => undefined,
  };
}
