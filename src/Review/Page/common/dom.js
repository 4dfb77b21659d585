// Everything on the page is built here from text nodes and attributes, never from markup, so users' text stays text.

import { isField } from "./typing.js";
import { say } from "./wording.js";

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/** @template {Element} T @param {T} node @param {Child[]} children @returns {T} */
export function fill(node, ...children) {
  node.replaceChildren(...children.flatMap((child) => (child ? [typeof child === "string" ? say(child) : child] : [])));
  return node;
}

/** @template {Element} T @param {T} node @param {Attributes} attributes @param {Child[]} children @returns {T} */
function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value);
    else if (typeof value === "string" && ["title", "aria-label"].includes(name)) node.setAttribute(name, say(value));
    else if (value !== null && value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : `${value}`);
  }
  return fill(node, ...children);
}

/** @template {keyof HTMLElementTagNameMap} K @param {K} tag @param {Attributes} attributes @param {Child[]} children */
export const element = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} key */
export const kbd = (key) => element("kbd", {}, key);

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : `${error}`);

/** Whether a key press belongs to the control that has the focus. @param {KeyboardEvent} event */
export const isForControl = (event) =>
  document.querySelector("dialog[open]") !== null ||
  isField(event.target) ||
  (["Enter", " ", "Tab"].includes(event.key) &&
    event.target instanceof Element &&
    event.target.matches("a, button, input, summary"));

/** Shown in place of a view that takes a while. @param {string} text */
export const busy = (text) => element("main", { class: "empty", "aria-busy": "true" }, element("p", { role: "status" }, text));

/** Opens the view again, as the server now has it. */
export const reopenView = () => dispatchEvent(new HashChangeEvent("hashchange"));

let toastTimer = 0;

/** Says briefly what has just happened. @param {Child[]} children */
export function toast(...children) {
  const holder = /** @type {HTMLElement} */ (document.getElementById("toast"));
  fill(holder, element("p", {}, ...children));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(clearToast, 7000);
}

/** A toast about the keys just pressed. It goes with the next thing that is done, of which it would not be true. @param {Child[]} children */
export const remark = (...children) => toast(element("span", { class: "remark" }, ...children));

/** Keeps the toast up until it is cleared. */
export const holdToast = () => clearTimeout(toastTimer);

export function clearRemark() {
  if (document.querySelector("#toast .remark")) clearToast();
}

export function clearToast() {
  fill(/** @type {HTMLElement} */ (document.getElementById("toast")));
}
