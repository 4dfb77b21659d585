using Microsoft.EntityFrameworkCore;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Review.Screening;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Surveys.Scoring;

/// <summary>A day with its tracks and its reviews, oldest first. It says which label each track has.</summary>
internal sealed record LabelledDay(Day Day, IReadOnlyList<DayReview> Reviews)
{
    /// <summary>A track at least this likely is guessed to be a roost.</summary>
    public const double LikelyRoost = 0.5;

    /// <summary>A track that is less likely than this is shown to a reviewer only on request.</summary>
    public const double WorthALook = 0.1;

    /// <summary>Changes whenever the day is counted again or reviewed.</summary>
    public string Version => new DayVersion(Day.Revision, Reviews.Count == 0 ? 0 : Reviews[^1].Id).ToString();

    /// <summary>The review that stands.</summary>
    public DayReview? Review => Reviews.FirstOrDefault(review => review.Id == Day.ReviewId);

    /// <summary>The review whose labels stand.</summary>
    public DayReview? Labelling => Reviews.FirstOrDefault(review => review.Id == Day.LabellingId);

    public static LabelledDay Load(RoostContext db, string station, DateOnly date)
    {
        var day = Find(db.Days.Include(day => day.Tracks.OrderBy(track => track.Number)), station, date);
        return new(day, [.. db.Reviews.Where(review => review.DayId == day.Id).OrderBy(review => review.Id)]);
    }

    /// <summary>Every day of a survey, by date, as copies that are never saved.</summary>
    public static List<LabelledDay> Load(RoostContext db, Survey survey, bool withTracks = true)
    {
        var days = db.DaysOf(survey).AsNoTracking();
        var reviews = db
            .Reviews.AsNoTracking()
            .Where(review => days.Any(day => day.Id == review.DayId))
            .OrderBy(review => review.Id)
            .ToLookup(review => review.DayId);
        return
        [
            .. (withTracks ? days.Include(day => day.Tracks.OrderBy(track => track.Number)).AsSplitQuery() : days)
                .OrderBy(day => day.Date)
                .AsEnumerable()
                .Select(day => new LabelledDay(day, [.. reviews[day.Id]])),
        ];
    }

    public static Day Find(IQueryable<Day> days, string station, DateOnly date)
    {
        var id = StationTable.Find(station)?.Id ?? throw new ReviewException(Refusal.NotFound, "There is no such station.");
        return days.SingleOrDefault(day => day.Station == id && day.Date == date && !day.IsHidden)
            ?? throw new ReviewException(
                Refusal.NotFound,
                $"{id} {date.Iso()} has not been processed, or is in no season. Process it with `roostcount run`."
            );
    }

    public double? ProbabilityOf(int? number)
    {
        var index = Day.Tracks.FindIndex(track => track.Number == number);
        return index >= 0 && index < Day.TrackProbabilities.Length ? Day.TrackProbabilities[index] : null;
    }

    /// <summary>The label that a track has until a person gives it one.</summary>
    public TrackLabel Guess(DayTrack track)
    {
        if (ProbabilityOf(track.Number) >= LikelyRoost)
        {
            return TrackLabel.SwallowRoost;
        }

        return track.Dropped == DropReason.Overlap.Word() ? TrackLabel.Duplicate : TrackLabel.NonRoost;
    }

    /// <summary>The track of the labelling that is this one.</summary>
    public ReviewedTrack? Reviewed(DayTrack track) => Labelling is { } labelling ? TwinOf(track, labelling.Tracks, labelling.DayRevision) : null;

    /// <summary>Within one revision of the day a track is known by its number, and else by its circles.</summary>
    public ReviewedTrack? TwinOf(DayTrack track, IEnumerable<ReviewedTrack> labelled, int revision) =>
        revision == Day.Revision
            ? labelled.FirstOrDefault(seen => seen.Number == track.Number)
            : labelled.FirstOrDefault(seen => seen.Boxes.HaveCirclesOf(track.Boxes));

    /// <summary>The tracks as they give the day's count: by the labelling, or else as the detector guesses.</summary>
    public List<TrackView> CountedTracks(RulesInForce rules) => StartingTracks(rules, isLabellingStale: false);

    /// <summary>
    /// The tracks as screening starts from them. A stale review's labels go over to the tracks that the day has now.
    /// </summary>
    public List<TrackView> StartingTracks(RulesInForce rules, bool isLabellingStale) =>
        Carry(rules, isLabellingStale) is { } carry
            ? carry.Tracks().ConvertAll(track => View(track.Number, track.Label, track.Boxes, track.Note) with { Flags = track.Flags })
            : Day.Tracks.ConvertAll(track => View(track.Number, Guess(track), track.Boxes, null));

    /// <summary>How the labelling lies on today's tracks, with its birds on today's scale; null if there is none.</summary>
    public LabelCarry? Carry(RulesInForce rules, bool isLabellingStale)
    {
        if (Labelling is not { } labelling)
        {
            return null;
        }

        var scale = rules.ScaleOf(labelling.Basis?.Settings);
        List<ReviewedTrack> scaled = [.. labelling.Tracks.Select(seen => seen with { Boxes = seen.Boxes.Scaled(scale) })];
        return new(this, scaled, labelling.DayRevision, keepsCount: !isLabellingStale);
    }

    private TrackView View(int? number, TrackLabel label, IReadOnlyList<StoredBox> boxes, string? note)
    {
        var filtered = Day.Tracks.Find(track => track.Number == number)?.Dropped;
        var probability = filtered is null ? ProbabilityOf(number) : null;
        return new(number, label, probability < WorthALook ? "weak" : filtered, probability, boxes.BirdsOrRough(), note, boxes);
    }
}
