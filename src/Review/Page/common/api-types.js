// Generated from /api/openapi.json. After changing the API, write it again with:
//   ROOSTCOUNT_WRITE_PAGE_TYPES=1 dotnet test --filter PageTypeTests

/**
 * @typedef {object} AcceptanceRequest
 * @property {string} reason
 * @property {null | string} [version]
 * @property {null | string} [from]
 * @property {null | string} [to]
 */

/**
 * @typedef {object} AcceptanceView
 * @property {number} id
 * @property {string} by
 * @property {string} at
 * @property {string} reason
 * @property {number} days
 */

/**
 * @typedef {object} AgreementRow
 * @property {string} measure
 * @property {string} meaning
 * @property {null | string} reviewer
 * @property {null | number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 * @property {number} days
 * @property {null | string} note
 */

/** @typedef {"start" | "middle" | "end"} Anchor */

/**
 * @typedef {object} BlindDay
 * @property {string} station
 * @property {string} season
 * @property {string} date
 * @property {string} version
 * @property {DayOrigin} origin
 * @property {boolean} simulated
 * @property {SiteView} site
 * @property {string} sun
 * @property {SunEvent} sunEvent
 * @property {Array<StoredScan>} scans
 * @property {Array<BlindTrack>} tracks
 * @property {number} growthMetresPerSecond
 * @property {null | number} hiddenByRain
 * @property {boolean} isMostlyHidden
 */

/**
 * @typedef {object} BlindReceipt
 * @property {number} id
 * @property {number} birds
 */

/**
 * @typedef {object} BlindTrack
 * @property {number} number
 * @property {Array<CircleAt>} circles
 */

/**
 * @typedef {object} BudgetOutlook
 * @property {number} days
 * @property {number} hours
 * @property {number} precision
 * @property {null | number} smallestTrend
 */

/**
 * @typedef {object} Bulletin
 * @property {string} date
 * @property {Array<StationBulletin>} stations
 * @property {Array<string>} lines
 * @property {null | string} [previousDate]
 * @property {null | string} [nextDate]
 */

/**
 * @typedef {object} BulletinCircle
 * @property {string} name
 * @property {number} radiusKm
 * @property {number} roosts
 * @property {null | number} birds
 */

/**
 * @typedef {object} BulletinRoost
 * @property {null | string} site
 * @property {null | string} name
 * @property {number} latitude
 * @property {number} longitude
 * @property {NightState} state
 * @property {null | number} birds
 * @property {null | number} [minutesFromSun]
 * @property {null | string} [localTime]
 * @property {null | number} [probability]
 * @property {boolean} isNew
 * @property {null | string} [firstSeen]
 * @property {boolean} isBack
 * @property {null | string} [lastSeen]
 * @property {null | number} [usualBirds]
 * @property {boolean} isWatched
 */

/**
 * @typedef {object} Caller
 * @property {string} name
 * @property {string} client
 * @property {boolean} isSignedIn
 */

/**
 * @typedef {object} CircleAt
 * @property {string} time
 * @property {number} xMetres
 * @property {number} yMetres
 * @property {number} radiusMetres
 */

/**
 * @typedef {object} ComparedReview
 * @property {string} reviewer
 * @property {string} at
 * @property {ReviewOutcome} outcome
 * @property {number} birds
 * @property {null | string} reason
 * @property {null | string} notes
 * @property {Array<ReviewedTrack>} tracks
 */

/**
 * @typedef {object} Comparison
 * @property {number} id
 * @property {string} station
 * @property {string} date
 * @property {string} version
 * @property {ComparedReview} first
 * @property {ComparedReview} second
 * @property {null | number} screenedBirds
 * @property {null | string} whyClosed
 * @property {null | string} settled
 * @property {Array<number>} blindOrder
 */

/**
 * @typedef {object} CountedTrack
 * @property {number} birds
 * @property {Array<StoredBox>} boxes
 */

/**
 * @typedef {object} CurvePoint
 * @property {string} date
 * @property {null | number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 * @property {null | number} screenedBirds
 * @property {string} state
 */

/** @typedef {"radar" | "imported-tracks" | "imported-count" | "imported-screening"} DayOrigin */

/** @typedef {"done" | "no-data" | "failed"} DayStatus */

