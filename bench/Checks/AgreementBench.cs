using MathNet.Numerics.Statistics;
using Roostcount.Measurement.Checks;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Planning;

namespace Roostcount.Bench;

/// <summary>A station's five seasons, screened by simulated screeners, with 30 blind second reviews: do the intervals hold what is true?</summary>
internal static class AgreementBench
{
    private const int Labs = 40;
    private const int SecondReviews = 30;
    private const double Level = 0.95;

    // A figure's true value is what so many pairs of reviews of every screened day give.
    private const int PairsForTruth = 60;

    private static readonly SimulatedScreeners[] Kinds =
    [
        new("two careful", 2, 0.05, 0.1, 0.01, 0.1),
        new("two who slip", 2, 0.05, 0.1, 0.1, 0.1),
        new("three rough", 3, 0.15, 0.3, 0.3, 0.3),
        new("two with leans only", 2, 0.15, 0.05, 0, 0),
        new("two who keep turns", 2, 0.1, 0.2, 0.1, 0.1) { KeepTurns = true },
        new("one", 1, 0, 0.2, 0.1, 0.1),
    ];

    public static Task RunAsync()
    {
        var stations = TrackSeason.Make("--with-misses").Select(season => new Season(season)).GroupBy(season => season.Tracks.Station).ToList();
        foreach (var kind in Kinds)
        {
            var results = stations.AsParallel().SelectMany(station => Enumerable.Range(0, Labs).SelectMany(lab => Try([.. station], kind, new(lab + station.Key.Sum(letter => letter) * Labs))).ToList()).ToList();
            Console.WriteLine($"{kind.Name}: coverage at the stations that were tuned on, at those set aside, and at the worst; median half-width");
            foreach (var measure in results.GroupBy(result => result.Measure))
            {
                Console.WriteLine(
                    $"  {measure.Key,-26} {Coverage(measure.Where(result => !DesignBench.SetAside.Contains(result.Station))):0.000} {Coverage(measure.Where(result => DesignBench.SetAside.Contains(result.Station))):0.000} "
                        + $"{measure.GroupBy(result => result.Station).Min(Coverage):0.00}  {measure.Select(result => result.HalfWidth).Median():0.000}"
                );
            }
        }

        return Task.CompletedTask;

        static double Coverage(IEnumerable<Result> results) => results.Average(result => result.Covers ? 1.0 : 0);
    }

    private static List<Result> Try(List<Season> seasons, SimulatedScreeners kind, Random random)
    {
        var screeners = kind.Hired(random);
        var surveys = seasons.ConvertAll(season => Survey(season, screeners, random));
        var screened = surveys.SelectMany(survey => survey.Days).ToArray();
        random.Shuffle(screened);
        var seen = new Agreement([.. screened.Take(SecondReviews).Select(day => screeners.Paired(day.By, day.Birds, day.Tracks, random))], Level);
        var truth = new Agreement([.. from day in screened from again in Enumerable.Range(0, PairsForTruth) select Afresh(day.Tracks)], Level);
        var error = ScreenerError.Of(seen, Level);
        var totals = surveys.Zip(seasons, (survey, season) => (survey.Estimate, By: ScreenedByOf(survey), Truth: season.Tracks.Truth.Sum())).ToList();
        var sum = Estimate.Sum(totals.Select(total => total.Estimate));
        (string Measure, Figured? Figure, double? Truth)[] figures =
        [
            ("tracks", seen.OnTracks, truth.OnTracks?.Estimate),
            ("kappa", seen.Kappa, truth.Kappa?.Estimate),
            ("birds", seen.OnBirds, truth.OnBirds?.Estimate),
            ("scatter", seen.Scatter, truth.Scatter?.Estimate),
            ("pull on tracks", seen.PullOnTracks, truth.PullOnTracks?.Estimate),
            ("pull on birds", Figured.Of(seen.Leans.Pull, Level), truth.Leans.Pull?.Change),
            .. seen.Leans.Of.Select(lean => ("lean", Figured.Of(lean.Value, Level), (double?)truth.Leans.Of[lean.Key].Change)),
            .. totals.SelectMany(total => Both("a season", total.Estimate, [total.By], total.Truth)),
            .. Both("five seasons", sum, totals.ConvertAll(total => total.By), totals.Sum(total => total.Truth)),
        ];
        return [.. figures.Where(one => one is { Figure: not null, Truth: not null }).Select(one => Result.Of(seasons[0].Tracks.Station, one.Measure, one.Figure!.Value.Interval, one.Truth!.Value))];

        ReviewPair Afresh(List<TrueTrack> day)
        {
            var first = screeners.AnyFirst(random);
            return screeners.Paired(first, screeners.Review(first, day, isBlind: false, random), day, random);
        }

        (string, Figured?, double?)[] Both(string what, Estimate estimate, List<ScreenedBy> by, double birds) =>
            estimate.IntervalAt(Level) is { } usual
                ? [($"{what}, usual", Relative(usual, birds), 1), ($"{what}, wider", Relative(error?.Widened(estimate.Total, usual, by) ?? usual, birds), 1)]
                : [];
    }

    private static Figured Relative(Interval interval, double truth) => new(1, new(interval.Lower / truth, interval.Upper / truth));

    private static ScreenedBy ScreenedByOf(Surveyed survey) => new(survey.Estimate.Total, survey.Days.ConvertAll(day => ($"{day.By}", day.Birds.Sum() ?? 0)));

    /// <summary>One screener takes the whole season.</summary>
    private static Surveyed Survey(Season season, SimulatedScreeners screeners, Random random)
    {
        var (survey, by) = (new PlannedSurvey(season.Detector), screeners.AnyFirst(random));
        List<ScreenedDay> days = [];
        while (survey.Draw(new(), random) is { } round)
        {
            foreach (var day in round.Units)
            {
                days.Add(new(by, screeners.Review(by, season.Days[day], isBlind: false, random), season.Days[day]));
                survey.Label(day, days[^1].Birds.Sum() ?? 0);
            }
        }

        return new(survey.Estimate(), days);
    }

    private sealed record Season(TrackSeason Tracks)
    {
        public List<TrueTrack>[] Days { get; } = TrueTrack.Of(Tracks);

        public Measurement.DetectorCounts Detector { get; } = new TrackReplay(Tracks, DesignBench.Scorers.Value[Tracks.Station]).Detector;
    }

    private sealed record ScreenedDay(int By, double?[] Birds, List<TrueTrack> Tracks);

    private sealed record Surveyed(Estimate Estimate, List<ScreenedDay> Days);

    private sealed record Result(string Station, string Measure, bool Covers, double HalfWidth)
    {
        public static Result Of(string station, string measure, Interval interval, double truth) =>
            new(station, measure, interval.Lower - 1e-9 <= truth && truth <= interval.Upper + 1e-9, interval.HalfWidth);
    }
}
