using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Days;

/// <summary>What a day's tries at counting come to: the count that stands, and the failures that are still open.</summary>
internal sealed class RadarEvidence
{
    private readonly IReadOnlyList<CountingTry> _tries;
    private readonly RulesInForce _rules;
    private readonly CountingTry? _best;

    public RadarEvidence(DayEvidence evidence, RulesInForce rules)
    {
        _tries = evidence.Tries;
        _rules = rules;
        OpenFailures = [.. _tries.Where(attempt => attempt.Outcome == TryOutcome.Failed && !IsMended(attempt))];
        _best = Best(evidence);
        Count = _best is null ? null : CountOf(_best);
        WhyTooFew = Count?.Origin == DayOrigin.Radar ? ScanSufficiency.WhyMostlyLost(Count) : null;
        IsThin = Count?.Origin == DayOrigin.Radar && ScanSufficiency.IsTooThinForZero(Count, evidence.Day, rules);
        WhyTooFew ??= IsThin ? "It has too few scans near the sun's time to show that there was no roost." : null;
    }

    /// <summary>Null unless some try had a usable scan.</summary>
    public DayCount? Count { get; }

    /// <summary>The latest try that listed the day, or else the latest failure.</summary>
    public DayCount? LastTry =>
        (_tries.LastOrDefault(attempt => attempt.Outcome == TryOutcome.Counted) ?? OpenFailures.LastOrDefault()) is { } last
            ? CountOf(last)
            : null;

    public List<CountingTry> OpenFailures { get; }

    public string? WhyTooFew { get; }

    /// <summary>A redo that failed, and has not been made good.</summary>
    public CountingTry? FailedRedo =>
        _tries.LastOrDefault(attempt => attempt is { Outcome: TryOutcome.Failed, IsRedo: true }) is { } failed
        && !_tries.Any(later => later.Id > failed.Id && HasCount(later) && (later.IsRedo || later.Model == failed.Model))
            ? failed
            : null;

    /// <summary>What a user should know of a day that has a count all the same.</summary>
    public string? Problem
    {
        get
        {
            if (FailedRedo is { } redo)
            {
                return $"Counting it again failed, so its earlier count stands. {redo.Problem}";
            }

            if (OpenFailures is [.., var failure])
            {
                return failure.Problem;
            }

            var last = _tries.LastOrDefault(attempt => attempt.Outcome == TryOutcome.Counted);
            return last?.Id > _best?.Id
                ? $"A later count had {Usable(last).Count()} usable scans, so the earlier one from {Usable(_best!).Count()} is kept."
                : null;
        }
    }

    private bool IsThin { get; }

    public bool HasEnoughScans(bool roostWasSeen) =>
        Count is not null && (WhyTooFew is null || (IsThin && roostWasSeen && ScanSufficiency.WhyMostlyLost(Count) is null));

    private static IEnumerable<StoredScan> Usable(CountingTry attempt) => attempt.Scans.Where(scan => scan.Problem is null);

    private static bool HasCount(CountingTry attempt) =>
        attempt.Outcome == TryOutcome.Counted && (attempt.Origin != DayOrigin.Radar || Usable(attempt).Any());

    /// <summary>A failure is mended by a later try at the same source, or by usable scans from any source.</summary>
    private bool IsMended(CountingTry failure) =>
        _tries.Any(later =>
            later.Id > failure.Id
            && later.Outcome != TryOutcome.Failed
            && (later.Source.IsSameAs(failure.Source) || Usable(later).Any())
        );

    /// <summary>
    /// The count with the most usable scans in today's window. In a tie, one made with today's settings wins, and then the later.
    /// </summary>
    private CountingTry? Best(DayEvidence evidence)
    {
        var counts = _tries.Where(HasCount).ToList();
        counts = counts[Math.Max(0, counts.FindLastIndex(count => count.Replaces))..];
        if (counts.Count < 2)
        {
            return counts.FirstOrDefault();
        }

        var window = _rules.Today.Window;
        var (start, end) = window.On(StationTable.Get(evidence.Day.Station), evidence.Day.Date);
        return counts
            .OrderBy(count => count.Origin == DayOrigin.Radar)
            .ThenBy(count => _rules.Behind(count.Settings).Window.MinutesBetweenScans == window.MinutesBetweenScans)
            .ThenBy(count => InWindow(count).Count())
            .ThenBy(count => InWindow(count).Count(scan => scan.Damage is null))
            .ThenBy(count => _rules.Behind(count.Settings).Window == window)
            .ThenBy(count => _rules.CountLike(count.Settings))
            .ThenByDescending(count => InWindow(count).Sum(scan => (scan.Time - start).TotalSeconds))
            .Last();

        IEnumerable<StoredScan> InWindow(CountingTry count) =>
            Usable(count).Where(scan => scan.Time >= start && scan.Time <= end);
    }

    private DayCount CountOf(CountingTry attempt)
    {
        var scale = _rules.ScaleOf(attempt.Settings);
        var tracks = attempt.Tracks.Select(track => track with { Boxes = track.Boxes.Scaled(scale) });
        var hasOldBirds = !_rules.CountLike(attempt.Settings);
        return new(attempt.Origin, $"count-{attempt.Id}", attempt.Scans, [.. tracks])
        {
            Source = attempt.Source,
            GivenBirds = attempt.GivenBirds * scale,
            Model = attempt.Model,
            Settings = attempt.Settings,
            ProgramVersion = attempt.ProgramVersion,
            HasOldBirds = hasOldBirds,
            IsOld = hasOldBirds || _rules.Behind(attempt.Settings).Window != _rules.Today.Window,
        };
    }
}
