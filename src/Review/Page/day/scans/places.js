/** @import { Site } from "../../common/types.js" */

const EARTH_METRES = 6_371_000;

/** @typedef {{ latitude: number, longitude: number }} Place */

/** By the azimuthal equidistant projection. @param {Site} site @param {number} east @param {number} north @returns {Place} */
export function located(site, east, north) {
  const { sin, cos, PI } = Math;
  const [arc, bearing, here] = [Math.hypot(east, north) / EARTH_METRES, Math.atan2(east, north), (site.latitude * PI) / 180];
  const there = Math.asin(sin(here) * cos(arc) + cos(here) * sin(arc) * cos(bearing));
  const turn = Math.atan2(sin(bearing) * sin(arc) * cos(here), cos(arc) - sin(here) * sin(there));
  return { latitude: (there * 180) / PI, longitude: site.longitude + (turn * 180) / PI };
}

/** @param {Place} place */
export const placeText = ({ latitude, longitude }) =>
  `${latitude.toFixed(3)}° N, ${Math.abs(longitude).toFixed(3)}° ${longitude < 0 ? "W" : "E"}`;

/** A web map with a marker there. Nothing is fetched from it unless the link is followed. @param {Place} place */
export function webMapLink({ latitude, longitude }) {
  const [north, east] = [latitude.toFixed(4), longitude.toFixed(4)];
  return `https://www.openstreetmap.org/?mlat=${north}&mlon=${east}#map=12/${north}/${east}`;
}
