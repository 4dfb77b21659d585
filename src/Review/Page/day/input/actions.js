/** @import { Outcome } from "../../common/types.js" */
/** @import { Child } from "../../common/dom.js" */
/** @import { WorkTrack } from "../review.js" */
/** @import { Screening } from "../screening.js" */
import { clearRemark, element, kbd, remark } from "../../common/dom.js";
import { LABELS } from "../review.js";
import { addBesideCentre, extend, join, nudge, split, trim } from "../tracks/mending.js";
import { otherHalf } from "../tracks/rings.js";
import { showKeys } from "./help.js";

/**
 * One thing that the reviewer can do. The keys, the buttons and the help all come from this list.
 * @typedef {{
 *   keys: string[], text: string, run: (index: number) => unknown, shown?: string, repeats?: boolean, goesWithLabel?: boolean
 * }} Action
 */

/**
 * What an action asks of the rest of the day's page.
 * @typedef {{
 *   finish: (outcome: Outcome) => unknown, stepDay: (by: number, amongWaiting: boolean) => unknown,
 *   writeNote: (isOnTrack: boolean) => void, escape: () => void
 * }} Desk
 */

/** Short names for the buttons. @type {Record<string, string | undefined>} */
const KEY_NAMES = { " ": "Space", Delete: "Del", "-": "−", ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓" };

/** @param {Screening} screening @param {Desk} desk @returns {Record<string, Action[]>} */
export function actionsOf(screening, desk) {
  const { review } = screening;
  const arrows = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"];

  /** @param {(track: WorkTrack, index: number) => void} edit */
  const onTrack = (edit) => (/** @type {number} */ index) => {
    const track = screening.selected;
    if (!track) return remark("Select a track first: press Tab, or point at its circle.");
    screening.choose(track.id);
    edit(track, index);
  };

  const add = () => {
    if (!screening.scan?.pixels) return remark("A roost can only be drawn where the radar data is at hand.");
    screening.loop(false);
    screening.set({ isDrawing: !screening.isDrawing });
  };

  /** @param {number} index */
  const move = (index) => {
    const [east, north] = [[-1, 1, 0, 0][index], [0, 0, 1, -1][index]];
    if (screening.isDrawing) addBesideCentre(screening, east, north);
    else onTrack((track) => nudge(screening, track, east, north, 0))(index);
  };

  /** @param {WorkTrack} track @param {(msAfterThisScan: number) => boolean} goes */
  const trimAndSay = (track, goes) => {
    if (trim(screening, track, goes))
      remark("A track's count is a mean over its circles, so it may have risen. Delete removes the whole roost; U undoes.");
  };

  /** @param {WorkTrack} track */
  const joinAndSay = (track) => {
    const other = otherHalf(track, review.work.tracks);
    if (!other) return remark(`No other track lies on the ring of track ${track.id}, so nothing was joined.`);
    join(screening, track, other);
    remark(`Track ${track.id} now has the circles of ${other.id}, which no longer counts. U undoes.`);
  };

  /** @param {WorkTrack} track */
  const splitAndSay = (track) => {
    const later = split(screening, track);
    remark(
      later
        ? `From this scan on, track ${track.id} is now ${later.id}. U undoes.`
        : "Nothing was split. Go to the scan where the second part begins.",
    );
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
      {
        keys: ["Shift+ArrowLeft", "Shift+ArrowRight"],
        shown: "Shift+← →",
        text: "Step through the scans with tracks",
        repeats: true,
        run: (index) => screening.stepToTracks(index ? 1 : -1),
      },
      {
        keys: ["ArrowUp", "ArrowDown", "Shift+ArrowUp", "Shift+ArrowDown"],
        shown: "↑ ↓",
        text: "Previous or next day; with Shift, among those that wait",
        run: (index) => desk.stepDay(index % 2 ? 1 : -1, index > 1),
      },
      { keys: [" "], shown: "Space", text: "Loop the scans", run: () => screening.loop(!screening.isLooping) },
      {
        keys: ["Tab", "Shift+Tab"],
        shown: "Tab",
        text: "Next track; with Shift, previous",
        repeats: true,
        run: (index) => screening.stepTrack(index ? -1 : 1),
      },
      { keys: ["Escape"], shown: "Esc", text: "Deselect; then leave the radar", run: () => desk.escape() },
      { keys: ["Z"], text: "Zoom to the track, and back", goesWithLabel: true, run: () => screening.toggleZoom() },
      {
        keys: ["D"],
        text: "Show the dropped tracks",
        goesWithLabel: true,
        run: () => screening.set({ showsDropped: !screening.showsDropped }),
      },
      {
        keys: ["H"],
        text: "Hide the circles",
        goesWithLabel: true,
        run: () => screening.set({ hidesTracks: !screening.hidesTracks }),
      },
      { keys: ["?"], text: "Show the keys", run: () => showKeys(groups) },
    ],
    Label: LABELS.map((label, index) => ({
      keys: [`${index + 1}`],
      text: label,
      run: onTrack((track) => review.changeTrack(track.id, { label })),
    })),
    Mend: [
      { keys: ["A"], text: "Add a missed roost", run: add },
      { keys: ["E"], text: "Extend to this scan, or the next", run: onTrack((track) => extend(screening, track)) },
      { keys: ["J"], text: "Join with the track on the same ring", run: onTrack(joinAndSay) },
      { keys: ["S"], text: "Split before this scan", run: onTrack(splitAndSay) },
      { keys: ["X"], text: "Remove this scan's circle", run: onTrack((track) => trimAndSay(track, (after) => after === 0)) },
      {
        keys: ["[", "]"],
        text: "Trim before or after this scan",
        run: onTrack((track, index) => trimAndSay(track, (after) => (index ? after > 0 : after < 0))),
      },
      {
        keys: ["Delete", "Backspace"],
        shown: "Delete",
        text: "Remove a drawn roost, or reject a track",
        run: onTrack((track) => {
          review.reshape(track, []);
          remark(`Track ${track.id} no longer counts. U undoes.`);
        }),
      },
      {
        keys: arrows.map((arrow) => `Ctrl+Shift+${arrow}`),
        shown: "Ctrl+Shift+arrows",
        text: "Move the circle",
        repeats: true,
        run: move,
      },
      {
        keys: ["-", "+", "="],
        shown: "− +",
        text: "Resize the circle",
        repeats: true,
        run: onTrack((track, index) => nudge(screening, track, 0, 0, index ? 0.5 : -0.5)),
      },
      {
        keys: ["T"],
        text: "Go to the day's note. Or just type",
        run: () => desk.writeNote(false),
      },
      { keys: ["F2", "Shift+T"], shown: "F2", text: "Go to the track's note", run: () => desk.writeNote(true) },
      {
        keys: ["U", "Ctrl+Z"],
        shown: "U, Ctrl+Z",
        text: "Undo",
        repeats: true,
        goesWithLabel: true,
        run: () =>
          review.canUndo ? review.undo() : remark("Nothing has changed since this day was opened, so there is nothing to undo."),
      },
      { keys: ["R", "Ctrl+Shift+Z", "Ctrl+Y"], shown: "R", text: "Redo", repeats: true, run: () => review.redo() },
    ],
    Finish: [
      { keys: ["Enter"], text: "Submit, and go to the next day", run: () => desk.finish("screened") },
      { keys: ["N"], text: "No roosts (asks first)", run: () => desk.finish("no-roosts") },
      { keys: ["C"], text: "Cannot be judged", run: () => desk.finish("cannot-judge") },
      { keys: ["L"], text: "Later (asks first)", run: () => desk.finish("later") },
    ],
  };
  return groups;
}

/** @param {Action[]} actions @param {string} key @returns {() => unknown} */
export const actionFor = (actions, key) => () => {
  const action = actions.find((one) => one.keys.includes(key));
  clearRemark();
  return action?.run(action.keys.indexOf(key));
};

/** @param {Action[]} actions @param {string} key @param {Child} text */
export const buttonFor = (actions, key, text) =>
  element("button", { onclick: actionFor(actions, key) }, text, kbd(KEY_NAMES[key] ?? key));
