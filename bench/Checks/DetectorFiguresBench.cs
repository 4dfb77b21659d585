using MathNet.Numerics.Statistics;
using Roostcount.Findings.Detector;
using Roostcount.Measurement.Checks;

namespace Roostcount.Bench;

/// <summary>The figures of <c>export detector</c> from 30 simulated reviews a season, against those of every day.</summary>
internal static class DetectorFiguresBench
{
    private const int Trials = 60;
    private const double Level = 0.95;

    public static Task RunAsync()
    {
        var stations = TrackSeason.Make("--with-misses").GroupBy(season => season.Station);
        var results = stations.AsParallel().SelectMany(station => Try([.. station]).ToList()).ToList();
        Console.WriteLine("Coverage at all stations, at those set aside, and at the worst; mean error; median half-width");
        foreach (var measure in results.GroupBy(result => result.Measure).OrderBy(measure => measure.Key, StringComparer.Ordinal))
        {
            Console.WriteLine(
                $"  {measure.Key,-44} {Coverage(measure):0.000} {Coverage(measure.Where(result => DesignBench.SetAside.Contains(result.Station))):0.000} "
                    + $"{measure.GroupBy(result => result.Station).Min(Coverage):0.00}  {measure.Average(result => result.Error):+0.000;-0.000}  {measure.Select(result => result.HalfWidth).Median():0.000}"
            );
        }

        return Task.CompletedTask;

        static double Coverage(IEnumerable<Result> results) => results.Average(result => result.Covers ? 1.0 : 0);
    }

    private static IEnumerable<Result> Try(List<TrackSeason> seasons)
    {
        var station = seasons[0].Station;
        var random = new Random(station.Sum(letter => letter));
        var replays = seasons.ConvertAll(season => new TrackReplay(season, DesignBench.Scorers.Value[station]));
        var whole = seasons.ConvertAll(season => TrueTrack.Of(season).Select(day => new DetectorDay(1, 0, true, day.ConvertAll(FindOf))).ToList());
        for (var trial = 0; trial < Trials; trial++)
        {
            var samples = replays.Zip(whole, Sample).ToList();
            var ofSeasons = samples.Zip(whole, (sample, all) => Compare("one season", sample, all)).SelectMany(results => results);
            foreach (var result in ofSeasons.Concat(Compare("five seasons", [.. samples.SelectMany(days => days)], [.. whole.SelectMany(days => days)])))
            {
                yield return result;
            }
        }

        List<DetectorDay> Sample(TrackReplay replay, List<DetectorDay> days)
        {
            var survey = replay.Run(new(30), random);
            var weights = LabelWeights.Of(survey, days.Count, survey.Rounds.SelectMany(round => round.Units));
            return [.. weights.Select(day => days[day.Key] with { Weight = day.Value, UnscreenedShare = 1 - (double)weights.Count / days.Count })];
        }

        IEnumerable<Result> Compare(string what, List<DetectorDay> sample, List<DetectorDay> all) =>
            from both in DetectorFigure.Of(sample, Level).Zip(DetectorFigure.Of(all, Level))
            where both.First.Figure is not null
            let figure = both.First.Figure.GetValueOrDefault()
            let truth = both.Second.Figure.GetValueOrDefault().Estimate
            let covers = figure.Interval.Lower - 1e-9 <= truth && truth <= figure.Interval.Upper + 1e-9
            select new Result(station, $"{what}, {both.First.Measure} {both.First.Band}", covers, figure.Estimate - truth, figure.Interval.HalfWidth);
    }

    private static ReviewedFind FindOf(TrueTrack track) => new(track.Chance, track.IsRoost ? track.Birds : null, track.RangeKm);

    private sealed record Result(string Station, string Measure, bool Covers, double Error, double HalfWidth);
}
