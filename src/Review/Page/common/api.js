/** @import { Caller, DayKey } from "./types.js" */

/** A refusal by the server, or with status 0, no answer at all. */
export class ApiError extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

const NOT_SIGNED_IN = 401;
const TOO_MANY = 429;
const FIRST_SERVER_ERROR = 500;
export const CONFLICT = 409;

/** Whether the request may have been carried out all the same. @param {unknown} error */
export const isUnanswered = (error) => !(error instanceof ApiError) || error.status === 0;

/** Whether the same request may succeed later. @param {unknown} error */
export const isPassing = (error) =>
  !(error instanceof ApiError) || [0, NOT_SIGNED_IN].includes(error.status) || error.status >= TOO_MANY;

/** Storage that may be full or forbidden. The server keeps drafts too, so the page works without it. */
export const local = {
  /** @param {string} key @returns {any} */
  get(key) {
    try {
      return JSON.parse(localStorage.getItem(`roostcount ${key}`) ?? "null");
    } catch {
      return null;
    }
  },

  /** @param {string} key @param {unknown} value Null removes it. @returns {boolean} Whether it was kept. */
  set(key, value) {
    try {
      if (value === null) localStorage.removeItem(`roostcount ${key}`);
      else localStorage.setItem(`roostcount ${key}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
};

/** @type {string} */
const client = local.get("client") ?? crypto.getRandomValues(new Uint32Array(3)).join("");
local.set("client", client);

/** @param {string} method @param {string} path @param {unknown} [body] @returns {Promise<Response>} */
export async function send(method, path, body) {
  const headers = { "Roostcount-Client": client, ...(body === undefined ? {} : { "Content-Type": "application/json" }) };
  const answer = await fetch(path, { method, headers, body: JSON.stringify(body) }).catch(() => {
    throw new ApiError(0, "The server cannot be reached. Check your connection, and that roostcount is running.");
  });
  // Even a request whose failure nobody would see tells that the sign-in has ended.
  document.getElementById("signed-out")?.toggleAttribute("hidden", answer.status !== NOT_SIGNED_IN);
  if (!answer.ok) {
    const problem = await answer.json().catch(() => ({}));
    // An error that is not in our own words is a proxy's, which does not know what the server did.
    const status = problem.detail === undefined && answer.status >= FIRST_SERVER_ERROR ? 0 : answer.status;
    throw new ApiError(status, problem.detail ?? `The server answered with error ${answer.status}.`);
  }
  return answer;
}

/** @param {string} path @returns {Promise<any>} */
export const get = async (path) => (await send("GET", path)).json();

/** @param {string} path @param {unknown} [body] @returns {Promise<any>} */
export const post = async (path, body) => (await send("POST", path, body)).json();

/** The first part of a day's version, which changes when its tracks are replaced. @param {{ version: string }} one */
export const revisionOf = ({ version }) => version.split(".")[0];

/** @param {string[]} parts */
const joined = (...parts) => parts.map(encodeURIComponent).join("/");

/** @param {DayKey} day */
export const dayPath = (day) => `api/${day.isBlind ? "blind-days" : "days"}/${joined(day.station, day.date)}`;

/** @param {DayKey} day */
export const dayLink = (day) => `#/${day.isBlind ? "blind" : "day"}/${joined(day.station, day.date)}`;

/** @param {{ station: string, season: string }} survey */
export const surveyPath = (survey) => `api/surveys/${joined(survey.station, survey.season)}`;

/** @param {{ station: string, season: string }} survey */
export const surveyLink = (survey) => `#/survey/${joined(survey.station, survey.season)}`;

/** @param {{ station: string, season: string }} survey @param {string} [site] */
export const findingsLink = (survey, site) => `#/findings/${joined(survey.station, survey.season, ...(site ? [site] : []))}`;

/** @param {string} id */
export const sitePath = (id) => `api/sites/${joined(id)}`;

/** @param {string} id @param {DayKey} [morning] That to show as a loop. */
export const siteLink = (id, morning) => `#/site/${joined(id, ...(morning ? [morning.station, morning.date] : []))}`;

/** @param {string} station */
export const reportLink = (station) => `api/report.html?${new URLSearchParams({ station })}`;

/** @param {string} name */
export const studyPath = (name) => `api/studies/${joined(name)}`;

/** @param {string} name */
export const studyLink = (name) => `#/study/${joined(name)}`;

/** @type {Caller | undefined} */
let known;

/** @returns {Promise<Caller>} */
export async function caller() {
  known ??= await get("api/me");
  return /** @type {Caller} */ (known);
}
