// The page's names for the API's documents, and the parts of them that several share. api-types.js has the documents themselves.

/** @import * as Api from "./api-types.js" */

/** @typedef {Pick<Api.WaitingDraw, "station" | "date"> & { isBlind?: boolean }} DayKey */
/** @typedef {Pick<Api.SurveyTotal, "estimate" | "lower" | "upper">} Bounded */
/** @typedef {Pick<Api.SurveyTotal, "daysLacking" | "daysStale" | "daysAccepted">} Gaps */
/** @typedef {Api.WaitingDraw} WaitingDraw */
/** @typedef {Api.AcceptanceView} Acceptance */
/** @typedef {Api.SurveyTotal} Total */
/** @typedef {Api.SeasonDay} SeasonDay */
/** @typedef {Api.Subtotal} Subtotal */
/** @typedef {Api.SurveyDetail} Survey */
/** @typedef {Api.SurveyOverview} Overview */
/** @typedef {Api.Caller} Caller */

/** @typedef {Omit<Api.DayView, "tracks"> & { tracks: Track[], isBlind?: boolean }} Day */
/** @typedef {Api.SiteView} Site */
/** @typedef {Api.ReviewOutcome} Outcome */
/** @typedef {Api.ReviewView} Review */
/** @typedef {Api.TrackLabel | "unlabelled"} Label Only a blind day has tracks without one. */
/** @typedef {Omit<Api.TrackVerdict, "label"> & { label: Label }} Verdict */
/** @typedef {Omit<Api.Submission, "tracks"> & { tracks?: Verdict[] | null }} Submission */
/** @typedef {Api.Receipt} Receipt */
/** @typedef {Api.Visit} Visit */
/** @typedef {Api.UnsubmittedDraft} UnsubmittedDraft */
/** @typedef {Omit<Api.CircleAt, "time">} Circle */
/** @typedef {Api.CircleAt & Partial<Api.StoredBox>} Box One that was just drawn has only its circle. */
/**
 * @typedef {Omit<Api.TrackView, "boxes" | "label" | "probability" | "isRough"> & Partial<Pick<Api.TrackView, "probability">> & {
 *   boxes: Box[], label: Label
 * }} Track
 */

/** @typedef {Api.BlindDay} BlindDay */
/** @typedef {Api.BlindReceipt} BlindReceipt */
/** @typedef {Api.Comparison} Comparison */
/** @typedef {Api.ComparedReview} ComparedReview */
/** @typedef {Api.ScreenerAgreement} Agreement */

/** @typedef {Api.Figure} Figure */
/** @typedef {Api.Shape} Shape */
/** @typedef {Api.FindingsView} Findings */
/** @typedef {Api.SiteTotal} SiteTotal */
/** @typedef {Api.SiteMorning} SiteMorning */
/** @typedef {Api.Overlaps} Overlaps */
/** @typedef {Api.SeasonTiming} Timing */
/** @typedef {Api.PassageDate} PassageDate */
/** @typedef {Api.Trend} Trend */
/** @typedef {Api.Rate} Rate */

/** @typedef {Api.Site} RoostSite */
/** @typedef {Api.RoostView} RoostView */
/** @typedef {Api.SiteAtStation} SiteAtStation */
/** @typedef {Api.SiteList} SiteList */
/** @typedef {Api.SiteListing} SiteListing */
/** @typedef {Api.SiteChangeView} SiteChange */
/** @typedef {Api.SiteReceipt} SiteReceipt */
/** @typedef {Api.Bulletin} Bulletin */
/** @typedef {Api.StationBulletin} StationBulletin */
/** @typedef {Api.BulletinRoost} BulletinRoost */

/** @typedef {Api.StudyStatus} Study */
/** @typedef {Api.StudyView} StudyView */
/** @typedef {Api.StudyRequest} StudyRequest */
/** @typedef {Api.StudyReceipt} StudyReceipt */
/** @typedef {Api.StudyOutlook} StudyOutlook */

export {};
