/**
 * How one channel of a frame is shown. The colours run in lightness, or from blue to orange, so that they read without red and green.
 * @typedef {{ name: string, unit: string, lowest: number, highest: number, ticks: number[], stops: [number, string][] }} Scale
 */

/** By channel. @type {Scale[]} */
export const SCALES = [
  {
    name: "Reflectivity",
    unit: "dBZ",
    lowest: -5,
    highest: 35,
    ticks: [0, 10, 20, 30],
    stops: [
      [-5, "#1a1438"],
      [3, "#4d1c74"],
      [11, "#9a2c6a"],
      [19, "#e2593b"],
      [27, "#fbac1c"],
      [35, "#fcfdb4"],
    ],
  },
  {
    name: "Velocity",
    unit: "m/s",
    lowest: -20,
    highest: 20,
    ticks: [-15, 0, 15],
    stops: [
      [-20, "#c9e8ff"],
      [-9, "#2f8be0"],
      [0, "#44464d"],
      [9, "#d9791c"],
      [20, "#ffe6b8"],
    ],
  },
  {
    name: "ρhv",
    unit: "rain > 0.95",
    lowest: 0,
    highest: 1.02,
    ticks: [0.2, 0.6, 0.95],
    stops: [
      [0, "#10264d"],
      [0.6, "#3d5a8a"],
      [0.945, "#97999c"],
      [0.955, "#f7df3f"],
      [1.02, "#fff6a8"],
    ],
  },
];

/** A canvas 256 pixels wide, with the colour of each pixel value. @param {Scale} scale */
export function ramp(scale) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 256, height: 1 });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const gradient = pen.createLinearGradient(0, 0, 256, 0);
  for (const [value, colour] of scale.stops) gradient.addColorStop(shareOf(scale, value), colour);
  pen.fillStyle = gradient;
  pen.fillRect(0, 0, 256, 1);
  return canvas;
}

/** Each pixel value's colour as packed RGBA. No data is transparent. @param {Scale} scale */
export function palette(scale) {
  const pen = /** @type {CanvasRenderingContext2D} */ (ramp(scale).getContext("2d"));
  return new Uint32Array(pen.getImageData(0, 0, 256, 1).data.buffer).fill(0, 0, 1);
}

/** @param {Scale} scale @param {number} value */
export const shareOf = (scale, value) => (value - scale.lowest) / (scale.highest - scale.lowest);

/** @param {Scale} scale @param {number} pixel */
export const measurement = (scale, pixel) => scale.lowest + (pixel / 255) * (scale.highest - scale.lowest);
