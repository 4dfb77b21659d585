/** @import { Child } from "./dom.js" */
import { element } from "./dom.js";

/** A table that scrolls sideways where it must. @param {string} label @param {string[]} heads @param {Child[][]} rows */
export function table(label, heads, rows) {
  const head = element("tr", {}, ...heads.map((text) => element("th", { scope: "col" }, text)));
  const body = rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell))));
  return element(
    "div",
    { class: "sideways", role: "region", "aria-label": label, tabindex: 0 },
    element("table", {}, element("thead", {}, head), element("tbody", {}, ...body)),
  );
}
