import { element } from "./dom.js";

/** A menu of exports. @param {string[]} files Such as "totals.csv". @param {(file: string) => Record<string, string>} [queryOf] */
export function downloadMenu(files, queryOf = () => ({})) {
  const links = files.map((file) =>
    element("a", { class: "button", href: `api/export/${file}?${new URLSearchParams(queryOf(file))}`, download: true }, file),
  );
  return menu("Download tables", element("nav", { class: "row", "aria-label": "Downloads" }, ...links));
}

/** Unfolds over the page, until a click elsewhere. @param {string} title @param {HTMLElement} content */
export const menu = (title, content) =>
  element("details", { class: "menu small" }, element("summary", { class: "button" }, title), content);

addEventListener("click", ({ target }) => {
  for (const open of document.querySelectorAll(".menu[open]")) {
    if (!(target instanceof Node && open.contains(target))) open.removeAttribute("open");
  }
});