/**
 * @typedef {object} DayView
 * @property {string} station
 * @property {string} season
 * @property {string} date
 * @property {string} version
 * @property {DayStatus} status
 * @property {DayOrigin} origin
 * @property {null | string} problem
 * @property {null | number} draw
 * @property {boolean} simulated
 * @property {SiteView} site
 * @property {string} sun
 * @property {SunEvent} sunEvent
 * @property {number} detectorBirds
 * @property {null | number} screenedBirds
 * @property {Array<StoredScan>} scans
 * @property {Array<TrackView>} tracks
 * @property {Array<ReviewView>} reviews
 * @property {string} state
 * @property {null | string} [gap]
 * @property {null | string} [whyStale]
 * @property {Array<string>} notCarried
 * @property {null | string} [whyDrawn]
 * @property {Array<number>} doubtfulTracks
 * @property {number} growthMetresPerSecond
 * @property {Array<ReviewView>} withdrawnReviews
 * @property {null | string} [study]
 * @property {null | number} [studyDays]
 * @property {number} drawsScreened
 * @property {null | number} [hiddenByRain]
 * @property {boolean} isMostlyHidden
 * @property {null | string} [answer]
 */

/**
 * @typedef {object} EstimateAfter
 * @property {number} draws
 * @property {number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 */

/**
 * @typedef {object} Figure
 * @property {string} name
 * @property {string} title
 * @property {string} caption
 * @property {number} height
 * @property {Array<Shape>} shapes
 * @property {number} width
 */

/**
 * @typedef {object} FilledTotal
 * @property {number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 */

/**
 * @typedef {object} FindingsView
 * @property {Array<SiteTotal>} sites
 * @property {SeasonTiming} timing
 * @property {Trend} trend
 * @property {Figure} map
 * @property {Figure} curve
 * @property {Array<Figure>} trendFigures
 * @property {Array<SeasonTiming>} timings
 * @property {Array<string>} seasons
 * @property {Array<string>} storedStations
 */

/** @typedef {"paper" | "text" | "quiet" | "faint" | "main" | "band" | "second" | "third" | "fourth" | "water"} Ink */

/** @typedef {"person" | "detector"} Judge */

/**
 * @typedef {object} MissedBirds
 * @property {number} importedBirds
 * @property {number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 */

/**
 * @typedef {object} NewCircle
 * @property {string} name
 * @property {string} at
 * @property {number} radiusKm
 */

/**
 * @typedef {object} NewSite
 * @property {string} at
 * @property {SiteDetails} details
 */

/** @typedef {"confirmed" | "likely" | "absent" | "unknown"} NightState */

/**
 * @typedef {object} Overlap
 * @property {SiteTotal} kept
 * @property {SiteTotal} repeat
 * @property {number} distanceKm
 */

/**
 * @typedef {object} Overlaps
 * @property {Array<Overlap>} sites
 * @property {Array<SumBothWays>} sums
 * @property {null | string} [summary]
 */

/**
 * @typedef {object} PairedDay
 * @property {number} id
 * @property {string} station
 * @property {string} date
 * @property {string} firstBy
 * @property {number} firstBirds
 * @property {string} secondBy
 * @property {null | number} secondBirds
 * @property {boolean} isSettled
 */

/**
 * @typedef {object} PassageDate
 * @property {number} share
 * @property {null | string} estimate
 * @property {null | string} lower
 * @property {null | string} upper
 * @property {null | string} filledEstimate
 */

/**
 * @typedef {object} PassageTrend
 * @property {number} share
 * @property {null | Rate} daysPerDecade
 * @property {null | string} [inWords]
 */

/**
 * @typedef {object} PeakWeek
 * @property {string} firstDate
 * @property {string} lastDate
 * @property {number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 * @property {string} earliestDate
 * @property {string} latestDate
 * @property {null | string} [restsOn]
 */

/**
 * @typedef {object} PreparedScan
 * @property {string} id
 * @property {string} time
 * @property {boolean} hasCorrelation
 * @property {boolean} isDamaged
 * @property {null | number} [partOfBytes]
 */

/**
 * @typedef {object} ProblemDetails
 * @property {null | string} [type]
 * @property {null | string} [title]
 * @property {null | number} [status]
 * @property {null | string} [detail]
 * @property {null | string} [instance]
 */

/**
 * @typedef {object} Rate
 * @property {number} estimate
 * @property {number} lower
 * @property {number} upper
 * @property {number} screeningLower
 * @property {number} screeningUpper
 */

