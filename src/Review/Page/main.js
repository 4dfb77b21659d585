import { get } from "./common/api.js";
import { element, messageOf } from "./common/dom.js";
import { learnWording } from "./common/wording.js";

// The first view does not wait for the files of the others.
const VIEWS = {
  agreement: () => import("./blind/agreement.js"),
  blind: () => import("./blind/blind-day.js"),
  bulletin: () => import("./roosts/bulletin.js"),
  compare: () => import("./blind/compare.js"),
  day: () => import("./day/day-view.js"),
  findings: () => import("./findings/findings.js"),
  home: () => import("./home/home.js"),
  newStudy: () => import("./study/new-study.js"),
  site: () => import("./roosts/site.js"),
  sites: () => import("./roosts/site-list.js"),
  study: () => import("./study/study.js"),
};

const view = /** @type {HTMLElement} */ (document.getElementById("view"));
let leaving = new AbortController();

/** @param {AbortSignal} signal */
async function showView(signal) {
  const [, page, subject, part, detail] = location.hash.split("/").map(decodeURIComponent);
  /** @template T @param {() => Promise<T>} load */
  const loaded = async (load) => {
    const [files] = await Promise.all([load(), learnWording(() => get("api/wording"))]);
    signal.throwIfAborted();
    return files;
  };
  if (page === "day") await (await loaded(VIEWS.day)).showDay(view, { station: subject, date: part }, signal);
  else if (page === "blind" && !subject) (await loaded(VIEWS.blind)).showEndOfQueue(view);
  else if (page === "blind") await (await loaded(VIEWS.blind)).showBlindDay(view, { station: subject, date: part }, signal);
  else if (page === "agreement") await (await loaded(VIEWS.agreement)).showAgreement(view, signal);
  else if (page === "compare") await (await loaded(VIEWS.compare)).showComparison(view, subject, signal);
  else if (page === "findings") await (await loaded(VIEWS.findings)).showFindings(view, subject, part, detail, signal);
  else if (page === "study") await (await loaded(VIEWS.study)).showStudy(view, subject, route, signal);
  else if (page === "new-study") (await loaded(VIEWS.newStudy)).showNewStudy(view);
  else if (page === "bulletin") await (await loaded(VIEWS.bulletin)).showBulletin(view, subject, signal);
  else if (page === "sites") await (await loaded(VIEWS.sites)).showSites(view, signal);
  else if (page === "site")
    await (await loaded(VIEWS.site)).showSite(view, subject, detail ? { station: part, date: detail } : null, signal);
  else await (await loaded(VIEWS.home)).showHome(view, subject, part, route, signal);
}

/** Each view listens until its signal says that the reviewer has left it. */
async function route() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  try {
    await showView(signal);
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
            element("button", { onclick: () => location.reload() }, "Try again"),
            element("a", { href: "#/" }, "Totals"),
          ),
        ),
      );
    }
  }
}

addEventListener("hashchange", route);
await route();
// Fetched now, they are there if the network goes, and are all of one release.
await Promise.allSettled(Object.values(VIEWS).map((load) => load()));
