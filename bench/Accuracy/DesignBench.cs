using Roostcount.Import.Files;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Sampling;
using Roostcount.Review.Surveys;
using Roostcount.Tracking.Scoring;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>
/// The planned design on 35 seasons of tracks, with simulated reviews and a scorer that was fitted without the station.
/// </summary>
internal static class DesignBench
{
    private const int Trials = 200;
    private const double Confidence = 0.95;

    // No constant of the design was chosen on these.
    public static readonly string[] SetAside = ["KBUF", "KDLH", "KIWX"];

    /// <summary>By the station that each was fitted without.</summary>
    public static readonly Lazy<Dictionary<string, TrackScorer>> Scorers = new(() =>
    {
        var stations = LabelledTracks.Read(Directory.GetFiles(Shared("data/screened-tracks")).Order(), new());
        return stations
            .Keys.AsParallel()
            .Select(id => (id, TrackScorer.Fit([.. stations.Where(other => other.Key != id).Select(other => other.Value)])))
            .ToDictionary();
    });

    /// <summary>Reviews give each day's total, as an import does.</summary>
    public static Task RunAsync()
    {
        var (found, missed) = (TrackSeason.Make(), TrackSeason.Make("--with-misses"));
        Parts("tracks", Measure("tracks", found.Select(Replay)));
        Parts("with misses", Measure("with misses", missed.Select(Replay)));
        Measure("tracks, built-in scorer", found.Select(season => AmongOthers(season, found)));
        Measure("misses, built-in scorer", missed.Select(season => AmongOthers(season, missed)));
        Measure("tracks, nightly", found.Select(Replay), nightly: true);
        Measure("with misses, nightly", missed.Select(Replay), nightly: true);
        Measure("half the roosts missed", found.Select((season, seed) => Replay(season.HalfMissed(new(seed)))));
        Measure(
            "days shuffled",
            found.Select(season => new TrackReplay(season, Scorers.Value[season.Station]) { ShufflesDays = true })
        );
        Measure("stop at ±20%", found.Select(Replay), plan: new(TargetPrecision: 0.2));
        Forecasts("tracks", found);
        Forecasts("with misses", missed);
        return Task.CompletedTask;
    }

    /// <summary>Reviews label every track, and the scorer is refitted before each round. That takes far longer.</summary>
    public static Task WithLabelsAsync()
    {
        foreach (
            var (name, seasons) in new[] { ("tracks", TrackSeason.Make()), ("with misses", TrackSeason.Make("--with-misses")) }
        )
        {
            Measure(
                $"{name}, labelled",
                seasons.Select(season => new TrackReplay(season, Scorers.Value[season.Station]) { LabelsTracks = true })
            );
        }

        return Task.CompletedTask;
    }

    /// <summary>Stations with few and small roosts among all their false tracks.</summary>
    public static Task SparseAsync()
    {
        var seasons = TrackSeason.Make("--sparse");
        Measure("sparse", seasons.Select(Replay));
        Measure("sparse, labelled", seasons.Select(season => new TrackReplay(season, Scorers.Value[season.Station]) { LabelsTracks = true }));
        return Task.CompletedTask;
    }

    /// <summary>One survey of the largest season on one core, from scored tracks.</summary>
    public static async Task TimeAsync()
    {
        var season = TrackSeason.Make().MaxBy(season => season.Tracks.Count)!;
        var (replay, random) = (new TrackReplay(season, TrackScorer.BuiltIn), new Random(1));
        Report(
            $"Planned, a season of {season.Tracks.Count} tracks, 30 labels",
            await SecondsAsync(() => replay.Run(new(), random).Estimate())
        );
    }

    private static TrackReplay Replay(TrackSeason season) => new(season, Scorers.Value[season.Station]);

    /// <summary>As after an import of all five years. The built-in scorer has seen these stations.</summary>
    private static TrackReplay AmongOthers(TrackSeason season, List<TrackSeason> all) =>
        new(season, TrackScorer.BuiltIn)
        {
            OtherSeasons = season.TracksOfNearest(all),
        };

