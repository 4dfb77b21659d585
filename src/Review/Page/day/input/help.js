/** @import { Action } from "./actions.js" */
import { ask } from "../../common/dialog.js";
import { element, kbd } from "../../common/dom.js";

const NOTES = [
  "To write a note, just type. Two different letters or digits with no pause between them are text: whatever they did is put back, and they go into the day's note.",
  "All labels but non-roost and duplicate count as roosts.",
  "With the mouse: pointing selects a track, and a click keeps it selected. Then dragging moves its circle or, at the edge, resizes it. Shift and drag draws a roost. The wheel zooms, and dragging the map pans.",
  "By touch: a tap selects, one finger drags, and two fingers zoom and pan. Every other action has a button.",
];

const UNLIKE_ROOSTUI = [
  "A day counts only once you submit it with Enter. Going to another day keeps your work as a draft. There is nothing to export.",
  "You screen the days that are drawn, which Enter and Shift+↓ lead to. ↑ and ↓ go by the calendar, and a day screened that way stands in for no draw.",
  "You can add a roost that the detector missed, and the total relies on it.",
];

/** @param {Record<string, Action[]>} groups */
export function showKeys(groups) {
  const lists = Object.entries(groups).map(([title, actions]) => {
    const rows = actions.flatMap((action) => [
      element("dt", {}, kbd(action.shown ?? action.keys.join(" "))),
      element("dd", {}, action.text),
    ]);
    return element("section", {}, element("h3", {}, title), element("dl", {}, ...rows));
  });
  const content = [
    element("div", { class: "keys", tabindex: -1, autofocus: true }, ...lists),
    ...NOTES.map((text) => element("p", { class: "quiet small" }, text)),
    element("h3", {}, "If you know roostui"),
    element("ul", { class: "small" }, ...UNLIKE_ROOSTUI.map((text) => element("li", {}, text))),
  ];
  ask("Keys", content, { "": "Close" });
}
