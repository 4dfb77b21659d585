using Roostcount.Review;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Days;

/// <summary>What a day's imports come to. Of two that state the same kind of thing, the later corrects the earlier.</summary>
internal sealed class ImportEvidence
{
    /// <summary>What is stored as the detector's name when a count was imported.</summary>
    public const string Model = "imported";

    /// <summary>The same, where that count is imported screening which a sample is to check.</summary>
    public const string SearchedModel = "imported-screening";

    private readonly IReadOnlyList<Imported> _imports;
    private readonly RulesInForce _rules;
    private readonly List<ImportedRun> _runs;
    private readonly Imported? _scans;
    private readonly Imported? _detected;
    private readonly Imported? _screened;

    public ImportEvidence(DayEvidence evidence, RulesInForce rules)
    {
        _imports = evidence.Imports;
        _rules = rules;
        _runs = ImportedRuns.Of(evidence.Imports);

        // A day that a file leaves out counts as zero only if there is no other evidence of it.
        var hasOtherEvidence = HasOtherThanZeros(evidence);
        var standing = _imports.Where(file => !(hasOtherEvidence && IsImpliedZero(file))).ToList();
        _scans = standing.LastOrDefault(file => file.Facts.Scans is [_, ..]);
        _detected = standing.LastOrDefault(file => file.Facts.DetectorBirds is not null);
        _screened = standing.LastOrDefault(file => file.Facts.ScreenedBirds is not null);
    }

    /// <summary>Null if the files give the day no data.</summary>
    public DayCount? Count
    {
        get
        {
            var run = ShownRun;
            var isZeroWithoutScans = PassedOver is not null && _detected?.Facts.DetectorBirds == 0;
            var detected = isZeroWithoutScans ? null : _detected;
            if ((detected ?? run?.Sweeps ?? run?.Files[^1] ?? _scans ?? _screened) is not { } from)
            {
                return null;
            }

            var originWithoutTracks = detected is null ? DayOrigin.ImportedScreening : DayOrigin.ImportedCount;
            var origin = run is not null || _scans is not null ? DayOrigin.ImportedTracks : originWithoutTracks;
            var scans = (_scans?.Facts.Scans ?? []).Concat(run?.Files.SelectMany(file => file.Facts.TrackScans ?? []) ?? []);
            var tracks = run is null ? [] : TracksOf(run).ConvertAll(track => new FoundTrack(track.Number, track.Boxes));
            return new(origin, NameOf(from), [.. scans.DistinctBy(scan => scan.Time).OrderBy(scan => scan.Time)], tracks)
            {
                Source = _imports.Select(file => file.Run.Source).LastOrDefault(source => source is not null),
                GivenBirds = detected is null ? null : detected.Facts.DetectorBirds * ScaleOf(detected),
                Model = Model,
                HasOldBirds = HasOldBirds(run),
                IsOld = IsOld(detected?.Facts.DetectorBirds > 0 ? detected : run?.Sweeps),
                BirdSource = SourceOf(run),
            };
        }
    }

    /// <summary>An empty count, if a list of scans covers this date but has no scan of it.</summary>
    public DayCount? PassedOver =>
        _imports.LastOrDefault(file => file.Facts.Scans is []) is { } list
            ? new(DayOrigin.ImportedTracks, NameOf(list), [], []) { Model = Model }
            : null;

    /// <summary>The tracks that the day is shown with, unless it has a radar count.</summary>
    private ImportedRun? ShownRun => _runs.OrderBy(run => run.Sweeps is not null).ThenBy(run => run.Labels is not null).LastOrDefault();

    /// <summary>The tracks whose labels stand, if any.</summary>
    public ImportedRun? LabelledRun =>
        _runs.Where(run => run.Labels is not null).MaxBy(run => (run.Labels!.Run.Id, run.Labels.Entry.File));

    /// <summary>A table gives its screened count, whatever any labels say.</summary>
    public bool IsScreenedByTable => _screened is not null;

    /// <summary>Null if the files hold no screening.</summary>
    public ImportedScreening? Screening => BirdsToSearch is null ? StatedScreening : StatedScreening! with { Birds = null };

    /// <summary>The imported screened count, where the lab has asked for a sample of such days to be searched.</summary>
    public double? BirdsToSearch => IsToBeSearched && StatedScreening is { Gap: not Gap.NotJudged } stated ? stated.Birds : null;

    /// <summary>The lab has asked for a sample of this season's imported screening to be searched.</summary>
    public bool IsToBeSearched => _imports.Any(IsSearchMark);

    /// <inheritdoc cref="Day.HoldsUpSearch"/>
    public bool HoldsUpSearch =>
        IsToBeSearched
        && StatedScreening is { Birds: null, Tracks: var tracks }
        && tracks.All(track => track.IsViewed)
        && tracks.Any(track => track.Label.IsRoost());

    /// <summary>The circles of the standing runs that have birds by today's settings. Those of the run that is shown come first.</summary>
    public List<ImportedBoxes> StandingBoxes =>
        field ??=
        [
            .. from run in StandingRuns
            where run.Sweeps is not null && _rules.CountLike(run.Sweeps.Run.Settings)
            select BoxesOf(run)!,
        ];

    /// <summary>A digest of the birds of the run that is shown, by which a review from before version 1.2 names them.</summary>
    public string? DigestOfBirds => DigestOf(ShownRun);

    private IEnumerable<ImportedRun> StandingRuns => new[] { ShownRun, LabelledRun }.OfType<ImportedRun>().Distinct();

