// Changing sites, and taking changes back.

/** @import { Child } from "../common/dom.js" */
/** @import { RoostSite, SiteChange, SiteList, SiteReceipt } from "../common/types.js" */
import { get, post, send, sitePath } from "../common/api.js";
import { ask } from "../common/dialog.js";
import { element, messageOf, reopenView, toast } from "../common/dom.js";
import { moment } from "../common/format.js";
import { askAndSend } from "../common/request.js";
import { verbatim } from "../common/wording.js";

const LONGEST_NAME = 100;
const LONGEST_TEXT = 2000;

// With base 64, a larger file would pass the server's limit on a request.
const LARGEST_FILE_BYTES = 700_000;

/** @param {string} text @param {HTMLElement} input */
const field = (text, input) => element("label", {}, text, input);

const placeInput = () => element("input", { required: true, placeholder: "Such as 29.687, -98.353" });

/** @param {RoostSite} site */
export const called = (site) => (site.name ? `“${site.name}”` : site.id);

/** What moved between sites must not pass in a toast. @param {SiteReceipt | null} receipt @param {AbortSignal} signal */
async function announce(receipt, signal) {
  if (!receipt) return;
  const { lines } = receipt;
  if (lines.length === 1) toast(lines[0]);
  else
    await ask(
      "Done",
      lines.map((line) => element("p", {}, line)),
      { "": "Close" },
      signal,
    );
  if (!signal.aborted) reopenView();
}

/** @param {string} text @param {() => Promise<SiteReceipt | null>} change @param {AbortSignal} signal */
function button(text, change, signal) {
  const onclick = () =>
    change().then(
      (receipt) => announce(receipt, signal),
      (error) => toast(messageOf(error)),
    );
  return element("button", { onclick }, text);
}

/** @param {string} path @returns {Promise<SiteReceipt>} */
const remove = async (path) => (await send("DELETE", path)).json();

/** @param {Partial<RoostSite>} site @param {boolean} needsName */
function detailFields(site, needsName) {
  const name = element("input", { required: needsName, autofocus: true, maxlength: LONGEST_NAME, value: site.name });
  const species = element("input", { maxlength: LONGEST_NAME, value: site.species });
  const notes = element("textarea", { maxlength: LONGEST_TEXT, rows: 3 }, verbatim(site.notes));
  const ground = element("input", { type: "checkbox", checked: site.isConfirmedOnGround });
  // Only what was changed here is sent, so that someone else's change to the rest stays.
  const ifOther = (/** @type {string} */ typed, /** @type {string | null | undefined} */ was) =>
    typed === (was ?? "") ? null : typed;
  return {
    name: field("Name", name),
    rest: [
      field("Species", species),
      field("Notes", notes),
      element("label", { class: "row" }, ground, "Confirmed on the ground"),
    ],
    details: () => ({
      name: ifOther(name.value, site.name),
      species: ifOther(species.value, site.species),
      notes: ifOther(notes.value, site.notes),
      isConfirmedOnGround: ground.checked === !!site.isConfirmedOnGround ? null : ground.checked,
    }),
  };
}

/** @param {AbortSignal} signal */
function add(signal) {
  const [{ name, rest, details }, at] = [detailFields({}, true), placeInput()];
  const question = { title: "Add a site", content: [name, field("Latitude and longitude", at), ...rest], yes: "Add it" };
  return askAndSend(question, () => post("api/sites", { at: at.value, details: details() }), signal);
}

/** @param {AbortSignal} signal */
function importFile(signal) {
  const input = element("input", { type: "file", required: true });
  const content = [field("A table with name, latitude and longitude, or GeoJSON points with a name", input)];
  const request = async () => {
    const [file] = input.files ?? [];
    if (file.size > LARGEST_FILE_BYTES) throw new Error("The file is too large for the page. Use `roostcount site import`.");
    const bytes = new Uint8Array(await file.arrayBuffer());
    return post("api/site-imports", {
      fileName: file.name,
      content: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")),
    });
  };
  return askAndSend({ title: "Import sites", content, yes: "Import them" }, request, signal);
}