    private static List<Trialled> Measure(
        string name,
        IEnumerable<TrackReplay> replays,
        bool nightly = false,
        DrawPlan? plan = null
    )
    {
        var seasons = replays
            .ToList()
            .AsParallel()
            .AsOrdered()
            .Select(
                (replay, seed) =>
                {
                    var random = new Random(seed);
                    return new Trialled(
                        replay.Season,
                        [.. Enumerable.Range(0, Trials).Select(_ => replay.Run(plan ?? new(), random, nightly))]
                    );
                }
            )
            .ToList();
        foreach (var some in new[] { seasons, seasons.FindAll(one => SetAside.Contains(one.Season.Station)) })
        {
            var worst = some.MinBy(one => one.Coverage)!;
            var biasError = Math.Sqrt(some.Sum(one => one.Errors.Average(error => error * error)) / Trials) / some.Count;
            Console.WriteLine(
                $"{name,-24} {some.Count} seasons  days {Median(some.Select(one => one.Estimates.Average(estimate => estimate.Draws))):0}"
                    + $"  error {some.Average(one => one.Errors.Average(Math.Abs)):0.000}"
                    + $"  half-width {Median(some.Select(one => one.HalfWidth)):0.000}  coverage {some.Average(one => one.Coverage):0.000}"
                    + $"  under 0.75: {some.Count(one => one.Coverage < 0.75)}  worst {worst.Season.Name} {worst.Coverage:0.00}"
                    + $"  bias {some.Average(one => one.Errors.Average()):+0.0000;-0.0000} ± {biasError:0.0000}"
                    + $"  upper limit far too high {some.Average(one => one.FarTooHigh):0.000}, most at {some.MaxBy(one => one.FarTooHigh)!.Season.Name}"
            );
        }

        return seasons;
    }

    /// <summary>Months and weeks without birds are left out, since any interval that starts at zero covers them.</summary>
    private static void Parts(string name, List<Trialled> seasons)
    {
        var sums =
            from year in seasons.GroupBy(one => one.Season.Dates[0].Year)
            from trial in Enumerable.Range(0, Trials)
            select Covers(Estimate.Sum(year.Select(one => one.Estimates[trial])), year.Sum(one => one.Truth));
        Console.WriteLine(
            $"{name,-24} coverage of months {Of(SurveyReports.MonthOf):0.000}, weeks {Of(SurveyReports.WeekOf):0.000}, sums over stations {sums.Average():0.000}"
        );

        double Of(Func<DateOnly, DateOnly> periodOf) =>
            (
                from one in seasons
                from period in one.Season.Dates.Index().GroupBy(day => periodOf(day.Item), day => day.Index)
                let truth = period.Sum(day => one.Season.Truth[day])
                let days = period.ToHashSet()
                where truth > 0
                from survey in one.Surveys
                select Covers(survey.Estimate(days.Contains), truth)
            ).Average();
    }

    /// <summary>The days really needed are the least budget with which half the surveys come within ±20%.</summary>
    private static void Forecasts(string name, List<TrackSeason> seasons)
    {
        const int Repeats = 21;
        var rows = seasons
            .AsParallel()
            .Select(season =>
            {
                var (replay, random) = (Replay(season), new Random(1));
                var needed = Estimate.LeastDrawsForInterval;
                while (Median(Repeated(needed).Select(survey => survey.Estimate().PrecisionAt(Confidence) ?? 1)) > 0.2)
                {
                    needed += 1 + needed / 15;
                }

                return (Before: IsNear(replay.Run(new(), random, screens: false)), After: Repeated(30).Average(IsNear));

                IEnumerable<PlannedSurvey> Repeated(int budget) =>
                    Enumerable.Range(0, Repeats).Select(_ => replay.Run(new(budget), random));

                double IsNear(PlannedSurvey survey) =>
                    Math.Abs(survey.Forecast()!.LabelsFor(0.2, Confidence) - needed) <= needed / 3.0 ? 1 : 0;
            })
            .ToList();
        Console.WriteLine(
            $"{name,-24} forecasts within a third: {rows.Average(row => row.Before):0.00} before screening, {rows.Average(row => row.After):0.00} after 30 days"
        );
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    public static double Covers(Estimate estimate, double truth) =>
        estimate.IntervalAt(Confidence) is var (lower, upper) && lower <= truth * (1 + 1e-9) && truth * (1 - 1e-9) <= upper
            ? 1
            : 0;

    private sealed record Trialled(TrackSeason Season, List<PlannedSurvey> Surveys)
    {
        public double Truth { get; } = Season.Truth.Sum();

        public List<Estimate> Estimates { get; } = Surveys.ConvertAll(survey => survey.Estimate());

        public IEnumerable<double> Errors => Estimates.Select(estimate => estimate.Total / Truth - 1);

        public double HalfWidth => Estimates.Average(estimate => estimate.FlooredInterval(Confidence).HalfWidth) / Truth;

        /// <summary>The share of the surveys whose upper limit is four times the truth or more.</summary>
        public double FarTooHigh => Estimates.Average(estimate => estimate.FlooredInterval(Confidence).Upper >= 4 * Truth ? 1 : 0);

        public double Coverage => Estimates.Average(estimate => Covers(estimate, Truth));
    }
}
