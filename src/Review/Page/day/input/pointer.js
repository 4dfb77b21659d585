/** @import { Panel } from "../scans/panel.js" */
/** @import { WorkTrack } from "../review.js" */
/** @import { Screening } from "../screening.js" */
import { boxAt, placed } from "../review.js";

const EDGE_PIXELS = 7;
const CLICK_PIXELS = 4;
let gestures = 0;

/** @typedef {{ xMetres: number, yMetres: number }} Place */

/** @param {Place} one @param {Place} other */
const distance = (one, other) => Math.hypot(one.xMetres - other.xMetres, one.yMetres - other.yMetres);

/**
 * Pointing selects, and a click keeps it so; dragging draws a new roost, moves or resizes the selected circle, or pans; the wheel zooms.
 * @param {Panel} panel @param {Screening} screening @param {() => void} hovered
 */
export function listenToPointer(panel, screening, hovered) {
  const { canvas } = panel;
  /** @type {{ down: PointerEvent, isClick: boolean, move: (event: PointerEvent) => void } | null} */
  let drag = null;
  /** @type {string | undefined} */
  let pointedId;

  // Only on entering or leaving a circle, so that a resting hand does not undo Tab or Esc.
  const pointAt = (/** @type {WorkTrack | undefined} */ track) => {
    if (track?.id !== pointedId) screening.pointAt(track);
    pointedId = track?.id;
  };

  canvas.addEventListener("pointerdown", (down) => {
    if (down.button !== 0) return;
    canvas.setPointerCapture(down.pointerId);
    drag = { down, isClick: true, move: startDrag(panel, screening, down) };
  });
  canvas.addEventListener("pointermove", (event) => {
    screening.pointer = panel.placeOf(event);
    hovered();
    if (drag) {
      drag.isClick &&= Math.hypot(event.clientX - drag.down.clientX, event.clientY - drag.down.clientY) < CLICK_PIXELS;
      if (!drag.isClick) drag.move(event);
    } else {
      const { cursor } = gripAt(panel, screening, event);
      canvas.style.cursor = cursor;
      pointAt(cursor === "crosshair" || cursor === "ew-resize" ? undefined : trackAt(panel, screening, screening.pointer));
    }
  });
  canvas.addEventListener("lostpointercapture", () => {
    if (drag?.isClick && !screening.isDrawing) screening.choose(trackAt(panel, screening, panel.placeOf(drag.down))?.id ?? "");
    drag = null;
  });
  canvas.addEventListener("pointerleave", () => {
    screening.pointer = null;
    pointAt(undefined);
    hovered();
  });
  const zoom = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    const [{ view }, fixed] = [screening, panel.placeOf(event)];
    const factor = Math.max(
      Math.exp(Math.max(-0.4, Math.min(0.4, event.deltaY / (event.deltaMode ? 12 : 400)))),
      15_000 / view.spanMetres,
    );
    const kept = (/** @type {keyof Place} */ axis) => fixed[axis] + factor * (view[axis] - fixed[axis]);
    screening.lookAt(kept("xMetres"), kept("yMetres"), factor * view.spanMetres);
  };
  canvas.addEventListener("wheel", zoom, { passive: false });
}

/** The smallest circle around a place. @param {Panel} panel @param {Screening} screening @param {Place} place */
function trackAt(panel, { tracks, scan }, place) {
  const around = tracks.flatMap((track) => {
    const box = scan && boxAt(track, scan.time);
    return box && distance(box, place) <= box.radiusMetres + EDGE_PIXELS / panel.zoom ? [{ track, box }] : [];
  });
  return around.toSorted((one, other) => one.box.radiusMetres - other.box.radiusMetres).at(0)?.track;
}

/** What a drag from here would do, named by its cursor. @param {Panel} panel @param {Screening} screening @param {PointerEvent} event */
function gripAt(panel, { tracks, chosenId, scan, isDrawing }, event) {
  // Not one that is only pointed at, or panning would move it.
  const chosen = tracks.find((track) => track.id === chosenId);
  const box = chosen && scan && boxAt(chosen, scan.time);
  if (scan?.pixels && (isDrawing || event.shiftKey)) return { cursor: "crosshair" };
  if (!box || !scan.pixels) return { cursor: "grab" };
  const outside = (distance(box, panel.placeOf(event)) - box.radiusMetres) * panel.zoom;
  const inner = Math.min(EDGE_PIXELS, (box.radiusMetres * panel.zoom) / 3);
  return { box, cursor: outside > EDGE_PIXELS ? "grab" : outside > -inner ? "ew-resize" : "move" };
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
    else if (screening.selected) screening.put(screening.selected, placed(circle, scan.time), gesture);
    isNew = false;
  };
}
