/** @import { Outcome } from "../common/types.js" */
/** @import { Screening } from "./screening.js" */
import { ask, element, isForControl, kbd, toast } from "../common/dom.js";
import { LABELS, placed } from "./review.js";

/**
 * One thing that the reviewer can do. The keys, the buttons and the help all come from this list.
 * @typedef {{ keys: string[], text: string, run: (index: number) => unknown, shown?: string, repeats?: boolean }} Action
 */

/** @param {Screening} screening @param {(outcome: Outcome) => unknown} finish @returns {Record<string, Action[]>} */
export function actionsOf(screening, finish) {
  const { review } = screening;
  const arrows = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"];

  /** @param {(index: number) => void} edit */
  const onTrack = (edit) => (/** @type {number} */ index) =>
    screening.selected ? edit(index) : toast("Select a track first: press Tab, or click its circle.");

  // A second press needs no mouse: it puts a circle in the middle, to be moved by the keys.
  const add = () => {
    const { scan, view, isDrawing } = screening;
    if (!scan?.pixels) return toast("A roost can only be drawn where the radar data is at hand.");
    const selectedId = isDrawing ? review.add(placed({ ...view, radiusMetres: 5000 }, scan.time)) : screening.selectedId;
    screening.loop(false);
    screening.set({ isDrawing: !isDrawing, selectedId });
  };

  /** @type {Record<string, Action[]>} */
  const groups = {
    Look: [
      {
        keys: arrows.slice(0, 2),
        shown: "← →",
        text: "Step through the scans",
        repeats: true,
        run: (index) => screening.stepScan(index ? 1 : -1),
      },
      { keys: [" "], shown: "Space", text: "Loop the scans", run: () => screening.loop(!screening.isLooping) },
      {
        keys: ["Tab", "Shift+Tab"],
        shown: "Tab",
        text: "Next track; with Shift, previous",
        repeats: true,
        run: (index) => screening.stepTrack(index ? -1 : 1),
      },
      { keys: ["Z"], text: "Zoom to the track, and back", run: () => screening.toggleZoom() },
      { keys: ["D"], text: "Show the dropped tracks", run: () => screening.set({ showsDropped: !screening.showsDropped }) },
      { keys: ["H"], text: "Hide the circles", run: () => screening.set({ hidesTracks: !screening.hidesTracks }) },
      { keys: ["?"], text: "Show the keys", run: () => showKeys(groups) },
    ],
    Label: LABELS.map((label, index) => ({
      keys: [`${index + 1}`],
      text: label,
      run: onTrack(() => review.changeTrack(screening.selectedId, { label })),
    })),
    Mend: [
      { keys: ["A"], text: "Add a missed roost", run: add },
      { keys: ["E"], text: "Extend to this scan, or the next", run: onTrack(() => screening.extend()) },
      {
        keys: ["X", "Delete"],
        shown: "X",
        text: "Remove this scan's circle",
        run: onTrack(() => screening.trim((after) => after === 0)),
      },
      {
        keys: ["[", "]"],
        text: "Trim before or after this scan",
        run: onTrack((index) => screening.trim((after) => (index ? after > 0 : after < 0))),
      },
      {
        keys: arrows.map((arrow) => `Shift+${arrow}`),
        shown: "Shift+arrows",
        text: "Move the circle",
        repeats: true,
        run: onTrack((index) => screening.nudge([-1, 1, 0, 0][index], [0, 0, 1, -1][index], 0)),
      },
      {
        keys: ["-", "+", "="],
        shown: "− +",
        text: "Resize the circle",
        repeats: true,
        run: onTrack((index) => screening.nudge(0, 0, index ? 0.5 : -0.5)),
      },
      { keys: ["U", "Ctrl+Z"], shown: "U, Ctrl+Z", text: "Undo", repeats: true, run: () => review.undo() },
      { keys: ["R", "Ctrl+Shift+Z", "Ctrl+Y"], shown: "R", text: "Redo", repeats: true, run: () => review.redo() },
    ],
    Finish: [
      { keys: ["Enter"], text: "Submit, and go to the next day", run: () => finish("screened") },
      { keys: ["N"], text: "No roosts", run: () => finish("no-roosts") },
      { keys: ["C"], text: "Cannot be judged", run: () => finish("cannot-judge") },
      { keys: ["L"], text: "Later", run: () => finish("later") },
    ],
  };
  return groups;
}

/** @param {Action[]} actions @param {string} key @returns {() => unknown} */
export const actionFor = (actions, key) => () => {
  const action = actions.find((one) => one.keys.includes(key));
  return action?.run(action.keys.indexOf(key));
};

/** @param {Action[]} actions @param {KeyboardEvent} event */
export function onKey(actions, event) {
  const isCommand = (event.ctrlKey && !event.altKey) || event.metaKey;
  const shift = event.shiftKey && (isCommand || /^(Tab|Arrow)/.test(event.key));
  const key = `${isCommand ? "Ctrl+" : ""}${shift ? "Shift+" : ""}${event.key.length === 1 ? event.key.toUpperCase() : event.key}`;
  const action = actions.find((one) => one.keys.includes(key));
  if (action && !isForControl(event) && !(event.altKey && event.key.length > 1)) {
    event.preventDefault();
    // A held Enter must not submit days unseen.
    if (action.repeats || !event.repeat) actionFor(actions, key)();
  }
}

/** @param {Record<string, Action[]>} groups */
function showKeys(groups) {
  const lists = Object.entries(groups).map(([title, actions]) => {
    const rows = actions.flatMap((action) => [
      element("dt", {}, kbd(action.shown ?? action.keys.join(" "))),
      element("dd", {}, action.text),
    ]);
    return element("section", {}, element("h3", {}, title), element("dl", {}, ...rows));
  });
  const notes = [
    "All labels but non-roost and duplicate count as roosts.",
    "With the mouse: click selects a track, and dragging moves its circle or, at the edge, resizes it. Shift and drag draws a roost. The wheel zooms, and dragging the map pans.",
    "Esc leaves the radar, so that Tab reaches the buttons, and comes back to it.",
  ];
  ask(
    "Keys",
    [element("div", { class: "keys" }, ...lists), ...notes.map((text) => element("p", { class: "quiet small" }, text))],
    { "": "Close" },
  );
}
