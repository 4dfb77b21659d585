/** @import { Panel } from "../scans/panel.js" */
/** @import { WorkTrack } from "../review.js" */
/** @import { Screening } from "../screening.js" */
/** @import { Place } from "../tracks/rings.js" */
import { boxAt, placed } from "../review.js";
import { LEAST_SPAN_METRES } from "../screening.js";
import { put } from "../tracks/mending.js";
import { distance } from "../tracks/rings.js";

// In pixels: how near to a circle's edge counts as on it, and how far a click may stray.
const MOUSE = { edge: 7, click: 4 };
const FINGER = { edge: 16, click: 10 };
let gestures = 0;

/** @param {PointerEvent} event */
const slackOf = (event) => (event.pointerType === "touch" ? FINGER : MOUSE);

/**
 * Pointing selects, and a click keeps it so. Dragging draws a new roost, moves or resizes the selected circle, or pans. The wheel
 * and two fingers zoom.
 * @param {Panel} panel @param {Screening} screening @param {() => void} hovered
 */
export function listenToPointer(panel, screening, hovered) {
  const { canvas } = panel;
  /** @type {{ down: PointerEvent, isClick: boolean, move: (event: PointerEvent) => void, putBack: () => void } | null} */
  let drag = null;
  /** The latest event of each pointer that is down on this panel. @type {Map<number, PointerEvent>} */
  const fingers = new Map();
  /** @type {string | undefined} */
  let pointedId;

  // Only on entering or leaving a circle, so that a resting hand does not undo Tab or Esc.
  const pointAt = (/** @type {WorkTrack | undefined} */ track) => {
    if (track?.id !== pointedId) screening.pointAt(track);
    pointedId = track?.id;
  };
  const abandonDrag = () => {
    if (drag && !drag.isClick) drag.putBack();
    drag = null;
  };

  // A second finger, wherever it lands, shows that the first one was no edit.
  canvas.closest(".day")?.addEventListener("pointerdown", abandonDrag, { capture: true });
  canvas.addEventListener("pointercancel", abandonDrag);
  canvas.addEventListener("pointerdown", (down) => {
    if (down.button !== 0) return;
    canvas.setPointerCapture(down.pointerId);
    fingers.set(down.pointerId, down);
    if (down.isPrimary) drag = { down, isClick: true, move: startDrag(panel, screening, down), putBack: screening.mark() };
  });
  canvas.addEventListener("pointermove", (event) => {
    screening.pointer = panel.placeOf(event);
    hovered();
    const last = fingers.get(event.pointerId);
    const other = [...fingers.values()].find((finger) => finger.pointerId !== event.pointerId);
    if (last) fingers.set(event.pointerId, event);
    if (last && other) {
      pinch(panel, screening, other, last, event);
    } else if (drag) {
      drag.isClick &&= pixelsApart(event, drag.down) < slackOf(event).click;
      if (!drag.isClick) drag.move(event);
    } else if (!last) {
      const { cursor } = gripAt(panel, screening, event);
      canvas.style.cursor = cursor;
      pointAt(cursor === "crosshair" || cursor === "ew-resize" ? undefined : trackAt(panel, screening, event));
    }
  });
  canvas.addEventListener("lostpointercapture", (event) => {
    fingers.delete(event.pointerId);
    if (drag?.isClick && !screening.isDrawing) screening.choose(trackAt(panel, screening, drag.down)?.id ?? "");
    drag = null;
  });
  canvas.addEventListener("pointerleave", () => {
    screening.pointer = null;
    pointAt(undefined);
    hovered();
  });
  const wheel = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    zoomAround(
      screening,
      panel.placeOf(event),
      Math.exp(Math.max(-0.4, Math.min(0.4, event.deltaY / (event.deltaMode ? 12 : 400)))),
    );
  };
  canvas.addEventListener("wheel", wheel, { passive: false });
}

/** @param {MouseEvent} one @param {MouseEvent} other */
const pixelsApart = (one, other) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);