    /// <summary>Labels give a count only if every track was viewed, and every roost has birds from its own run.</summary>
    private ImportedScreening? StatedScreening
    {
        get
        {
            var run = LabelledRun;
            var tracks = (run is null ? [] : TracksOf(run))
                .Where(track => track.Label is not null)
                .Select(track => new ReviewedTrack(track.Number, track.Label!.Value, track.Boxes, track.Boxes.Birds(), track.Note)
                {
                    Flags = track.Flags,
                })
                .ToList();
            var notes = run?.Labels!.Facts.Notes;
            if (run?.Labels is { Facts.CannotBeJudged: true } noted && !(_screened?.Run.Id > noted.Run.Id))
            {
                return ScreeningOf(noted, birds: 0, Gap.NotJudged);
            }

            if (_screened is { } table)
            {
                var birds = table.Facts.ScreenedBirds * ScaleOf(table);
                var gap = table.Entry.Claim == Claim.Doubtful ? Gap.DoubtfulZero : GapOf(table, birds);
                return ScreeningOf(table, birds, gap);
            }

            var roosts = tracks.FindAll(track => track.Label.IsRoost());

            // Version 1.0 did not keep which tracks were viewed, so its labels alone cannot show that a day had no roost.
            var isCounted =
                tracks.TrueForAll(track => track.IsViewed)
                && roosts.TrueForAll(roost => roost.Birds is not null)
                && (run?.Sweeps is not null || tracks.TrueForAll(track => track.Flags is not null));
            var sum = isCounted ? roosts.Sum(roost => roost.Birds) : null;
            return run is null ? null : ScreeningOf(run.Labels!, sum, GapOf(run.Sweeps, sum));

            ImportedScreening ScreeningOf(Imported file, double? birds, Gap? gap) =>
                new(file.Run.Id, birds, tracks, notes, gap) { BirdSource = SourceOf(run), HasOldBirds = HasOldBirds(run) };
        }
    }

    /// <summary>Whether the day has sweeps that count none of its imported tracks.</summary>
    public bool HasStraySweeps =>
        _imports.LastOrDefault(file => file.Facts is { Counts: not null, CountedOn: null }) is { } latest
        && !_runs.Exists(run => run.Sweeps?.Facts.Counts!.SequenceEqual(latest.Facts.Counts!) == true);

    /// <summary>The counted circles of the run that has this <see cref="DigestOfBirds"/>, whether or not it stands.</summary>
    public ImportedBoxes? BoxesWithDigest(string digest) => BoxesOf(_runs.Find(run => DigestOf(run) == digest));

    /// <summary>Whether this import's tracks are of a run that is shown, or whose labels stand.</summary>
    public bool UsesTracksOf(int importId) => StandingRuns.Any(run => run.Files.Exists(file => file.Run.Id == importId));

    /// <summary>Whether anything that this import says of the day has a part in what the imports come to.</summary>
    public bool Uses(int importId)
    {
        var ofRuns = StandingRuns.SelectMany(run => new[] { run.TracksFile, run.Labels, run.Sweeps });
        var passedOver = _scans is null ? _imports.LastOrDefault(file => file.Facts.Scans is []) : null;
        var searches = _imports.Where(file => IsSearchMark(file) && StatedScreening is not null);
        Imported?[] used = [_scans, _detected, _screened, passedOver, .. ofRuns, .. searches];
        return used.Any(file => file?.Run.Id == importId);
    }

    public static bool IsSearchMark(Imported file) => file.Facts.IsToBeSearched;

    public static bool IsImpliedZero(Imported file) => file.Entry.Claim == Claim.Implied && file.Facts.Scans is null;

    public static bool HasOtherThanZeros(DayEvidence evidence) =>
        evidence.Tries.Count > 0 || !evidence.Imports.All(file => IsImpliedZero(file) || IsSearchMark(file));

    private static string NameOf(Imported file) => $"import-{file.Run.Id}";

    private static string? DigestOf(ImportedRun? run) =>
        run?.Sweeps is null
            ? null
            : Digest.Of(
                run.Sweeps.Facts.Counts!.Select(count => new
                {
                    count.Track,
                    count.Time,
                    count.Birds,
                })
            );

    private bool HasOldBirds(ImportedRun? run) => run?.Sweeps is { } sweeps && !_rules.CountLike(sweeps.Run.Settings);

    private BirdSource? SourceOf(ImportedRun? run) =>
        run?.Sweeps is { } sweeps ? new(NameOf(sweeps), _rules.Behind(sweeps.Run.Settings).Counting.AnimalCm2) : null;

    private ImportedBoxes? BoxesOf(ImportedRun? run) =>
        SourceOf(run) is { } source
            ? new(source, [.. TracksOf(run!).SelectMany(track => track.Boxes).Where(box => box.IsCounted())])
            : null;

    private List<ImportedTrack> TracksOf(ImportedRun run) => run.Tracks(run.Sweeps is null ? 1 : ScaleOf(run.Sweeps));

    private double ScaleOf(Imported file) => _rules.ScaleOf(file.Run.Settings);

    private Gap? GapOf(Imported? file, double? birds) => birds > 0 && IsOld(file) ? Gap.OldImport : null;

    /// <summary>
    /// Whether the file was imported under other settings than today's. A file does not say how it was counted, so even a change of
    /// mass makes it stale, unless roostcount counted it itself.
    /// </summary>
    private bool IsOld(Imported? file)
    {
        if (file is null)
        {
            return false;
        }

        var then = _rules.Behind(file.Run.Settings);
        var hasOtherScale = ScaleOf(file) != 1 && file.Facts.CountedOn is null;
        return hasOtherScale || !_rules.Today.CountsLike(then) || then.Window.Event != _rules.Today.Window.Event;
    }
}
