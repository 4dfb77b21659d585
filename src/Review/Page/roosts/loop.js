/** @import { DayKey, RoostView } from "../common/types.js" */
import { dayLink, send, siteLink, sitePath } from "../common/api.js";
import { element, fill, messageOf } from "../common/dom.js";
import { birds } from "../common/format.js";
import { say } from "../common/wording.js";

/** Any morning at a site as an animated picture. It waits to be asked, since it may have to fetch the scans. */
export class LoopCard {
  #date = element("input", { type: "date", required: true });
  #picture = element("div", { class: "loop", role: "status" });
  #asked = 0;

  /** @param {RoostView["story"]} story */
  constructor({ site, stations }) {
    this.id = site.id;
    this.seen = stations.flatMap(({ station, seasons }) =>
      seasons.flatMap((season) => (season.seen ?? []).map((night) => ({ station, ...night }))),
    );
    this.station = element("select", {}, ...stations.map(({ station }) => element("option", {}, station)));
    const [largest] = this.seen.toSorted((one, other) => (other.birds ?? 0) - (one.birds ?? 0));
    if (largest) this.#choose(largest);
    const onsubmit = (/** @type {SubmitEvent} */ event) => {
      event.preventDefault();
      this.play({ station: this.station.value, date: this.#date.value });
    };
    this.root = element(
      "section",
      { class: "card" },
      element("h2", {}, "One morning as a loop"),
      element(
        "form",
        { class: "row small", onsubmit },
        element("label", { class: "row" }, "Date", this.#date),
        element("label", { class: "row", hidden: stations.length < 2 }, "Radar", this.station),
        element("button", { class: "primary" }, "Play"),
      ),
      this.#picture,
    );
  }

  /** @param {DayKey} morning */
  async play({ station, date }) {
    const asked = ++this.#asked;
    const query = new URLSearchParams({ station, date });
    const address = `${sitePath(this.id)}/loop.gif?${query}`;
    this.#choose({ station, date });
    history.replaceState(null, "", siteLink(this.id, { station, date }));
    fill(this.#picture, "Fetching the scans, which may take a minute…");
    this.root.scrollIntoView({ block: "nearest" });
    const image = element("img", { src: address, alt: say("The radar's echo around the site on that morning, scan after scan") });
    // An image that fails does not say why, so it is then asked for again.
    const whyNot = () => send("GET", address).then(() => "The loop could not be shown. Play it again.", messageOf);
    const failure = await image.decode().then(() => "", whyNot);
    if (asked !== this.#asked) return;
    const night = this.seen.find((one) => one.station === station && one.date === date);
    const size = night && (night.birds === null ? "A roost that was not counted" : `${birds(night.birds)} birds`);
    const download = (/** @type {string} */ href, /** @type {string} */ text) =>
      element("a", { class: "button", href, download: true }, text);
    fill(
      this.#picture,
      element(
        "p",
        { class: failure ? "problem" : null },
        failure ||
          (night
            ? `${size}, ${night.state === "confirmed" ? "confirmed" : "by the detector's guess"}.`
            : "No roost is recorded here on that date."),
      ),
      !failure && image,
      !failure &&
        element(
          "p",
          { class: "row small" },
          element("button", { onclick: () => fill(this.#picture) }, "Stop"),
          download(address, "Download the loop"),
          download(`${sitePath(this.id)}/sheet.html?${query}`, "Download the sheet with it"),
          element("a", { class: "button", href: dayLink({ station, date }) }, "Open the day"),
        ),
    );
  }

  /** @param {DayKey} morning */
  #choose({ station, date }) {
    [this.station.value, this.#date.value] = [station, date];
  }
}
