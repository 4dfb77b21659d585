/** @param {string} id @returns {any} */
const byId = (id) => document.getElementById(id);

/** @param {string} tag @param {object} properties @param {(Node | string)[]} children */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} path @param {object} [body] @returns {Promise<any>} */
async function call(path, body) {
  const answer = await fetch(`api/${path}`, body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
  const content = await answer.json();
  byId("message").textContent = answer.ok ? "" : content.detail;
  if (!answer.ok) throw new Error(content.detail);
  return content;
}

async function showTotals() {
  const totals = await call("surveys");
  byId("totals").replaceChildren(...totals.map((/** @type {any} */ t) => make("li", {},
    `${t.station} ${t.season}: ${t.estimate?.toFixed(0) ?? "no estimate"} (${t.lower?.toFixed(0) ?? "?"} to ${t.upper?.toFixed(0) ?? "?"}). `,
    t.trueBirds === null ? "" : `Simulated; the true total is ${t.trueBirds.toFixed(0)}. `, t.reasons.join(" "))));
  const queue = await call("queue");
  byId("queue").replaceChildren(...queue.map((/** @type {any} */ d) => make("button", { onclick: () => showDay(d.station, d.date) }, `${d.station} ${d.date}`)));
}

/** @param {string} station @param {string} date */
async function showDay(station, date) {
  const path = `days/${encodeURIComponent(station)}/${date}`;
  const day = await call(path);
  const scans = await call(`${path}/frames`);
  const ticks = day.tracks.map((/** @type {any} */ track) => make("input", { type: "checkbox", checked: track.label === "swallow-roost" }));
  byId("title").textContent = `${day.station} ${day.date}`;
  byId("tracks").replaceChildren(...day.tracks.map((/** @type {any} */ track, /** @type {number} */ i) =>
    make("p", {}, make("label", {}, ticks[i], `Track ${track.number}: ${track.birds.toFixed(0)} birds`))));
  const draw = async () => {
    const scan = scans[byId("scan").value];
    const pen = byId("frame").getContext("2d");
    pen.drawImage(await createImageBitmap(await (await fetch(`api/${path}/frames/${scan.id}.png`)).blob()), 0, 0);
    pen.strokeStyle = pen.fillStyle = "white";
    for (const track of day.tracks) {
      for (const box of track.boxes.filter((/** @type {any} */ b) => b.time === scan.time)) {
        const [x, y, r] = [300 + box.xMetres / 500, 300 - box.yMetres / 500, box.radiusMetres / 500];
        pen.strokeRect(x - r, y - r, 2 * r, 2 * r);
        pen.fillText(track.number, x - r, y - r - 2);
      }
    }
  };
  Object.assign(byId("scan"), { max: scans.length - 1, value: 0, oninput: draw });
  byId("day").hidden = false;
  byId("day").onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const tracks = day.tracks.map((/** @type {any} */ track, /** @type {number} */ i) => ({ number: track.number, label: ticks[i].checked ? "swallow-roost" : "non-roost" }));
    await call(`${path}/reviews`, { version: day.version, outcome: "screened", tracks });
    byId("day").hidden = true;
    await showTotals();
  };
  await draw();
}

byId("choice").onsubmit = (/** @type {any} */ event) => {
  event.preventDefault();
  showDay(event.target.station.value, event.target.date.value);
};
showTotals();
