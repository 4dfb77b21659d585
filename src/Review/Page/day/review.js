/** @import { Box, Circle, Day, Label, Outcome, Submission, Track } from "../common/types.js" */

/** roostui's labels, in the order of their keys. @type {Label[]} */
export const LABELS = [
  "non-roost",
  "swallow-roost",
  "weather-roost",
  "unknown-noise-roost",
  "AP-roost",
  "duplicate",
  "bad-track",
];

/** @typedef {Track & { id: string, isEdited?: boolean }} WorkTrack The id is the detector's number, or A1, A2… for an added roost. */
/** @typedef {{ tracks: WorkTrack[], notes: string }} Work Never changed in place, so that undo can keep it. */

/** @param {{ label: Label }} track */
export const isRoost = ({ label }) => label !== "non-roost" && label !== "duplicate" && label !== "unlabelled";

/** @param {{ boxes: Box[] }} track @param {string} time */
export const boxAt = (track, time) => track.boxes.find((box) => Date.parse(box.time) === Date.parse(time));

/** Its birds come from the low cuts alone. @param {Track} track */
export const isRough = (track) => track.birds !== null && track.boxes.some((box) => box.roughBirds !== undefined);

/** @param {Box[]} boxes @returns {Box[]} */
export const circlesOf = (boxes) =>
  boxes.map(({ time, xMetres, yMetres, radiusMetres }) => ({ time, xMetres, yMetres, radiusMetres }));

/** @param {Box[]} one @param {Box[]} other */
const sameCircles = (one, other) => JSON.stringify(circlesOf(one)) === JSON.stringify(circlesOf(other));

/** @param {Box[]} boxes */
const inOrder = (boxes) => boxes.toSorted((one, other) => Date.parse(one.time) - Date.parse(other.time));

/** The track with other circles, whose birds are still to be counted. @param {WorkTrack} track @param {Box[]} boxes @returns {WorkTrack} */
export const withCircles = (track, boxes) => ({ ...track, boxes: inOrder(boxes), birds: null, isEdited: true });

/** @param {Track[]} tracks @returns {WorkTrack[]} */
function named(tracks) {
  let added = 0;
  return tracks.map((track) => ({ ...track, id: track.number === null ? `A${++added}` : `${track.number}` }));
}

/** A day's review as it is being made, with undo. */
export class Review {
  /** @type {Work[]} */
  #past = [];
  /** @type {Work[]} */
  #future = [];
  #gesture = "";

