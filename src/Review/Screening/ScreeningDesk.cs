using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Review.Access;
using Roostcount.Review.Frames;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Screening;

/// <summary>Hands out days and takes in reviews. Birds are always counted here, never taken from the caller.</summary>
public sealed class ScreeningDesk(
    Database database,
    SurveyLedger ledger,
    PreparedDays prepared,
    ScanWindow window,
    TimeProvider clock
)
{
    public DayView Open(string station, DateOnly date) =>
        database.Read(db =>
        {
            var loaded = ScreeningDay.Load(db, station, date);
            var (day, site) = (loaded.Day, StationTable.Get(station));
            var survey = db.Surveys.Single(survey => survey.Id == day.SurveyId);
            return new DayView(
                day.Station,
                survey.Season,
                date,
                loaded.Version,
                day.Status,
                day.Origin,
                day.Problem,
                db.Draws.Where(draw => draw.DayId == day.Id).Select(draw => (int?)draw.Number).SingleOrDefault(),
                survey.TrueBirds is not null,
                new SiteView(site.Latitude, site.Longitude, site.TimeZoneId),
                SunTimes.Of(window.Event, site, date),
                window.Event,
                day.DetectorBirds,
                day.ScreenedBirds,
                day.Scans,
                loaded.StartingTracks(),
                [
                    .. loaded.Reviews.Select(review => new ReviewView(
                        review.Id,
                        review.Reviewer,
                        review.At,
                        review.Outcome,
                        review.Birds,
                        review.Reason,
                        review.Notes,
                        review.IsImported
                    )),
                ]
            );
        });

    /// <summary>Stores a review and makes the survey's next draw, in one transaction.</summary>
    public async Task<Receipt> SubmitAsync(
        string station,
        DateOnly date,
        Submission submission,
        Caller caller,
        CancellationToken cancel
    )
    {
        var seen = database.Read(db => ScreeningDay.Load(db, station, date));
        SubmissionRules.RequireCurrent(seen, submission.Version);
        SubmissionRules.RequireFitting(seen, submission);
        var tracks = submission.Outcome switch
        {
            ReviewOutcome.Screened => await ResolveAsync(seen, submission.Tracks ?? [], cancel),
            ReviewOutcome.NoRoosts =>
            [
                .. seen.Day.Tracks.Select(track => new ReviewedTrack(
                    track.Number,
                    TrackLabel.NonRoost,
                    track.Boxes,
                    track.Birds,
                    submission.Tracks?.FirstOrDefault(verdict => verdict.Number == track.Number)?.Note
                )),
            ],
            _ => [],
        };
        return database.Write(db =>
        {
            var current = ScreeningDay.Load(db, station, date);
            SubmissionRules.RequireCurrent(current, submission.Version);
            var review = db
                .Reviews.Add(
                    new DayReview
                    {
                        DayId = current.Day.Id,
                        DayRevision = current.Day.Revision,
                        Reviewer = caller.Name,
                        At = clock.GetUtcNow().UtcDateTime,
                        Outcome = submission.Outcome,
                        Birds =
                            submission.Outcome == ReviewOutcome.Later
                                ? null
                                : tracks.Where(track => track.Label.IsRoost()).Sum(track => track.Birds!.Value),
                        Reason = submission.Outcome == ReviewOutcome.CannotJudge ? submission.Reason : null,
                        Notes = submission.Notes,
                        Tracks = tracks,
                    }
                )
                .Entity;
            (current.Day.ScreenedBirds, current.Day.Outcome, current.Day.IsUnsearched) = (review.Birds, review.Outcome, false);
            Drafts.Discard(db, current.Day, caller);
            var survey = db.Surveys.Find(current.Day.SurveyId)!;
            survey.Summary = null;
            ledger.TopUp(db, survey);
            return new Receipt(review.Id, review.Birds, (current with { Reviews = [review] }).Version, ledger.Total(db, survey));
        });
    }

    /// <summary>The birds of each circle of a track, and of the whole.</summary>
    public async Task<CountedTrack> CountAsync(
        string station,
        DateOnly date,
        IReadOnlyList<CircleAt> circles,
        CancellationToken cancel
    )
    {
        SubmissionRules.RequireTrack(circles);
        var boxes = await BoxesAsync(database.Read(db => ScreeningDay.Load(db, station, date)), circles, count: true, cancel);
        return new CountedTrack(boxes.ToTrack().Birds!.Value, boxes);
    }

    private async Task<List<ReviewedTrack>> ResolveAsync(
        ScreeningDay day,
        IReadOnlyList<TrackVerdict> verdicts,
        CancellationToken cancel
    )
    {
        var all = day
            .Day.Tracks.Select(track =>
                verdicts.FirstOrDefault(verdict => verdict.Number == track.Number)
                ?? new TrackVerdict(day.Guess(track), track.Number)
            )
            .Concat(verdicts.Where(verdict => verdict.Number is null));
        List<ReviewedTrack> tracks = [];
        foreach (var verdict in all)
        {
            var circles = verdict.Circles
                ??
                [
                    .. day
                        .Day.Tracks.Single(track => track.Number == verdict.Number)
                        .Boxes.Select(box => new CircleAt(box.Time, box.XMetres, box.YMetres, box.RadiusMetres)),
                ];
            var boxes = await BoxesAsync(day, circles, verdict.Label.IsRoost(), cancel);
            tracks.Add(new ReviewedTrack(verdict.Number, verdict.Label, boxes, boxes.ToTrack().Birds, verdict.Note));
        }

        return tracks;
    }

    private async Task<List<StoredBox>> BoxesAsync(
        ScreeningDay day,
        IReadOnlyList<CircleAt> circles,
        bool count,
        CancellationToken cancel
    )
    {
        // A circle that was counted before needs no radar data, so a day can be screened while its source is down.
        var known = day.Reviews.Reverse().SelectMany(review => review.Tracks).SelectMany(track => track.Boxes);
        var stored = day
            .Day.Tracks.SelectMany(track => track.Boxes)
            .Concat(known)
            .ToLookup(box => new CircleAt(box.Time, box.XMetres, box.YMetres, box.RadiusMetres));
        List<StoredBox> boxes = [];
        foreach (var at in circles.OrderBy(circle => circle.Time))
        {
            var box = stored[at].OrderBy(box => box.Birds is null).FirstOrDefault();
            if (box is null)
            {
                var circle = SubmissionRules.RequireOnFrame(at);
                box = new StoredBox(at.Time.ToUniversalTime(), circle.XMetres, circle.YMetres, circle.RadiusMetres, null, null);
            }

            boxes.Add(
                box.Birds is null && (count || !stored.Contains(at))
                    ? box with
                    {
                        Birds = await prepared.CountAsync(day.Day, box.Time, box.Circle(), cancel),
                    }
                    : box
            );
        }

        return boxes;
    }
}

public sealed record CountedTrack(double Birds, IReadOnlyList<StoredBox> Boxes);
