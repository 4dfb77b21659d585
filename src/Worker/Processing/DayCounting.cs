using Microsoft.Extensions.Logging;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Worker.Processing;

/// <summary>Turns a day's scans into tracks. Tests of long histories put a simulated one in its place.</summary>
internal interface IDayCounting
{
    /// <summary>These rules, with this process's own detector.</summary>
    Recipe RecipeFor(CountingRules rules);

    Task<CountedDay> CountAsync(
        Recipe recipe,
        StationDay day,
        IScanSource source,
        IReadOnlyList<ScanRef> scans,
        CancellationToken cancel
    );
}

/// <summary>This process's model and turbines. Every other setting comes with the recipe.</summary>
internal sealed class DayCounting(
    RoostDetector detector,
    Turbines turbines,
    DetectorSettings detection,
    TrackingSettings tracking,
    ILogger<DayCounter> logger
) : IDayCounting
{
    private readonly string? _turbines = tracking.Turbines is null ? null : Digest.Of(turbines.All);

    public Recipe RecipeFor(CountingRules rules) => new(rules, detection, tracking, detector.ModelId, _turbines);

    public async Task<CountedDay> CountAsync(
        Recipe recipe,
        StationDay day,
        IScanSource source,
        IReadOnlyList<ScanRef> scans,
        CancellationToken cancel
    )
    {
        var counter = new DayCounter(
            detector,
            new BirdCounter(recipe.Rules.Counting),
            turbines,
            recipe.Detector,
            recipe.Tracking,
            logger
        )
        {
            SunEvent = recipe.Rules.Window.Event,
        };
        var counted = await counter.CountAsync(StationTable.Get(day.Station), day.Date, source, scans, cancel);
        Leftovers.ClearAfterDay(scans);
        return counted;
    }
}
