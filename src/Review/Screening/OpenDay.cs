using Roostcount.Review.Frames;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;

namespace Roostcount.Review.Screening;

/// <summary>A day that is being screened. It knows which of its stored counts of circles are still right under today's rules.</summary>
internal sealed class OpenDay
{
    private readonly ILookup<CircleAt, StoredBox> _boxes;

    // For a circle whose birds came from another tool, the digest of that run.
    private readonly Dictionary<CircleAt, string?> _imported = [];

    private OpenDay(RoostContext db, LabelledDay screening, RulesInForce rules)
    {
        rules = rules.For(db.Surveys.Single(survey => survey.Id == screening.Day.SurveyId));
        Screening = screening;
        Rules = rules;
        var decision = DayRule.Decide(DayEvidence.Load(db, new(Day.Station, Day.Date)), rules);
        List<StoredBox> boxes = [];

        // A circle that was counted before needs no radar data, so a day can be screened while its source is down.
        // While a review stands its own figures come first, so that a note changes no count.
        if (screening.Labelling is { } labelling)
        {
            var stands = labelling.IsImported ? decision.Imported?.Gap is null : decision.Gap != Gap.OldReview;
            var holds = stands && rules.CountLike(labelling.Basis?.Settings);
            var from = labelling.IsImported ? decision.Imported?.ImportedBirds : labelling.Basis?.ImportedBirds;
            foreach (var track in labelling.Tracks)
            {
                Take(track.Boxes.Scaled(rules.ScaleOf(labelling.Basis?.Settings)), holds && track.Label.IsRoost(), from);
            }
        }

        Day.Tracks.ForEach(track => Take(track.Boxes, decision.Count?.HasOldBirds == false, decision.Count?.ImportedBirds));
        _boxes = boxes.ToLookup(At);

        void Take(IEnumerable<StoredBox> track, bool holds, string? importedBirds)
        {
            foreach (var box in track)
            {
                boxes.Add(holds ? box : box with { Birds = null, RoughBirds = null, IsUncovered = false });
                if (IsCounted(boxes[^1]))
                {
                    _imported.TryAdd(At(box), importedBirds);
                }
            }
        }
    }

    public LabelledDay Screening { get; }

    public RulesInForce Rules { get; }

    public Day Day => Screening.Day;

    public DayToShow ToShow => new(Day, Rules.Today);

    public static OpenDay Load(RoostContext db, Ledger ledger, string station, DateOnly date) =>
        new(db, LabelledDay.Load(db, station, date), ledger.Rules(db));

    public static CircleAt At(StoredBox box) => new(box.Time, box.XMetres, box.YMetres, box.RadiusMetres);

    public static bool IsCounted(StoredBox box) => box.Birds is not null || box.IsUncovered;

    /// <summary>The stored box of that circle, if there is one. It has its birds only if they still hold.</summary>
    public StoredBox? BoxAt(CircleAt circle) =>
        _boxes[circle].OrderBy(box => (!IsCounted(box), box.RoughBirds is null)).FirstOrDefault();

    public List<TrackView> StartingTracks() =>
        Screening
            .StartingTracks(Rules)
            .ConvertAll(track =>
            {
                List<StoredBox> boxes = [.. track.Boxes.Select(box => BoxAt(At(box))!)];
                return track with { Boxes = boxes, Birds = boxes.BirdsOrRough() };
            });

    /// <summary>What a review with these tracks rests on.</summary>
    /// <param name="shown">The times of the scans that could be shown.</param>
    public ReviewBasis BasisOf(IEnumerable<ReviewedTrack> tracks, IReadOnlyList<DateTimeOffset> shown, int? seen)
    {
        var own = DayRule.BasisScans(Day.Scans);
        var scans =
            Day.Origin == DayOrigin.Radar ? own
            : shown.Count > 0 ? [.. shown.Select(time => new BasisScan(time, IsDamaged: false))]
            : null;
        var roosts = tracks.Where(track => track.Label.IsRoost()).SelectMany(track => track.Boxes);
        var imported = roosts.Select(box => _imported.GetValueOrDefault(At(box))).FirstOrDefault(digest => digest is not null);
        return new(Rules.Today.ToJson(), scans, imported)
        {
            Source = Day.Source,
            Model = Day.Model,
            IsUnsearched = shown.Count == 0 || seen < shown.Count || own.Exists(scan => !shown.Contains(scan.Time)),
        };
    }
}
