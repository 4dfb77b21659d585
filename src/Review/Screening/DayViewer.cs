using Microsoft.EntityFrameworkCore;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Review.Frames;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Scoring;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Review.Screening;

/// <summary>Tells a newcomer what a simulated morning really holds.</summary>
internal delegate string? SimulatedAnswers(Day day);

/// <summary>Reads a day for screening: its scans, its tracks as they are labelled, and its reviews.</summary>
internal sealed class DayViewer(Ledger ledger, ScanWindow window)
{
    public TrackingSettings Tracking { get; init; } = new();

    public SimulatedAnswers? Answers { get; init; }

    public DayView View(string station, DateOnly date) =>
        ledger.Read(db =>
        {
            var open = OpenDay.Load(db, ledger, station, date);
            var day = open.Day;
            var site = StationTable.Get(station);
            var survey = db.Surveys.Single(survey => survey.Id == day.SurveyId);
            var state = SurveyState.Load(db, survey);
            var sunEvent = open.Rules.AreStored ? open.Rules.Today.Window.Event : window.Event;
            var rain = HiddenByRain.Of(day);
            var study = state.StudyDrawOf(date) is null ? null : state.Holder!.Progress;
            return new DayView(
                day.Station,
                survey.Season,
                date,
                open.Screening.Version,
                day.Status,
                day.Origin,
                day.Problem,
                state.DrawOf(date),
                survey.TrueBirds is not null,
                new SiteView(site.Latitude, site.Longitude, site.TimeZoneId),
                SunTimes.Of(sunEvent, site, date),
                sunEvent,
                day.DetectorBirds,
                day.ScreenedBirds,
                day.Scans,
                open.StartingTracks(),
                History(db, open)
            )
            {
                State = day.Gap.State(),
                Gap = day.Gap?.Word(),
                WhyStale = open.WhyStale,
                NotCarried = open.NotCarried,
                WhyDrawn = DrawReasons.Why(state, day),
                DoubtfulTracks = DrawReasons.DoubtfulTracks(day),
                GrowthMetresPerSecond = Tracking.GrowthMetresPerSecond,
                WithdrawnReviews = Withdrawn(db, open),
                Study = study?.Study.Name,
                StudyDays = study?.Size,
                DrawsScreened = study?.Screened ?? state.Drawn.Count(draw => draw.Day is not { Status: DayStatus.Done, ScreenedBirds: null }),
                HiddenByRain = rain?.Share,
                IsMostlyHidden = rain?.IsMostly == true,
                Answer = Answers?.Invoke(day),
            };
        });

    public DayToShow ToShow(string station, DateOnly date) =>
        ledger.Read(db => new DayToShow(
            LabelledDay.Find(db.Days.Include(day => day.Tracks), station, date),
            ledger.Rules(db).Today
        ));

    public OpenDay Open(string station, DateOnly date) => ledger.Read(db => OpenDay.Load(db, ledger, station, date));

    /// <summary>Without what was withdrawn, so that the last is the one that stands.</summary>
    private static List<ReviewView> History(RoostContext db, OpenDay open) =>
        [
            .. db
                .Reviews.Standing(db, Withdrawable.Review)
                .Where(review => review.DayId == open.Day.Id)
                .AsEnumerable()
                .Where(review => !review.IsImported || review.Id <= open.Day.ReviewId)
                .OrderBy(review => (review.Id == open.Day.ReviewId, review.Id))
                .Select(review => View(review, open)),
        ];

    private static List<ReviewView> Withdrawn(RoostContext db, OpenDay open)
    {
        var standing = db.Reviews.Standing(db, Withdrawable.Review).Where(review => review.DayId == open.Day.Id);
        return
        [
            .. open
                .Screening.Reviews.ExceptBy(standing.Select(review => review.Id), review => review.Id)
                .Select(review => View(review, open)),
        ];
    }

    private static ReviewView View(DayReview review, OpenDay open) =>
        new(
            review.Id,
            review.Reviewer,
            review.At,
            review.Outcome,
            review.Birds * open.Rules.ScaleOf(review.Basis?.Settings),
            review.Reason,
            review.Notes,
            review.IsImported
        )
        {
            Key = review.Key,
            RestoredBy = review.Restored?.By,
            RestoredAt = review.Restored?.At,
        };
}
