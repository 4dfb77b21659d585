// The API's documents, as /api/openapi.json describes them.

/** @typedef {{ station: string, date: string }} DayKey */
/** @typedef {DayKey & { season: string, draw: number, postponed: boolean }} WaitingDraw */
/** @typedef {{ estimate: number | null, lower: number | null, upper: number | null }} Bounded */
/**
 * @typedef {Bounded & {
 *   station: string, season: string, firstDate: string, lastDate: string, confidence: number, provisional: boolean,
 *   daysProcessed: number, daysScreened: number, daysWithoutData: number, daysFailed: number, daysNotJudged: number,
 *   daysUnsearched: number, daysOutside: number, outsideBirds: number, confirmedBirds: number, detectorBirds: number, waiting: WaitingDraw[],
 *   reasons: string[], trueBirds: number | null, targetPrecision: number, moreDaysForTarget: number | null
 * }} Total
 */
/** @typedef {"screened" | "no-roosts" | "cannot-judge" | "later"} Outcome */
/** @typedef {{ date: string, status: string, detectorBirds: number, screenedBirds: number | null, outcome: Outcome | null, draw: number | null }} SeasonDay */
/** @typedef {Bounded & { firstDate: string, lastDate: string, daysProcessed: number, daysScreened: number, detectorBirds: number }} Subtotal */
/** @typedef {{ total: Total, days: SeasonDay[], history: (Bounded & { draws: number })[], months: Subtotal[], weeks: Subtotal[] }} Survey */
/** @typedef {{ xMetres: number, yMetres: number, radiusMetres: number }} Circle */
/** @typedef {Circle & { time: string, score?: number | null, birds?: number | null }} Box */
/**
 * @typedef {{
 *   number: number | null, label: string, dropped: string | null, probability?: number | null, birds: number | null,
 *   note: string | null, boxes: Box[]
 * }} Track
 */
/** @typedef {{ id: number, reviewer: string, at: string, outcome: Outcome, birds: number | null, reason: string | null, notes: string | null, isImported: boolean }} Review */
/** @typedef {{ latitude: number, longitude: number, timeZone: string }} Site */
/**
 * @typedef {DayKey & {
 *   season: string, version: string, status: string, origin: string, problem: string | null, draw: number | null, simulated: boolean,
 *   site: Site, sun: string, sunEvent: string, detectorBirds: number, screenedBirds: number | null,
 *   scans: { time: string, problem: string | null }[], tracks: Track[], reviews: Review[]
 * }} Day
 */
/** @typedef {{ label: string, number: number | null, circles: Box[] | null, note: string | null }} Verdict */
/** @typedef {{ version: string, outcome: Outcome, tracks: Verdict[] | null, reason?: string | null, notes: string | null }} Submission */
/** @typedef {{ version: string, draft: Submission | null, others: string[] }} Visit */
/** @typedef {{ name: string, isSignedIn: boolean }} Caller */

export {};