/**
 * @typedef {object} Receipt
 * @property {number} review
 * @property {null | number} birds
 * @property {string} version
 * @property {SurveyTotal} total
 */

/**
 * @typedef {object} RestorationRequest
 * @property {string} version
 */

/** @typedef {"screened" | "no-roosts" | "cannot-judge" | "later"} ReviewOutcome */

/**
 * @typedef {object} ReviewView
 * @property {number} id
 * @property {string} reviewer
 * @property {string} at
 * @property {ReviewOutcome} outcome
 * @property {null | number} birds
 * @property {null | string} reason
 * @property {null | string} notes
 * @property {boolean} isImported
 * @property {null | string} [key]
 * @property {null | string} [restoredBy]
 * @property {null | string} [restoredAt]
 */

/**
 * @typedef {object} ReviewedTrack
 * @property {null | number} number
 * @property {TrackLabel} label
 * @property {Array<StoredBox>} boxes
 * @property {null | number} birds
 * @property {null | string} note
 * @property {boolean} isEdited
 * @property {null | RoostuiFlags} [flags]
 */

/**
 * @typedef {object} RoostView
 * @property {SiteStory} story
 * @property {SiteFigures} figures
 * @property {Array<SiteChangeView>} changes
 */

/**
 * @typedef {object} RoostuiFlags
 * @property {boolean} isViewed
 * @property {boolean} isUserLabelled
 * @property {null | TrackLabel} originalLabel
 */

/**
 * @typedef {object} ScreenerAgreement
 * @property {Array<AgreementRow>} rows
 * @property {Array<PairedDay>} days
 * @property {Array<string>} summary
 * @property {number} confidence
 */

/**
 * @typedef {object} SeasonDay
 * @property {string} date
 * @property {DayStatus} status
 * @property {number} detectorBirds
 * @property {null | number} screenedBirds
 * @property {null | ReviewOutcome} outcome
 * @property {null | number} draw
 * @property {string} state
 * @property {null | string} [gap]
 */

/**
 * @typedef {object} SeasonTiming
 * @property {SurveyTotal} total
 * @property {Array<PassageDate>} dates
 * @property {null | PeakWeek} peak
 * @property {Array<CurvePoint>} curve
 * @property {null | string} note
 */

/**
 * @typedef {object} SettlementRequest
 * @property {boolean} takesSecond
 * @property {string} version
 */

/**
 * @typedef {object} Shape
 * @property {ShapeKind} kind
 * @property {Array<number>} points
 * @property {number} size
 * @property {null | Ink} stroke
 * @property {null | Ink} fill
 * @property {null | string} [text]
 * @property {Anchor} anchor
 * @property {boolean} isTurned
 * @property {null | string} [title]
 * @property {null | string} [site]
 * @property {null | string} [date]
 */

/** @typedef {"line" | "area" | "circle" | "text"} ShapeKind */

/**
 * @typedef {object} Site
 * @property {string} id
 * @property {number} latitude
 * @property {number} longitude
 * @property {null | string} [name]
 * @property {null | string} [species]
 * @property {null | string} [notes]
 * @property {boolean} isConfirmedOnGround
 * @property {boolean} isWatched
 */

/**
 * @typedef {object} SiteAtStation
 * @property {string} station
 * @property {number} rangeKm
 * @property {Array<SiteSeason>} seasons
 */

/**
 * @typedef {object} SiteChangeView
 * @property {number} id
 * @property {string} by
 * @property {string} at
 * @property {string} summary
 * @property {null | string} undoneBy
 */

/**
 * @typedef {object} SiteDetails
 * @property {null | string} [name]
 * @property {null | string} [species]
 * @property {null | string} [notes]
 * @property {null | boolean} [isConfirmedOnGround]
 * @property {null | boolean} [isWatched]
 */

/**
 * @typedef {object} SiteFigures
 * @property {Figure} map
 * @property {Array<StationFigures>} stations
 */

/**
 * @typedef {object} SiteImport
 * @property {string} fileName
 * @property {string} content
 */

/**
 * @typedef {object} SiteList
 * @property {Array<SiteListing>} sites
 * @property {Array<WatchedCircle>} circles
 */

/**
 * @typedef {object} SiteListing
 * @property {Site} site
 * @property {Array<string>} stations
 * @property {number} daysSeen
 * @property {number} daysConfirmed
 * @property {number} seasonsUsed
 * @property {null | string} lastSeen
 * @property {null | number} largestBirds
 */

