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

    private readonly DayDecision _decision;

    // For each counted circle, the import that its birds came from; null if they were counted from the scans.
    private readonly Dictionary<CircleAt, BirdSource?> _sources = [];

    private OpenDay(RoostContext db, LabelledDay screening, RulesInForce rules)
    {
        rules = rules.For(db.Surveys.Single(survey => survey.Id == screening.Day.SurveyId));
        Screening = screening;
        Rules = rules;
        _decision = DayRule.Decide(DayEvidence.Load(db, new(Day.Station, Day.Date)), rules);
        List<StoredBox> boxes = [];

        // A circle that was counted before needs no radar data, so a day can be screened while its source is down.
        // While a review stands its own figures come first, so that a note changes no count.
        if (screening.Labelling is { } labelling)
        {
            var importStands = _decision.Imported is null or { Gap: null, HasOldBirds: false };
            var stands = labelling.IsImported ? importStands : !_decision.IsLabellingStale;
            var holds = stands && rules.CountLike(labelling.Basis?.Settings);
            foreach (var track in labelling.Tracks)
            {
                foreach (var box in track.Boxes.Scaled(rules.ScaleOf(labelling.Basis?.Settings)))
                {
                    Take(box, holds && track.Label.IsRoost(), SourceIn(labelling, box));
                }
            }
        }

        foreach (var box in Day.Tracks.SelectMany(track => track.Boxes))
        {
            Take(box, _decision.Count?.HasOldBirds == false, _decision.Count?.BirdSource);
        }

        _boxes = boxes.ToLookup(At);

        void Take(StoredBox box, bool holds, BirdSource? source)
        {
            boxes.Add(holds ? box : box with { Birds = null, RoughBirds = null, IsUncovered = false, Variants = null });
            if (boxes[^1].IsCounted())
            {
                _sources.TryAdd(At(box), source);
            }
        }
    }

    public LabelledDay Screening { get; }

    public RulesInForce Rules { get; }

    /// <inheritdoc cref="DayDecision.WhyStale"/>
    public string? WhyStale => _decision.WhyStale;

    /// <inheritdoc cref="DayView.NotCarried"/>
    public List<string> NotCarried => _decision.IsLabellingStale ? [.. Screening.Carry(Rules, isLabellingStale: true)?.NotCarried() ?? []] : [];

    public Day Day => Screening.Day;

    public DayToShow ToShow => new(Day, Rules.Today);

    public static OpenDay Load(RoostContext db, Ledger ledger, string station, DateOnly date) =>
        new(db, LabelledDay.Load(db, station, date), ledger.Rules(db));

    public static CircleAt At(StoredBox box) => new(box.Time, box.XMetres, box.YMetres, box.RadiusMetres);

    /// <summary>The stored box of that circle, if there is one. It has its birds only if they still hold.</summary>
    public StoredBox? BoxAt(CircleAt circle) =>
        _boxes[circle].OrderBy(box => (!box.IsCounted(), box.RoughBirds is null)).FirstOrDefault();

    /// <summary>Whether a counted circle took its birds from an import.</summary>
    public bool IsImported(StoredBox box) => _sources.GetValueOrDefault(At(box)) is not null;

    public List<TrackView> StartingTracks() =>
        Screening
            .StartingTracks(Rules, _decision.IsLabellingStale)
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
        List<ImportedBoxes> taken =
        [
            .. from box in tracks.Where(track => track.Label.IsRoost()).SelectMany(track => track.Boxes)
            let source = _sources.GetValueOrDefault(At(box))
            where source is not null
            group box by source into same
            select new ImportedBoxes(same.Key, [.. same]),
        ];

        // A reviewer who saw fewer scans than could be shown does not say which.
        var sawFewer = seen < shown.Count;
        var basis = new ReviewBasis(Rules.Today.ToJson(), scans, ImportedBirds: null)
        {
            Source = Day.Source,
            Model = Day.Model,
            Seen = sawFewer ? [] : shown,
            Taken = taken,
            IsUnsearched = shown.Count == 0 || sawFewer || own.Exists(scan => !shown.Contains(scan.Time)),
        };
        var count = _decision.Count!;
        var restsOnTracks = BasisCheck.RestsOnTracks(basis, taken, count.Origin);
        return basis with { Shown = new(count.Origin, count.From, restsOnTracks ? count.Tracks : null, count.GivenBirds) };
    }

    private BirdSource? SourceIn(DayReview labelling, StoredBox box) =>
        labelling.IsImported
            ? _decision.Imported?.BirdSource
            : _decision.TakenByLabelling.FirstOrDefault(taken => taken.Boxes.Any(one => At(one) == At(box)))?.Source;
}
