using Roostcount.Import.Files;
using Roostcount.Tracking.Scoring;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>The track scorer at each station, with its prior fitted on the others and 40 days screened: drawn as the product would, or uniformly.</summary>
internal static class ScorerBench
{
    private const int ScreenedDays = 40;
    private const int Repeats = 5;

    /// <summary>Writes the prior that is built into the program.</summary>
    public static Task FitAsync() =>
        File.WriteAllTextAsync("src/Tracking/Scoring/scorer.json", TrackScorer.Fit([.. Stations().Values]).ToJson() + "\n");

    public static async Task RunAsync()
    {
        var stations = Stations();
        var scorers = stations
            .Values.AsParallel()
            .AsOrdered()
            .Select(station => TrackScorer.Fit([.. stations.Values.Where(other => other != station)]))
            .ToList();
        Console.WriteLine(
            "AP of the best score, the prior and the refit; the published filter's recall and precision; our precision at that recall"
        );
        foreach (var byRoosts in new[] { true, false })
        {
            var rows = stations
                .Zip(scorers, (station, scorer) => (station.Key, Figures: Judge(scorer, station.Value, byRoosts)))
                .ToList();
            rows.Add(("mean", [.. rows[0].Figures.Select((_, column) => rows.Average(row => row.Figures[column]))]));
            Console.WriteLine(byRoosts ? "Days drawn by their expected roosts" : "Days drawn uniformly");
            rows.ForEach(row =>
                Console.WriteLine($"{row.Key}  {string.Join("  ", row.Figures.Select(figure => $"{figure:0.000}"))}")
            );
        }

        var largest = Screened(stations.Values.MaxBy(station => station.Count)!, new Random(1), _ => 1);
        var season = Enumerable
            .Range(0, largest.Count)
            .Where(index => largest[index].Date.Year == largest[^1].Date.Year)
            .ToList();
        Report(
            $"a refit among {largest.Count} tracks, scoring a season's {season.Count}",
            await SecondsAsync(() => TrackScorer.BuiltIn.Score(largest, season))
        );
    }

    private static Dictionary<string, List<TrackSample>> Stations() =>
        LabelledTracks.Read(Directory.GetFiles(Shared("data/screened-tracks")).Order(), new());

    private static List<TrackSample> Screened(List<TrackSample> station, Random random, Func<DateOnly, double> weight)
    {
        var days = station
            .Select(sample => sample.Date)
            .Distinct()
            .OrderBy(date => -Math.Log(1 - random.NextDouble()) / weight(date))
            .Take(ScreenedDays)
            .ToHashSet();
        return station.ConvertAll(sample => days.Contains(sample.Date) ? sample : sample with { IsRoost = null });
    }

    private static double[] Judge(TrackScorer scorer, List<TrackSample> station, bool byRoosts)
    {
        var (random, unlabelled) = (new Random(1), station.ConvertAll(sample => sample with { IsRoost = null }));
        var expected = scorer
            .Score(unlabelled, Enumerable.Range(0, station.Count))
            .Zip(station)
            .ToLookup(track => track.Second.Date, track => track.First);
        var runs = Enumerable
            .Range(0, Repeats)
            .Select(_ =>
            {
                var known = Screened(station, random, date => byRoosts ? 0.1 + expected[date].Sum() : 1);
                var rest = Enumerable.Range(0, station.Count).Where(index => known[index].IsRoost is null).ToList();
                var truth = rest.ConvertAll(index => station[index].IsRoost!.Value);
                var tracks = rest.ConvertAll(index => station[index].Track);
                var passed = truth
                    .Where(
                        (_, at) =>
                            tracks[at].Scores.Count() >= 2
                            && tracks[at].Scores.Max() >= 0.5
                            && tracks[at].Scores.Average() >= 0.15
                    )
                    .ToList();
                var (found, roosts) = (passed.Count(isRoost => isRoost), truth.Count(isRoost => isRoost));
                var refitted = new Ranking(scorer.Score(known, rest).Zip(truth), roosts);
                return new[]
                {
                    new Ranking(tracks.Select(track => track.Scores.Max()).Zip(truth), roosts).AveragePrecision,
                    new Ranking(scorer.Score(unlabelled, rest).Zip(truth), roosts).AveragePrecision,
                    refitted.AveragePrecision,
                    (double)found / roosts,
                    (double)found / passed.Count,
                    refitted.PrecisionAt(found),
                };
            })
            .ToList();
        return [.. runs[0].Select((_, column) => runs.Average(run => run[column]))];
    }
}