  /** @param {Day} day @param {() => void} changed */
  constructor(day, changed) {
    this.day = day;
    this.changed = changed;
    /** The version that the reviewer has seen. */
    this.version = day.version;
    this.work = Review.#startOf(day);
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** Whether a label or a circle differs from the day as it stands. */
  get hasChangedTracks() {
    const told = (/** @type {Work} */ { tracks }) => JSON.stringify(tracks.map((track) => [track.label, circlesOf(track.boxes)]));
    return told(this.work) !== told(Review.#startOf(this.day));
  }

  /** Whether there is any work to lose. */
  get isChanged() {
    const notes = (/** @type {Work} */ work) => JSON.stringify([work.notes, work.tracks.map((track) => track.note || null)]);
    return this.hasChangedTracks || notes(this.work) !== notes(Review.#startOf(this.day));
  }

  /** The day's birds, or null while a roost is uncounted. */
  get birds() {
    const roosts = this.work.tracks.filter(isRoost);
    return roosts.some((track) => track.birds === null || isRough(track))
      ? null
      : roosts.reduce((sum, track) => sum + (track.birds ?? 0), 0);
  }

  /** @param {Day} day @returns {Work} */
  static #startOf(day) {
    return { tracks: named(day.tracks), notes: day.reviews.at(-1)?.notes ?? "" };
  }

  /** @param {Partial<Work>} change @param {string} [gesture] Changes in a row with the same name undo as one. */
  change(change, gesture = "") {
    this.#record({ ...this.work, ...change }, gesture);
    this.changed();
  }

  /** @param {Work} work @param {string} gesture */
  #record(work, gesture) {
    if (!gesture || gesture !== this.#gesture) this.#past.push(this.work);
    [this.work, this.#future, this.#gesture] = [work, [], gesture];
  }

  /** @param {string} id @param {Partial<WorkTrack>} change @param {string} [gesture] */
  changeTrack(id, change, gesture) {
    this.change({ tracks: this.work.tracks.map((track) => (track.id === id ? { ...track, ...change } : track)) }, gesture);
  }

  /** With no circles left, an added roost goes and a detector's track is rejected. @param {WorkTrack} track @param {Box[]} boxes @param {string} [gesture] */
  reshape(track, boxes, gesture) {
    if (boxes.length > 0) {
      this.changeTrack(track.id, withCircles(track, boxes), gesture);
    } else if (track.number === null) {
      this.change({ tracks: this.work.tracks.filter((other) => other.id !== track.id) });
    } else {
      this.changeTrack(track.id, { label: "non-roost" });
    }
  }

  /** A roost that is not yet in the work. @param {Box[]} boxes @returns {WorkTrack} */
  newRoost(boxes) {
    const added = this.work.tracks.filter((track) => track.number === null).map((track) => +track.id.slice(1));
    return {
      id: `A${1 + Math.max(0, ...added)}`,
      number: null,
      label: "swallow-roost",
      dropped: null,
      birds: null,
      note: null,
      boxes,
    };
  }

  /** @param {Box} box @param {string} [gesture] @returns {string} The new roost's id. */
  add(box, gesture) {
    const track = this.newRoost([box]);
    this.change({ tracks: [...this.work.tracks, track] }, gesture);
    return track.id;
  }

  /** @returns {() => void} Puts the work back as it is now, with its undo and redo. */
  mark() {
    const [work, past, future, gesture] = [this.work, [...this.#past], [...this.#future], this.#gesture];
    return () => {
      const hasMoved = this.work !== work;
      [this.work, this.#past, this.#future, this.#gesture] = [work, past, future, gesture];
      if (hasMoved) this.changed();
    };
  }

  /** Takes in the server's count of these circles, unless they have been changed since. @param {Box[]} asked @param {{ birds: number, boxes: Box[] }} counted */
  counted(asked, counted) {
    this.work = {
      ...this.work,
      tracks: this.work.tracks.map((track) => (track.boxes === asked ? { ...track, ...counted } : track)),
    };
  }

  undo() {
    this.#step(this.#past, this.#future);
  }

  redo() {
    this.#step(this.#future, this.#past);
  }

  /** @param {Work[]} from @param {Work[]} to */
  #step(from, to) {
    const work = from.pop();
    if (work) {
      to.push(this.work);
      [this.work, this.#gesture] = [work, ""];
      this.changed();
    }
  }

  /** Goes over to the day as it now is. Undo brings the earlier work back. @param {Day} day */
  adopt(day) {
    [this.day, this.version] = [day, day.version];
    this.change(Review.#startOf(day));
  }

  /** Takes up a draft on this day's tracks, as the state to which Undo leads back. @param {Submission} draft */
  resume(draft) {
    [this.work, this.#past, this.#future] = [this.#workOf(draft), [], []];
    this.version = this.isChanged ? draft.version : this.day.version;
  }

  /** Takes up what another tab has done. Changes that came from it in a row undo as one. @param {Submission} draft */
  follow(draft) {
    this.#record(this.#workOf(draft), "another tab");
    this.version = draft.version;
  }

  /** @param {Submission} draft @returns {Work} */
  #workOf(draft) {
    const verdicts = draft.tracks ?? [];
    const found = this.day.tracks
      .filter((track) => track.number !== null)
      .map((track) => {
        const verdict = verdicts.find((one) => one.number === track.number);
        const reshaped =
          verdict?.circles && !sameCircles(verdict.circles, track.boxes) ? { boxes: verdict.circles, birds: null } : {};
        return verdict
          ? { ...track, label: verdict.label, note: verdict.note ?? null, isEdited: verdict.isEdited, ...reshaped }
          : track;
      });
    const added = verdicts.flatMap(({ number = null, label, note = null, circles }) =>
      circles && number === null ? [{ number, label, note, dropped: null, birds: null, boxes: circles }] : [],
    );
    return { tracks: named([...found, ...added]), notes: draft.notes ?? "" };
  }

  /** @param {Outcome} outcome @param {string | null} [reason] @returns {Submission} */
  submission(outcome, reason = null) {
    const tracks = this.work.tracks.map(({ number, label, note, boxes, isEdited = false }) => ({
      number,
      label,
      note: note || null,
      circles: circlesOf(boxes),
      isEdited,
    }));
    return { version: this.version, outcome, reason, tracks, notes: this.work.notes || null };
  }
}

/** A circle that the server will take: on the frame, and in whole metres. @param {Circle} circle @param {string} time @returns {Box} */
export function placed({ xMetres, yMetres, radiusMetres }, time) {
  const within = (/** @type {number} */ metres, least = -150_000) => Math.round(Math.min(150_000, Math.max(least, metres)));
  return { time, xMetres: within(xMetres), yMetres: within(yMetres), radiusMetres: within(radiusMetres, 500) };
}
