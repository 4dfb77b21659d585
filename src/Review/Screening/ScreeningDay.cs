using Microsoft.EntityFrameworkCore;
using Roostcount.Radar.Stations;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Review.Screening;

/// <summary>A day with its tracks and its reviews, oldest first.</summary>
internal sealed record ScreeningDay(Day Day, IReadOnlyList<DayReview> Reviews)
{
    public const double LikelyRoost = 0.5;

    // Less likely tracks are shown only on request.
    private const double WorthALook = 0.1;

    /// <summary>Changes whenever the day is counted again or reviewed.</summary>
    public string Version => $"{Day.Revision}.{(Reviews.Count == 0 ? 0 : Reviews[^1].Id)}";

    /// <summary>The latest review that labelled the tracks.</summary>
    public DayReview? Labelling =>
        Reviews.LastOrDefault(review =>
            review.Outcome is ReviewOutcome.Screened or ReviewOutcome.NoRoosts && (review.Tracks.Count > 0 || !review.IsImported)
        );

    public static ScreeningDay Load(RoostContext db, string station, DateOnly date)
    {
        var day = Find(db.Days.Include(day => day.Tracks.OrderBy(track => track.Number)), station, date);
        return new(day, [.. db.Reviews.Where(review => review.DayId == day.Id).OrderBy(review => review.Id)]);
    }

    /// <summary>Every day of a survey, by date.</summary>
    public static List<ScreeningDay> Load(RoostContext db, Survey survey)
    {
        var days = db.Days.Where(day => day.SurveyId == survey.Id);
        var reviews = db
            .Reviews.Where(review => days.Any(day => day.Id == review.DayId))
            .OrderBy(review => review.Id)
            .ToLookup(review => review.DayId);
        return
        [
            .. days.Include(day => day.Tracks.OrderBy(track => track.Number))
                .AsSplitQuery()
                .OrderBy(day => day.Date)
                .AsEnumerable()
                .Select(day => new ScreeningDay(day, [.. reviews[day.Id]])),
        ];
    }

    public static Day Find(IQueryable<Day> days, string station, DateOnly date)
    {
        var id = StationTable.Find(station)?.Id ?? throw new ReviewException(Refusal.NotFound, "There is no such station.");
        return days.SingleOrDefault(day => day.Station == id && day.Date == date)
            ?? throw new ReviewException(
                Refusal.NotFound,
                $"{id} {date.Iso()} has not been processed. Process it with `roostcount run`."
            );
    }

    public double? ProbabilityOf(int? number) =>
        Day.Tracks.FindIndex(track => track.Number == number) is >= 0 and var index && index < Day.TrackProbabilities.Length
            ? Day.TrackProbabilities[index]
            : null;

    public TrackLabel Guess(DayTrack track) =>
        ProbabilityOf(track.Number) >= LikelyRoost ? TrackLabel.SwallowRoost
        : track.Dropped == DropReason.Overlap.Word() ? TrackLabel.Duplicate
        : TrackLabel.NonRoost;

    /// <summary>The tracks as the latest review left them, or else as the detector guesses.</summary>
    public IReadOnlyList<TrackView> StartingTracks()
    {
        var latest = Labelling;
        if (latest?.DayRevision == Day.Revision)
        {
            return [.. latest.Tracks.Select(track => View(track.Number, track.Label, track.Birds, track.Note, track.Boxes))];
        }

        // After a recount the reviewer's roosts stand as added ones, and none of the new tracks counts until it is accepted.
        var roosts = (latest?.Tracks ?? []).Where(track => track.Label.IsRoost()).ToList();
        return
        [
            .. Day.Tracks.Select(track => View(track.Number, LabelOf(track), track.Birds, null, track.Boxes)),
            .. roosts.Select(track => View(null, track.Label, track.Birds, track.Note, track.Boxes)),
        ];

        TrackLabel LabelOf(DayTrack track) =>
            latest is null ? Guess(track)
            : roosts.Exists(roost => track.Boxes.ToTrack().Repeats(roost.Boxes.ToTrack())) ? TrackLabel.Duplicate
            : TrackLabel.NonRoost;
    }

    private TrackView View(int? number, TrackLabel label, double? birds, string? note, IReadOnlyList<StoredBox> boxes)
    {
        var filtered = Day.Tracks.Find(track => track.Number == number)?.Dropped;
        var probability = filtered is null ? ProbabilityOf(number) : null;
        return new(number, label, probability < WorthALook ? "weak" : filtered, probability, birds, note, boxes);
    }
}
