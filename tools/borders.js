// Makes the maps' land, lakes and borders from Natural Earth's shapefiles at 1:10 million: `npm run borders -- FOLDER`.
// FOLDER has the subfolders physical and cultural, as in conda-forge's cartopy_offlinedata.
import { readFileSync, writeFileSync } from "node:fs";

/** @typedef {[latitude: number, longitude: number]} Point */

// All in degrees. Near a station a shore keeps its detail. Farther off it only has to frame a map of many stations.
const [NEAR, FARTHEST] = [3.5, 20];
const [FINE_STEP, COARSE_STEP] = [0.008, 0.3];
const LEAST_RING_POINTS = 4;

const folder = process.argv[2];

/** @type {Point[]} */
const stations = readFileSync("src/Radar/Stations/stations.txt", "utf8")
  .split("\n")
  .filter((line) => /^[A-Z]/.test(line))
  .map((line) => line.split(/\s+/))
  .map(([, latitude, longitude]) => [+latitude, +longitude]);

/** @param {Point} one @param {Point} other */
const apart = (one, other) => Math.hypot(one[0] - other[0], (one[1] - other[1]) * Math.cos((one[0] * Math.PI) / 180));

/** @param {Point} point @param {number} degrees */
const isWithin = (point, degrees) => stations.some((station) => apart(station, point) < degrees);

/** Every ring or line of a file, after the ESRI Shapefile Technical Description. @param {string} name @returns {Point[][]} */
function pathsOf(name) {
  const file = readFileSync(`${folder}/${name}.shp`);
  const [fileHeader, recordHeader, typeAndBounds] = [100, 8, 36];
  const paths = [];
  for (let record = fileHeader; record < file.length; record += recordHeader + 2 * file.readInt32BE(record + 4)) {
    const isEmpty = file.readInt32LE(record + recordHeader) === 0;
    if (isEmpty) continue;
    const counts = record + recordHeader + typeAndBounds;
    const [parts, points] = [file.readInt32LE(counts), file.readInt32LE(counts + 4)];
    const starts = [...Array.from({ length: parts }, (_, part) => file.readInt32LE(counts + 8 + 4 * part)), points];
    const first = counts + 8 + 4 * parts;
    /** @param {number} index @returns {Point} */
    const pointAt = (index) => [file.readDoubleLE(first + 16 * index + 8), file.readDoubleLE(first + 16 * index)];
    for (let part = 0; part < parts; part++)
      paths.push(Array.from({ length: starts[part + 1] - starts[part] }, (_, step) => pointAt(starts[part] + step)));
  }
  return paths;
}

/** An outer ring runs clockwise, and a hole the other way. @param {Point[]} ring */
const isHole = (ring) => ring.slice(1).reduce((sum, to, from) => sum + (to[1] - ring[from][1]) * (to[0] + ring[from][0]), 0) < 0;

/** The edges near a station that two of the rings share, which are borders and no shores. @param {Point[][]} rings */
function sharedEdges(rings) {
  const seen = new Set();
  /** @type {Point[][]} */
  const lines = [];
  for (const ring of rings.filter((one) => isWithin(one[0], FARTHEST))) {
    for (const [index, to] of ring.slice(1).entries()) {
      const from = ring[index];
      seen.add(`${from} ${to}`);
      if (!seen.has(`${to} ${from}`) || !isWithin(from, NEAR)) continue;
      if (lines.at(-1)?.at(-1) === from) lines[lines.length - 1].push(to);
      else lines.push([from, to]);
    }
  }
  return lines;
}

/** @param {Point[]} path */
function thinned(path) {
  const kept = [path[0]];
  for (const point of path.slice(1, -1)) {
    if (apart(point, kept[kept.length - 1]) >= (isWithin(point, NEAR) ? FINE_STEP : COARSE_STEP)) kept.push(point);
  }
  return [...kept, path[path.length - 1]];
}

/** @param {string} kind @param {Point[]} path */
function lineOf(kind, path) {
  const points = path.some((point) => isWithin(point, FARTHEST)) ? thinned(path) : [];
  if (points.length < (["land", "water"].includes(kind) ? LEAST_RING_POINTS : 2)) return [];
  const rounded = points.map((point) => point.map((degrees) => Math.round(1000 * degrees)));
  const steps = rounded.flatMap((point, index) => point.map((value, axis) => value - (rounded[index - 1]?.[axis] ?? 0)));
  return [`${kind} ${steps.join(" ")}`];
}

const lines = [
  "# Made by tools/borders.js from Natural Earth, which is in the public domain. Each line is a ring or a path, painted over those",
  "# before it: its kind, and then steps of latitude and longitude in thousandths of a degree.",
  ...pathsOf("physical/ne_10m_land").flatMap((ring) => lineOf(isHole(ring) ? "water" : "land", ring)),
  ...pathsOf("physical/ne_10m_lakes").flatMap((ring) => lineOf(isHole(ring) ? "land" : "water", ring)),
  ...sharedEdges(pathsOf("cultural/ne_10m_admin_1_states_provinces_lakes")).flatMap((line) => lineOf("state", line)),
  ...pathsOf("cultural/ne_10m_admin_0_boundary_lines_land").flatMap((line) => lineOf("country", line)),
];
writeFileSync("src/Findings/Geography/borders.txt", `${lines.join("\n")}\n`);