/**
 * @typedef {object} SiteMerge
 * @property {string} into
 */

/**
 * @typedef {object} SiteMorning
 * @property {string} station
 * @property {string} season
 * @property {string} date
 * @property {null | number} birds
 * @property {boolean} confirmed
 */

/**
 * @typedef {object} SiteNight
 * @property {string} date
 * @property {NightState} state
 * @property {null | number} birds
 * @property {null | Judge} judgedBy
 * @property {null | number} [minutesFromSun]
 * @property {null | string} [localTime]
 * @property {null | TrackLabel} [label]
 * @property {null | number} [probability]
 * @property {null | string} [note]
 */

/**
 * @typedef {object} SiteReceipt
 * @property {null | number} change
 * @property {null | string} site
 * @property {Array<string>} lines
 */

/**
 * @typedef {object} SiteSeason
 * @property {string} season
 * @property {string} firstDate
 * @property {string} lastDate
 * @property {SiteUse} use
 * @property {null | Array<SiteNight>} [seen]
 */

/**
 * @typedef {object} SiteStory
 * @property {Site} site
 * @property {Array<string>} otherIds
 * @property {Array<SiteAtStation>} stations
 */

/**
 * @typedef {object} SiteTotal
 * @property {string} station
 * @property {string} season
 * @property {null | string} site
 * @property {null | number} latitude
 * @property {null | number} longitude
 * @property {null | number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 * @property {null | number} [daysSeen]
 * @property {null | string} [firstDate]
 * @property {null | string} [lastDate]
 * @property {null | number} [daysConfirmed]
 * @property {null | number} [seasonsUsed]
 * @property {null | number} [seasonsConfirmed]
 * @property {null | boolean} [confirmed]
 * @property {boolean} provisional
 * @property {number} daysLacking
 * @property {null | string} [note]
 * @property {null | string} [name]
 * @property {null | string} [species]
 * @property {null | boolean} [confirmedOnGround]
 * @property {null | SiteUse} [use]
 * @property {null | number} [seasonsKnown]
 * @property {null | number} [persistence]
 * @property {null | SiteTrend} [trend]
 * @property {null | string} [restsOn]
 */

/**
 * @typedef {object} SiteTrend
 * @property {number} percentPerYear
 * @property {number} lower
 * @property {number} upper
 * @property {string} inWords
 */

/**
 * @typedef {object} SiteUse
 * @property {number} daysInUse
 * @property {number} daysKnown
 * @property {null | number} typicalBirds
 * @property {null | SiteNight} largest
 * @property {null | string} peakFirstDate
 * @property {null | number} peakBirds
 * @property {null | number} usualMinutesFromSun
 * @property {null | string} usualTime
 */

/**
 * @typedef {object} SiteView
 * @property {number} latitude
 * @property {number} longitude
 * @property {string} timeZone
 */

/**
 * @typedef {object} StationBulletin
 * @property {string} station
 * @property {boolean} hasData
 * @property {boolean} isScreened
 * @property {null | string} note
 * @property {Array<BulletinRoost>} roosts
 * @property {Array<BulletinRoost>} gone
 * @property {Array<BulletinRoost>} notSeen
 * @property {Array<BulletinCircle>} circles
 */

/**
 * @typedef {object} StationDay
 * @property {string} station
 * @property {string} date
 */

/**
 * @typedef {object} StationFigures
 * @property {string} station
 * @property {Figure} nights
 * @property {null | Figure} hours
 */

/**
 * @typedef {object} StoredBox
 * @property {string} time
 * @property {number} xMetres
 * @property {number} yMetres
 * @property {number} radiusMetres
 * @property {null | number} score
 * @property {null | number} birds
 * @property {boolean} isUncovered
 * @property {null | number} [roughBirds]
 * @property {null | StoredVariants} [variants]
 */

/**
 * @typedef {object} StoredScan
 * @property {string} name
 * @property {string} time
 * @property {number} bytes
 * @property {null | string} [problem]
 * @property {null | string} [damage]
 * @property {null | number} [coverage]
 * @property {null | number} [pattern]
 * @property {null | string} [lacks]
 * @property {null | string} [baseTilt]
 * @property {null | number} [rainShare]
 */

