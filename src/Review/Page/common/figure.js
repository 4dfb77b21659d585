/** @import { Figure, Shape } from "./types.js" */
import { element, svg } from "./dom.js";
import { verbatim } from "./wording.js";

const PHONE_PIXELS = 600;
const LARGEST_SCALE = 1.5;

/** Added to a route that gives figures, so that they are laid out narrow in a window of up to that width. */
export const figureQuery = (pixels = PHONE_PIXELS) => (matchMedia(`(max-width: ${pixels}px)`).matches ? "?narrow=true" : "");

/** The server lays figures out, so that the page and the report show the same. @param {Figure} figure @param {(siteOrDate: string) => string} [linkTo] */
export function figureOf({ title, caption, width, height, shapes }, linkTo) {
  // The table beside a map has the same links, for the keyboard and for screen readers.
  const drawn = shapes.map((shape) => {
    const target = shape.site ?? shape.date;
    return target && linkTo ? svg("a", { href: linkTo(target), tabindex: -1 }, nodeOf(shape)) : nodeOf(shape);
  });
  const drawing = svg("svg", { class: "figure", viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" }, ...drawn);
  drawing.style.maxWidth = `${LARGEST_SCALE * width}px`;
  return element(
    "figure",
    { role: "group", "aria-label": title },
    drawing,
    element("figcaption", { class: "quiet small" }, caption),
  );
}

/** @param {Shape} shape */
function nodeOf({ kind, points, size, stroke, fill, text, anchor, isTurned, title, site }) {
  const paint = {
    fill: fill ? `var(--ink-${fill})` : kind === "circle" ? "transparent" : "none",
    stroke: stroke && `var(--ink-${stroke})`,
  };
  const [x, y] = points;
  const tip = title && svg("title", {}, title);
  if (kind === "line") return svg("polyline", { ...paint, points: points.join(" "), "stroke-width": size });
  if (kind === "area") return svg("polygon", { ...paint, points: points.join(" "), "stroke-width": size }, tip);
  if (kind === "circle") return svg("circle", { ...paint, cx: x, cy: y, r: size }, tip);
  return svg(
    "text",
    { ...paint, x, y, "font-size": 1.2 * size, "text-anchor": anchor, transform: isTurned && `rotate(-90 ${x} ${y})` },
    site ? verbatim(text) : text,
    tip,
  );
}