/** @param {AbortSignal} signal */
function watchCircle(signal) {
  const [name, at] = [element("input", { required: true, autofocus: true, maxlength: LONGEST_NAME }), placeInput()];
  const km = element("input", { type: "number", required: true, min: 0.1, step: "any" });
  const content = [field("Name", name), field("Latitude and longitude", at), field("Radius in km", km)];
  const request = () => post("api/watched-circles", { name: name.value, at: at.value, radiusKm: km.valueAsNumber });
  return askAndSend({ title: "Watch a circle", content, yes: "Watch it" }, request, signal);
}

/** @param {RoostSite} site @param {AbortSignal} signal */
function describe(site, signal) {
  const { name, rest, details } = detailFields(site, !!site.name);
  const question = { title: `Describe ${called(site)}`, content: [name, ...rest], yes: "Save" };
  return askAndSend(question, () => post(`${sitePath(site.id)}/details`, details()), signal);
}

/** @param {RoostSite} site @param {AbortSignal} signal */
async function merge(site, signal) {
  /** @type {SiteList} */
  const { sites } = await get("api/site-list");
  const apart = (/** @type {RoostSite} */ other) =>
    Math.hypot(other.latitude - site.latitude, (other.longitude - site.longitude) * Math.cos((site.latitude * Math.PI) / 180));
  const others = sites
    .map((one) => one.site)
    .filter((other) => other.id !== site.id)
    .sort((one, two) => apart(one) - apart(two));
  const into = element(
    "select",
    { required: true },
    element("option", { value: "" }, "Choose one"),
    ...others.map((other) => element("option", { value: other.id }, verbatim(other.name ?? other.id))),
  );
  const content = [
    field("The site that stays. The nearest are first", into),
    element("p", { class: "quiet small" }, "It takes this one's roosts. No total moves, and it can be undone."),
  ];
  return askAndSend(
    { title: `Merge ${called(site)} into another`, content, yes: "Merge" },
    () => post(`${sitePath(site.id)}/merges`, { into: into.value }),
    signal,
  );
}

/** @param {AbortSignal} signal */
export const listButtons = (signal) => [
  button("Add a site…", () => add(signal), signal),
  button("Import a file…", () => importFile(signal), signal),
  button("Watch a circle…", () => watchCircle(signal), signal),
];

/** @param {string} name @param {AbortSignal} signal */
export const unwatchButton = (name, signal) =>
  button("Stop watching", () => remove(`api/watched-circles?${new URLSearchParams({ name })}`), signal);

/** @param {RoostSite} site @param {AbortSignal} signal */
export const siteButtons = (site, signal) => [
  button(site.name ? "Rename or describe…" : "Name or describe…", () => describe(site, signal), signal),
  button("Merge…", () => merge(site, signal), signal),
  button(
    site.isWatched ? "Stop watching" : "Watch",
    () => post(`${sitePath(site.id)}/details`, { isWatched: !site.isWatched }),
    signal,
  ),
];

/** @param {SiteChange[]} changes @param {AbortSignal} signal @returns {Child} */
export function changesCard(changes, signal) {
  const lines = changes.map(({ id, by, at, summary, undoneBy }) =>
    element(
      "li",
      { class: undoneBy ? "quiet" : null },
      verbatim(`${moment(at)}, ${by}: ${summary} `),
      undoneBy ? verbatim(`Undone by ${undoneBy}.`) : button("Undo", () => remove(`api/site-changes/${id}`), signal),
    ),
  );
  return (
    changes.length > 0 &&
    element(
      "section",
      { class: "card changes" },
      element("h2", {}, "Changes"),
      element("ul", { class: "reasons small" }, ...lines),
    )
  );
}