/** Each finger's move zooms around the other, which adds up to a pan when both move alike. @param {Panel} panel @param {Screening} screening @param {PointerEvent} still @param {PointerEvent} from @param {PointerEvent} to */
function pinch(panel, screening, still, from, to) {
  const [before, after] = [pixelsApart(still, from), pixelsApart(still, to)];
  if (before === 0 || after === 0) return;
  const middle = (/** @type {MouseEvent} */ finger) =>
    panel.placeOf({ clientX: (still.clientX + finger.clientX) / 2, clientY: (still.clientY + finger.clientY) / 2 });
  const held = middle(from);
  zoomAround(screening, held, before / after);
  const [{ view }, now] = [screening, middle(to)];
  screening.lookAt(view.xMetres + held.xMetres - now.xMetres, view.yMetres + held.yMetres - now.yMetres, view.spanMetres);
}

/** @param {Screening} screening @param {Place} fixed @param {number} wanted The span's factor. */
function zoomAround(screening, fixed, wanted) {
  const { view } = screening;
  const factor = Math.max(wanted, LEAST_SPAN_METRES / view.spanMetres);
  const kept = (/** @type {keyof Place} */ axis) => fixed[axis] + factor * (view[axis] - fixed[axis]);
  screening.lookAt(kept("xMetres"), kept("yMetres"), factor * view.spanMetres);
}

/** The smallest circle under the pointer. @param {Panel} panel @param {Screening} screening @param {PointerEvent} event */
function trackAt(panel, { tracks, scan }, event) {
  const around = tracks.flatMap((track) => {
    const box = scan && boxAt(track, scan.time);
    return box && distance(box, panel.placeOf(event)) <= box.radiusMetres + slackOf(event).edge / panel.zoom
      ? [{ track, box }]
      : [];
  });
  return around.toSorted((one, other) => one.box.radiusMetres - other.box.radiusMetres).at(0)?.track;
}

/** What a drag from here would do, named by its cursor. @param {Panel} panel @param {Screening} screening @param {PointerEvent} event */
function gripAt(panel, { tracks, chosenId, scan, isDrawing, hidesTracks }, event) {
  // Not one that is only pointed at, or panning would move it.
  const chosen = tracks.find((track) => track.id === chosenId);
  const box = chosen && scan && boxAt(chosen, scan.time);
  if (scan?.pixels && (isDrawing || event.shiftKey)) return { cursor: "crosshair" };
  if (!box || !scan.pixels || hidesTracks) return { cursor: "grab" };
  const { edge } = slackOf(event);
  const outside = (distance(box, panel.placeOf(event)) - box.radiusMetres) * panel.zoom;
  const inner = Math.min(edge, (box.radiusMetres * panel.zoom) / 3);
  return { box, cursor: outside > edge ? "grab" : outside > -inner ? "ew-resize" : "move" };
}

/** @param {Panel} panel @param {Screening} screening @param {PointerEvent} down @returns {(event: PointerEvent) => void} */
function startDrag(panel, screening, down) {
  const { cursor, box } = gripAt(panel, screening, down);
  const [start, { view, scan }, gesture] = [panel.placeOf(down), screening, `drag ${++gestures}`];
  let isNew = cursor === "crosshair";
  return (event) => {
    const [east, north] = [(event.clientX - down.clientX) / panel.zoom, (down.clientY - event.clientY) / panel.zoom];
    if (cursor === "grab" || !scan) return screening.lookAt(view.xMetres - east, view.yMetres - north, view.spanMetres);
    const centre = box ?? start;
    const circle =
      box && cursor === "move"
        ? { ...box, xMetres: box.xMetres + east, yMetres: box.yMetres + north }
        : { ...centre, radiusMetres: distance(centre, panel.placeOf(event)) };
    screening.loop(false);
    screening.choose(isNew ? screening.review.add(placed(circle, scan.time), gesture) : screening.chosenId);
    if (isNew) screening.set({ isDrawing: false });
    else if (screening.selected) put(screening, screening.selected, placed(circle, scan.time), gesture);
    isNew = false;
  };
}