/**
 * @typedef {object} StoredVariants
 * @property {null | number} otherRule
 * @property {number} noCorrelationLimit
 * @property {number} limit40Dbz
 * @property {boolean} awaitsTilt
 */

/**
 * @typedef {object} StudyAcceptance
 * @property {string} reason
 */

/** @typedef {"totals" | "trend" | "stations"} StudyAim */

/**
 * @typedef {object} StudyChangeView
 * @property {string} what
 * @property {string} by
 * @property {string} at
 * @property {null | string} reason
 */

/**
 * @typedef {object} StudyOutlook
 * @property {number} seasons
 * @property {number} mornings
 * @property {number} morningsToCount
 * @property {number} leastBytes
 * @property {number} mostBytes
 * @property {Array<BudgetOutlook>} budgets
 * @property {Array<string>} notes
 */

/**
 * @typedef {object} StudyReceipt
 * @property {Array<string>} lines
 * @property {StudyStatus} status
 */

/**
 * @typedef {object} StudyRequest
 * @property {null | Array<string>} [stations]
 * @property {null | string} [years]
 * @property {null | number} [days]
 * @property {null | number} [hours]
 * @property {"totals" | "trend" | "stations"} for
 * @property {null | number} [every]
 * @property {null | string} [season]
 */

/**
 * @typedef {object} StudyStatus
 * @property {string} name
 * @property {Array<string>} stations
 * @property {Array<number>} years
 * @property {StudyAim} for
 * @property {number} every
 * @property {number} days
 * @property {number} daysScreened
 * @property {number} daysWaiting
 * @property {boolean} hasEnded
 * @property {Array<string>} reasons
 * @property {Array<StudyChangeView>} changes
 * @property {Array<string>} remarks
 * @property {boolean} hasGaps
 * @property {boolean} provisional
 */

/**
 * @typedef {object} StudyView
 * @property {StudyStatus} status
 * @property {Array<string>} answer
 * @property {number} confidence
 * @property {Array<StudyYearTotal>} years
 * @property {Trend} trend
 * @property {Array<PassageTrend>} passages
 * @property {Array<Figure>} figures
 */

/**
 * @typedef {object} StudyYearTotal
 * @property {string} study
 * @property {string} season
 * @property {number} year
 * @property {null | number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 * @property {number} stations
 * @property {null | number} index
 * @property {null | number} indexLower
 * @property {null | number} indexUpper
 * @property {boolean} provisional
 * @property {Array<string>} stationsLacking
 * @property {number} daysLacking
 * @property {number} daysScreened
 * @property {number} daysExtra
 * @property {number} confirmedBirds
 * @property {null | string} [note]
 */

/**
 * @typedef {object} Submission
 * @property {string} version
 * @property {ReviewOutcome} outcome
 * @property {null | Array<TrackVerdict>} [tracks]
 * @property {null | string} [reason]
 * @property {null | string} [notes]
 * @property {null | number} [scansSeen]
 * @property {null | number} [secondsOpen]
 * @property {null | number} [secondsActive]
 * @property {null | string} [key]
 */

/**
 * @typedef {object} Subtotal
 * @property {string} firstDate
 * @property {string} lastDate
 * @property {null | number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 * @property {number} daysProcessed
 * @property {number} daysScreened
 * @property {number} daysOutside
 * @property {number} confirmedBirds
 * @property {number} detectorBirds
 * @property {number} daysLacking
 * @property {number} daysStale
 * @property {number} daysAccepted
 */

/**
 * @typedef {object} SumBothWays
 * @property {SurveySum} sum
 * @property {null | number} repeatedBirds
 * @property {null | number} estimateOnce
 * @property {null | number} lowerOnce
 * @property {null | number} upperOnce
 */

/** @typedef {"sunrise" | "sunset"} SunEvent */

/**
 * @typedef {object} SurveyDetail
 * @property {SurveyTotal} total
 * @property {Array<SeasonDay>} days
 * @property {Array<EstimateAfter>} history
 * @property {Array<Subtotal>} months
 * @property {Array<Subtotal>} weeks
 * @property {Array<string>} skipped
 */

/**
 * @typedef {object} SurveyOverview
 * @property {SurveyDetail} survey
 * @property {Figure} history
 * @property {Figure} weeks
 * @property {WiderInterval} withScreeners
 */

