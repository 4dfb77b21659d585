using MathNet.Numerics.Statistics;
using Roostcount.Findings.Sites;
using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Planning;
using Roostcount.Surveys.Sites;

namespace Roostcount.Bench;

/// <summary>Sites and the peak week from 30 simulated reviews: as the product spreads a total, and by the plain estimator on the same draws.</summary>
internal static class PartsBench
{
    private const int Trials = 50;
    private const double Level = 0.95;
    private const double WorstShare = 0.05;

    public static Task RunAsync()
    {
        foreach (var (name, flags) in new[] { ("tracks", Array.Empty<string>()), ("tracks with misses", ["--with-misses"]) })
        {
            var trials = TrackSeason.Make(flags).GroupBy(season => season.Station).AsParallel().SelectMany(station => Surveyed([.. station]).ToList()).ToList();
            Console.WriteLine($"On {name}:");
            var results = trials.AsParallel().SelectMany(trial => Measure(trial).Select(result => (trial.Season.Station, Result: result)).ToList()).ToList();

            // The missed roosts have no places, so the sites' true birds are not known there.
            results.RemoveAll(one => flags.Length > 0 && one.Result.What.StartsWith("sites", StringComparison.Ordinal));
            Print("all", results.Select(one => one.Result));
            Print("set aside", results.Where(one => DesignBench.SetAside.Contains(one.Station)).Select(one => one.Result));
        }

        return Task.CompletedTask;
    }

    private static void Print(string stations, IEnumerable<Result> results)
    {
        foreach (var kind in results.GroupBy(result => result.What).OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            var errors = kind.Select(result => Math.Abs(result.Error)).OrderDescending().ToList();
            var worst = errors.Take((int)(WorstShare * errors.Count)).ToList();
            Console.WriteLine(
                $"  {stations,-9} {kind.Key,-44} error {errors.Mean():0.000}, worst twentieth from {worst[^1]:0.000} with mean {worst.Mean():0.000}, "
                    + $"bias {kind.Average(result => result.Error):+0.000;-0.000}, coverage {kind.Average(result => result.Coverage):0.000}, "
                    + $"half-width {kind.Select(result => result.HalfWidth).Median():0.00}"
            );
        }
    }

    private static IEnumerable<Surveying> Surveyed(List<TrackSeason> own)
    {
        var scorer = DesignBench.Scorers.Value[own[0].Station];
        var random = new Random(own[0].Station.Sum(letter => letter));
        var chances = own.ConvertAll(season => season.Chances(scorer));
        var map = new SiteMap(own[0].Station, [], new([]));
        SiteFinder.AddTo(map, own.Zip(chances, (season, chance) => season.Placed(chance, _ => false)).SelectMany(days => days));
        return from season in own.Zip(chances)
               let replay = new TrackReplay(season.First, scorer) { LabelsTracks = true }
               from trial in Enumerable.Range(0, Trials)
               let survey = replay.Run(new(30), random)
               select new Surveying(season.First, Rescored(season.First, season.Second, survey), map, survey);

        // As in the product, the scorer learns from the reviews, and a screened day keeps the scores that it had before.
        double[] Rescored(TrackSeason season, double[] first, PlannedSurvey survey)
        {
            var drawn = survey.Rounds.SelectMany(round => round.Units).ToHashSet();
            var samples = season.Tracks.ConvertAll(track => drawn.Contains(track.Day) ? track.Sample : track.Sample with { IsRoost = null });
            var refitted = scorer.Score(samples, Enumerable.Range(0, samples.Count));
            return [.. season.Tracks.Select((track, index) => drawn.Contains(track.Day) ? first[index] : refitted[index])];
        }
    }

    private static IEnumerable<Result> Measure(Surveying trial)
    {
        var (season, chances, map, survey) = trial;
        var drawn = survey.Rounds.SelectMany(round => round.Units).ToHashSet();
        bool[] everyDay = [.. season.Dates.Select(_ => true)];
        var spread = Spread.Of(survey, [.. season.Truth.Select((birds, day) => drawn.Contains(day) ? birds : (double?)null)], everyDay);
        var days = season.Placed(chances, drawn.Contains);
        var shares = new SiteShares(days.Count, days.Index(), IdOf);
        var truths = season.Placed().SelectMany(day => day.Roosts).AggregateBy(IdOf, 0.0, (birds, roost) => birds + roost.Birds!.Value).ToList();
        return
        [
            .. Sites("spread", spread.EstimateOf),
            .. Sites("plain", ((ISample)survey).EstimateOf),
            .. Curve("spread", new(spread.Estimate, everyDay, Level), season.Truth),
            .. Curve("plain", new(survey.Estimate, everyDay, Level), season.Truth),
        ];

        string IdOf(RoostStart start) => map.SiteOf(start)?.Id ?? SiteShares.Nowhere;

        IEnumerable<Result> Sites(string how, Func<UnitFactors, Estimate> estimateOf)
        {
            var rows = shares.Split(estimateOf, spread.Whole.Total, days.SelectMany(day => day.Roosts).Select(IdOf));
            return from site in truths
                   let share = site.Value / season.Truth.Sum()
                   where site.Key != SiteShares.Nowhere && share >= 0.02
                   let row = rows.Find(row => row.Site == site.Key)
                   let interval = row.Estimate?.IntervalAt(Level)?.WidenedTo(row.Birds).AtMost(spread.Whole.IntervalAt(Level)?.Upper)
                   select Result.Of($"sites with {(share >= 0.1 ? "a tenth or more" : "2% to a tenth")}, {how}", row.Birds, interval, site.Value);
        }
    }

    private static IEnumerable<Result> Curve(string how, WeeklyCurve curve, double[] truth)
    {
        var (peak, earliest, latest) = curve.Peak()!;
        var highest = curve.Weeks[3..^3].OfType<Stretch>().MaxBy(Mean);
        var weeks = curve.Weeks.OfType<Stretch>().Where(week => Mean(week) > 0).Select(week => Result.Of("", week.Mean, week.Interval, Mean(week))).ToList();
        return
        [
            Result.Of($"the peak week's height, {how}", peak.Mean, peak.Interval, Mean(highest)),
            new($"the peak week's date, in days, {how}", peak.First - highest.First, earliest <= highest.First && highest.Last <= latest ? 1 : 0, (latest - earliest) / 2.0),
            new($"the curve where it has birds, {how}", 0, weeks.Average(week => week.Coverage), weeks.Select(week => week.HalfWidth).Median()),
        ];

        double Mean(Stretch week) => truth[week.First..(week.Last + 1)].Average();
    }

    private sealed record Surveying(TrackSeason Season, double[] Chances, SiteMap Map, PlannedSurvey Survey);

    private sealed record Result(string What, double Error, double Coverage, double HalfWidth)
    {
        private const double Rounding = 1e-6;

        public static Result Of(string what, double estimate, Interval? interval, double truth) =>
            new(what, estimate / truth - 1, interval is var (lower, upper) && lower - Rounding <= truth && truth <= upper + Rounding ? 1 : 0, interval?.HalfWidth / truth ?? 0);
    }
}
