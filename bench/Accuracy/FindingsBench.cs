using MathNet.Numerics.Statistics;
using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Planning;

namespace Roostcount.Bench;

/// <summary>Dates, trends and filled totals from 30 simulated reviews, against the same seasons fully screened.</summary>
internal static class FindingsBench
{
    private const int Trials = 100;
    private const double Level = 0.95;

    public static Task RunAsync()
    {
        var seasons = TrackSeason.Make();
        List<(string Station, string What, double Value)> results =
        [
            .. seasons
                .GroupBy(season => season.Station)
                .AsParallel()
                .AsOrdered()
                .SelectMany(station => Measure([.. station]).Select(result => (station.Key, result.What, result.Value)).ToList()),
        ];
        Console.WriteLine("     all  set aside");
        foreach (var figure in results.GroupBy(result => result.What))
        {
            var aside = figure.Where(one => DesignBench.SetAside.Contains(one.Station));
            Console.WriteLine($"{Summary(figure.Key, figure),8:0.000} {Summary(figure.Key, aside),10:0.000}  {figure.Key}");
        }

        return Task.CompletedTask;

        // Widths are skewed, so they get their median.
        static double Summary(string what, IEnumerable<(string, string, double Value)> results) =>
            results.Select(one => one.Value) is var values && what.Contains("width", StringComparison.Ordinal)
                ? values.Median()
                : values.Mean();
    }

    private static IEnumerable<(string What, double Value)> Measure(List<TrackSeason> own)
    {
        var scorer = DesignBench.Scorers.Value[own[0].Station];
        var random = new Random(own[0].Station.Sum(letter => letter));
        var replays = own.ConvertAll(season => new TrackReplay(season, scorer));
        var chances = own.ConvertAll(season => season.Chances(scorer));
        for (var trial = 0; trial < Trials; trial++)
        {
            var surveys = replays.ConvertAll(replay => replay.Run(new(30), random));
            var courses = surveys.ConvertAll(survey => new SeasonCourse(survey, [.. own[0].Dates.Select(_ => true)], Level));
            var middles = courses.ConvertAll(course => course.PassageOf(0.5));
            var results = own.SelectMany(
                (season, index) =>
                    Timing(season, courses[index], middles[index])
                        .Concat(Filled(season, chances[index], random, run: 1))
                        .Concat(Filled(season, chances[index], random, run: 7))
            );
            foreach (var result in results.Concat(Trends(own, surveys, middles)))
            {
                yield return result;
            }
        }
    }

    private static IEnumerable<(string, double)> Timing(TrackSeason season, SeasonCourse course, Passage middle)
    {
        foreach (var share in new[] { 0.5, 0.1, 0.9 })
        {
            var (passage, truth) = (
                share == 0.5 ? middle : course.PassageOf(share),
                SeasonCourse.UnitReaching(share, season.Truth)
            );
            yield return ($"date of share {share}: coverage", passage.Earliest <= truth && truth <= passage.Latest ? 1 : 0);
            yield return ($"date of share {share}: error in days", Math.Abs(passage.Unit - truth));
            yield return ($"date of share {share}: width in days", passage.Latest - passage.Earliest ?? 0);
        }
    }

    private static IEnumerable<(string, double)> Trends(
        List<TrackSeason> seasons,
        List<PlannedSurvey> surveys,
        List<Passage> middles
    )
    {
        var totals = surveys.Select(
            (survey, year) => new Observation(year, survey.Estimate().Total, survey.Estimate().IntervalAt(Level)!.Value).Logged()
        );
        var dates = middles.Select(
            (middle, year) =>
                new Observation(
                    year,
                    middle.Unit,
                    Passage.IntervalForTrend(
                        middle.Unit,
                        early: middle.Unit - middle.Earliest!.Value,
                        late: middle.Latest!.Value - middle.Unit,
                        surveys[year].Estimate().IsExact
                    )
                )
        );
        double Exact(Func<TrackSeason, double> of) =>
            Slope
                .Fit([.. seasons.Select((season, year) => new Observation(year, of(season), new(of(season), of(season))))], Level)
                .PerYear;

        var slope = Slope.Fit([.. totals], Level);
        yield return ("trend: screening coverage", Covers(slope.Screening, Exact(season => Math.Log(season.Truth.Sum()))));
        yield return ("trend: screening half-width, a year", slope.Screening.HalfWidth);
        yield return (
            "trend of the middle date: screening coverage",
            Covers(Slope.Fit([.. dates], Level).Screening, Exact(season => SeasonCourse.UnitReaching(0.5, season.Truth)))
        );
    }

    /// <summary>A fifth of the days are hidden, in runs so long.</summary>
    private static IEnumerable<(string, double)> Filled(TrackSeason season, double[] chances, Random random, int run)
    {
        HashSet<int> hidden = [];
        while (hidden.Count < season.Dates.Length / 5)
        {
            hidden.UnionWith(Enumerable.Range(random.Next(season.Dates.Length - run + 1), run));
        }

        var parts = season
            .Tracks.Zip(chances)
            .ToLookup(pair => pair.First.Day, pair => new Part(pair.First.Sample.Birds!.Value, pair.Second));
        var guesses = season.Dates.Select((_, day) => hidden.Contains(day) ? null : Guess.Of(parts[day])).ToList();
        var survey = new PlannedSurvey(DetectorCounts.Of(guesses, season.Dates));
        var labels = new double?[guesses.Count];
        while (survey.Draw(new(30), random) is { } round)
        {
            round.Units.ToList().ForEach(day => survey.Label(day, (labels[day] = season.Truth[day]).Value));
        }

        var (known, truth) = (survey.Estimate(), season.Truth.Sum());
        if (
            Filling.Of(
                survey,
                [.. guesses.Select((guess, day) => guess is null ? null : ((double?, double)?)(labels[day], guess.Mean))],
                JudgedDraws.None
            ) is
            { } filling
        )
        {
            var interval = filling.IntervalAt(known.Total, known.IntervalAt(Level)!.Value, Level);
            yield return ($"filled total, runs of {run}: coverage", Covers(interval, truth));
            yield return ($"filled total, runs of {run}: bias", (known.Total + filling.Birds) / truth - 1);
            yield return ($"filled total, runs of {run}: half-width", interval!.Value.HalfWidth / truth);
        }
    }

    private static double Covers(Interval? interval, double truth) =>
        interval is var (lower, upper) && lower - 1e-6 <= truth && truth <= upper + 1e-6 ? 1 : 0;
}