/**
 * @typedef {object} SurveySum
 * @property {Array<string>} stations
 * @property {Array<string>} seasons
 * @property {number} surveys
 * @property {null | number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 * @property {number} confidence
 * @property {number} confirmedBirds
 * @property {number} detectorBirds
 * @property {boolean} provisional
 * @property {number} daysLacking
 * @property {number} daysStale
 * @property {number} daysAccepted
 * @property {Array<string>} reasons
 */

/**
 * @typedef {object} SurveyTotal
 * @property {string} station
 * @property {string} season
 * @property {string} firstDate
 * @property {string} lastDate
 * @property {null | number} estimate
 * @property {null | number} lower
 * @property {null | number} upper
 * @property {number} confidence
 * @property {number} daysProcessed
 * @property {number} daysScreened
 * @property {number} daysWithoutData
 * @property {number} daysFailed
 * @property {number} daysNotJudged
 * @property {number} daysUnsearched
 * @property {number} daysOutside
 * @property {number} outsideBirds
 * @property {number} confirmedBirds
 * @property {number} detectorBirds
 * @property {number} usableDraws
 * @property {Array<WaitingDraw>} waiting
 * @property {Array<string>} reasons
 * @property {boolean} provisional
 * @property {null | number} trueBirds
 * @property {number} targetPrecision
 * @property {null | number} moreDaysForTarget
 * @property {null | number} [sampleDays]
 * @property {number} budget
 * @property {null | number} [forecastPrecision]
 * @property {number} daysLacking
 * @property {number} daysStale
 * @property {number} daysAccepted
 * @property {number} daysPartial
 * @property {number} daysExtra
 * @property {null | FilledTotal} [filled]
 * @property {null | MissedBirds} [missed]
 * @property {Array<AcceptanceView>} acceptances
 * @property {string} gapsVersion
 * @property {null | string} [study]
 * @property {boolean} isPartOfStudy
 * @property {Array<string>} models
 */

/** @typedef {"non-roost" | "swallow-roost" | "weather-roost" | "unknown-noise-roost" | "AP-roost" | "duplicate" | "bad-track"} TrackLabel */

/**
 * @typedef {object} TrackVerdict
 * @property {TrackLabel} label
 * @property {null | number} [number]
 * @property {null | Array<CircleAt>} [circles]
 * @property {null | string} [note]
 * @property {null | boolean} [isEdited]
 */

/**
 * @typedef {object} TrackView
 * @property {null | number} number
 * @property {TrackLabel} label
 * @property {null | string} dropped
 * @property {null | number} probability
 * @property {null | number} birds
 * @property {null | string} note
 * @property {Array<StoredBox>} boxes
 * @property {boolean} isRough
 */

/**
 * @typedef {object} Trend
 * @property {Array<string>} stations
 * @property {Array<TrendSeason>} seasons
 * @property {null | Rate} percentPerYear
 * @property {null | Rate} daysPerDecade
 * @property {Array<string>} warnings
 * @property {null | string} note
 * @property {null | string} [study]
 * @property {boolean} provisional
 * @property {null | string} [birdsInWords]
 * @property {null | string} [timingInWords]
 */

/**
 * @typedef {object} TrendSeason
 * @property {string} season
 * @property {number} year
 * @property {number} birds
 * @property {number} lower
 * @property {number} upper
 * @property {number} middle
 * @property {number} middleLower
 * @property {number} middleUpper
 * @property {number} daysFilled
 * @property {boolean} provisional
 * @property {number} filledLower
 * @property {number} filledUpper
 */

/**
 * @typedef {object} UnsubmittedDraft
 * @property {string} station
 * @property {string} date
 * @property {boolean} isCorrection
 */

/**
 * @typedef {object} Visit
 * @property {string} version
 * @property {null | Submission} draft
 * @property {Array<string>} others
 * @property {Array<string>} notCarried
 */

/**
 * @typedef {object} WaitingDraw
 * @property {string} station
 * @property {string} season
 * @property {string} date
 * @property {number} draw
 * @property {boolean} postponed
 * @property {boolean} stale
 * @property {null | string} [study]
 */

/**
 * @typedef {object} WatchedCircle
 * @property {string} name
 * @property {number} latitude
 * @property {number} longitude
 * @property {number} radiusKm
 */

/**
 * @typedef {object} WiderInterval
 * @property {null | number} lower
 * @property {null | number} upper
 * @property {null | string} note
 */

export {};
