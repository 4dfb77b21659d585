import { element, messageOf } from "./common/dom.js";
import { showDay } from "./day/day-view.js";
import { showFindings } from "./findings/findings.js";
import { showHome } from "./home/home.js";
import { showNewStudy } from "./study/new-study.js";
import { showStudy } from "./study/study.js";

const view = /** @type {HTMLElement} */ (document.getElementById("view"));
let leaving = new AbortController();

/** Each view listens until its signal says that the reviewer has left it. */
async function route() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  try {
    const [, page, station, part, site] = location.hash.split("/").map(decodeURIComponent);
    if (page === "day") await showDay(view, { station, date: part }, signal);
    else if (page === "findings") await showFindings(view, station, part, site, signal);
    else if (page === "study") await showStudy(view, station, route, signal);
    else if (page === "new-study") showNewStudy(view);
    else await showHome(view, station, part, route, signal);
  } catch (error) {
    if (!signal.aborted) {
      view.replaceChildren(
        element(
          "main",
          { class: "empty" },
          element("h1", {}, "This cannot be shown"),
          element("p", { role: "alert" }, messageOf(error)),
          element(
            "p",
            { class: "row" },
            element("button", { onclick: route }, "Try again"),
            element("a", { href: "#/" }, "Totals"),
          ),
        ),
      );
    }
  }
}

addEventListener("hashchange", route);
route();
