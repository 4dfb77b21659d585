/** @import { Screening } from "../screening.js" */
/** @import { Scan } from "./frames.js" */
import { element } from "../../common/dom.js";
import { boxAt, isRoost } from "../review.js";
import { FRAME_METRES, FRAME_PIXELS } from "./frames.js";
import { palette, ramp, SCALES, shareOf } from "./scales.js";

const RING_METRES = [50_000, 100_000, 150_000];
const NAME_PIXELS = 15;

/** One channel of the current scan, with the map and the tracks over it. */
export class Panel {
  #picture = new OffscreenCanvas(FRAME_PIXELS, FRAME_PIXELS);
  #image = new ImageData(FRAME_PIXELS, FRAME_PIXELS);
  /** @type {Scan | undefined} */
  #painted;

  /** @param {number} channel @param {Screening} screening */
  constructor(channel, screening) {
    const scale = SCALES[channel];
    this.channel = channel;
    this.screening = screening;
    this.colours = palette(scale);
    this.canvas = element("canvas", { class: "radar", role: "img", "aria-label": `${scale.name} of the current scan` });
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    const ticks = scale.ticks.map((value) => {
      const tick = element("span", {}, `${value}`.replace("-", "−"));
      tick.style.left = `${100 * shareOf(scale, value)}%`;
      return tick;
    });
    const legend = element("span", { class: "legend push" }, ramp(scale), ...ticks);
    const caption = element(
      "figcaption",
      { class: "row" },
      element("strong", {}, scale.name),
      element("span", { class: "quiet" }, scale.unit),
      legend,
    );
    this.root = element("figure", { class: "panel" }, caption, element("div", {}, this.canvas));
  }

  /** CSS pixels for each metre. */
  get zoom() {
    return Math.min(this.canvas.clientWidth, this.canvas.clientHeight) / this.screening.view.spanMetres;
  }

  /** @param {{ clientX: number, clientY: number }} event */
  placeOf(event) {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const { xMetres, yMetres } = this.screening.view;
    return {
      xMetres: xMetres + (event.clientX - left - width / 2) / this.zoom,
      yMetres: yMetres - (event.clientY - top - height / 2) / this.zoom,
    };
  }

  draw() {
    const { canvas, pen, zoom, screening } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!(zoom > 0)) return;
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(width / 2 - screening.view.xMetres * zoom, height / 2 + screening.view.yMetres * zoom);
    pen.font = "12px system-ui, sans-serif";
    pen.lineJoin = "round";
    pen.imageSmoothingEnabled = zoom * FRAME_METRES < 1.5 * FRAME_PIXELS;
    pen.drawImage(
      this.#paint(),
      (-FRAME_METRES / 2) * zoom,
      (-FRAME_METRES / 2) * zoom,
      FRAME_METRES * zoom,
      FRAME_METRES * zoom,
    );
    this.#drawMap(zoom);
    if (!screening.hidesTracks) this.#drawTracks(zoom);
  }

  #paint() {
    const { scan } = this.screening;
    if (scan !== this.#painted) {
      const [coloured, pixels] = [new Uint32Array(this.#image.data.buffer), scan?.pixels];
      for (let index = 0; index < coloured.length; index++)
        coloured[index] = pixels ? this.colours[pixels[4 * index + this.channel]] : 0;
      this.#picture.getContext("2d")?.putImageData(this.#image, 0, 0);
      this.#painted = scan;
    }
    return this.#picture;
  }

  /** @param {number} zoom */
  #drawMap(zoom) {
    const { pen } = this;
    pen.strokeStyle = "#ffffff66";
    pen.beginPath();
    for (const line of this.screening.borders) {
      pen.moveTo(line[0][0] * zoom, -line[0][1] * zoom);
      for (const [x, y] of line) pen.lineTo(x * zoom, -y * zoom);
    }
    pen.stroke();
    pen.textAlign = "center";
    for (const metres of RING_METRES) {
      [pen.strokeStyle, pen.lineWidth] = ["#ffffff30", 1];
      pen.beginPath();
      pen.arc(0, 0, metres * zoom, 0, 2 * Math.PI);
      pen.stroke();
      if (this.channel === 0) this.#write(`${metres / 1000} km`, 0, metres * zoom - 4, "#b9c3d3");
    }
  }

  /** With a dark edge, so that it reads over rain. @param {string} text @param {number} x @param {number} y @param {string} colour */
  #write(text, x, y, colour) {
    const { pen } = this;
    [pen.strokeStyle, pen.lineWidth, pen.fillStyle] = ["#000000", 3, colour];
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }

  /** Circles that count are solid and the rest dashed, so that colour is never the only sign. @param {number} zoom */
  #drawTracks(zoom) {
    const { pen, screening } = this;
    pen.font = "600 13px system-ui, sans-serif";
    for (const track of screening.tracks) {
      const box = screening.scan && boxAt(track, screening.scan.time);
      if (!box) continue;
      const [x, y, radius] = [box.xMetres * zoom, -box.yMetres * zoom, box.radiusMetres * zoom];
      const isSelected = track.id === screening.selectedId;
      const colour = isSelected ? "#ffffff" : isRoost(track) ? "#6fd3ff" : "#b9c3d3";
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.setLineDash(isRoost(track) && !box.isUncovered ? [] : [4, 4]);
      for (const [style, width] of /** @type {const} */ ([
        ["#000000b0", 3.5],
        [colour, isSelected ? 2 : 1.3],
      ])) {
        [pen.strokeStyle, pen.lineWidth] = [style, width];
        pen.stroke();
      }
      pen.setLineDash([]);
      // The small panels have no room for words.
      const name = box.isUncovered && this.channel === 0 ? `${track.id} · not covered` : track.id;
      const isAtTop = y - radius - NAME_PIXELS < -screening.view.yMetres * zoom - this.canvas.clientHeight / 2;
      this.#write(name, x, isAtTop ? y + radius + NAME_PIXELS : y - radius - 5, colour);
      if (isSelected) pen.fillRect(x + radius - 3, y - 3, 6, 6);
    }
  }
}
