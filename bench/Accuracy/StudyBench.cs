using MathNet.Numerics.Statistics;
using Roostcount.Findings.Studies;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Studies;
using Roostcount.Tracking.Scoring;

namespace Roostcount.Bench;

/// <summary>Simulated studies of the shared seasons with misses, against the same seasons fully screened.</summary>
internal static class StudyBench
{
    private const int Trials = 200;
    private const int TrialsOfWidth = 20;
    private const double Level = 0.95;
    private const double Z = 1.96;
    private const double ShareDeleted = 0.1;

    public static Task RunAsync()
    {
        var five = TrackSeason.Make("--with-misses");
        var seen = ScoredSeason.All(five, _ => TrackScorer.BuiltIn);
        var unseen = ScoredSeason.All(five, station => DesignBench.Scorers.Value[station]);
        Measure("35 seasons", new(seen, 350));
        Measure("35 seasons, scorer unseen", new(unseen, 350));
        Measure("set aside", new(SetAside(seen), 150));
        Measure("set aside, scorer unseen", new(SetAside(unseen), 150));
        Measure("35 seasons, for the trend", new(unseen, 350, Aim: StudyAim.Trend));
        Measure("35 seasons, for the stations", new(unseen, 350, Aim: StudyAim.Stations));

        var all = ScoredSeason.All(TrackSeason.Make("--with-misses", "--all-years"), station => DesignBench.Scorers.Value[station]);
        Measure("145 seasons, scorer unseen", new(all, 630));
        Measure("145 seasons, every third morning", new(all, 630, Every: 3));
        Measure("set aside, 62 seasons", new(SetAside(all), 270));
        Measure("set aside, 62 seasons, every third morning", new(SetAside(all), 270, Every: 3));
        Deleted(all, 630);

        Console.WriteLine("A year's half-width: real, planned with counts, and planned without");
        foreach (var (seasons, days, every) in Plans(unseen, SetAside(unseen), all))
        {
            Width(new(seasons, days, every));
        }

        return Task.CompletedTask;
    }

    /// <summary>The 145 seasons as the program itself would score them. Its scorer has seen five years of these stations.</summary>
    public static Task BuiltInAsync()
    {
        var all = ScoredSeason.All(TrackSeason.Make("--with-misses", "--all-years"), _ => TrackScorer.BuiltIn);
        Measure("145 seasons", new(all, 630));
        Measure("145 seasons, for the trend", new(all, 630, Aim: StudyAim.Trend));
        return Task.CompletedTask;
    }

    private static List<ScoredSeason> SetAside(List<ScoredSeason> seasons) => seasons.FindAll(one => DesignBench.SetAside.Contains(one.Season.Station));

    private static IEnumerable<(List<ScoredSeason>, int, int)> Plans(params List<ScoredSeason>[] sets) =>
        from seasons in sets
        from plan in new[] { (DaysInYear: 10, Every: 1), (DaysInYear: 20, Every: 1), (DaysInYear: 40, Every: 1), (DaysInYear: 160, Every: 1), (DaysInYear: 40, Every: 3) }
        select (seasons, plan.DaysInYear * seasons.DistinctBy(one => one.Year).Count(), plan.Every);

    private static void Measure(string name, StudyReplay replay)
    {
        var random = new Random(1);
        var results = Enumerable.Range(0, Trials).SelectMany(_ => Results(replay.Run(random))).ToList();
        Console.WriteLine($"{name}, {replay.Budget} days");
        Print(results);
        var worst = results.Where(one => one.What == "a year").GroupBy(one => one.Year).MinBy(year => year.Average(one => one.Covers))!;
        Console.WriteLine($"  worst year {worst.Key}: coverage {worst.Average(one => one.Covers):0.00}");
    }

    private static void Print(List<Result> results)
    {
        foreach (var alike in results.GroupBy(one => one.What))
        {
            var errors = alike.Select(one => one.Error).ToList();
            Console.WriteLine(
                $"  {alike.Key,-44} error {errors.Average(Math.Abs):0.000}  half-width {alike.Select(one => one.HalfWidth).Median():0.000}"
                    + $"  coverage {alike.Average(one => one.Covers):0.000}"
                    + $"  bias {errors.Average():+0.0000;-0.0000} ± {errors.StandardDeviation() / Math.Sqrt(errors.Count):0.0000}"
            );
        }
    }

    private static IEnumerable<Result> Results(List<ReplayedYear> years)
    {
        foreach (var year in years)
        {
            yield return Result.OfTotal("a year", year.Estimate.Total, year.Estimate, year.Truth.Sum()) with { Year = year.Year };
        }

        var sum = Estimate.Sum(years.Select(year => year.Estimate));
        yield return Result.OfTotal("the whole sum", years.Sum(year => year.Estimate.Total), sum, years.Sum(year => year.Truth.Sum()));
        foreach (var (season, estimate, shown) in years.SelectMany(year => year.Parts).Where(part => part.Season.Season.Truth.Sum() > 0))
        {
            yield return Result.OfTotal("a station-season", shown, estimate with { Unbiased = shown }, season.Season.Truth.Sum());
        }

        var slope = Slope.Fit(years.ConvertAll(year => Logged(year.Year, year.Estimate.Total, year.Estimate.FlooredInterval(Level))), Level);
        yield return Result.OfSlope("the slope, in points", slope, slope.Screening, ExactSlope(years.Select(year => (year.Year, Math.Log(year.Truth.Sum())))), 100);
        var courses = years.ConvertAll(year =>
            new SeasonCourse(days => DayShare.Sum(year.Days, days).ToEstimate(year.Estimate.Draws), [.. year.Days.Select(_ => true)], Level)
        );
        foreach (var share in RegionTiming.Shares)
        {
            var dates = Slope.Fit([.. years.Zip(courses, (year, course) => Dated(year.Year, course.PassageOf(share)))], Level);
            var truth = ExactSlope(years.Select(year => (year.Year, (double)SeasonCourse.UnitReaching(share, year.Truth))));
            yield return Result.OfSlope($"trend of the {share:0%} date, days a decade", dates, dates.Screening, truth, 10);
        }
    }

    /// <summary>The index's slope with some station-years deleted, against that of the whole table.</summary>
    private static void Deleted(List<ScoredSeason> all, int budget)
    {
        var random = new Random(1);
        var truth = IndexSlope(all, Exact(all)).PerYear;
        List<Result> results = [];
        for (var trial = 0; trial < Trials; trial++)
        {
            var kept = all.OrderBy(_ => random.Next()).Skip((int)Math.Round(ShareDeleted * all.Count)).ToList();
            var years = new StudyReplay(kept, budget).Run(random);
            var sampled = years.ToDictionary(
                year => year.Year,
                year => (year.Estimate.FlooredInterval(Level), year.Parts.ToDictionary(part => part.Season.Season.Station, part => part.Shown))
            );
            foreach (var (name, slope) in new[] { ("fully screened", IndexSlope(all, Exact(kept))), ($"from {budget} days", IndexSlope(all, sampled)) })
            {
                results.Add(Result.OfSlope($"{name}, screening interval", slope, slope.Screening, truth, 100));
                results.Add(Result.OfSlope($"{name}, whole interval", slope, slope.Interval, truth, 100));
            }
        }

        Console.WriteLine($"The index's slope in points, with a tenth of the station-years deleted. The whole table's is {100 * truth:0.00}");
        Print(results);

        static Dictionary<int, (Interval, Dictionary<string, double>)> Exact(List<ScoredSeason> seasons) =>
            seasons
                .GroupBy(one => one.Year, one => (one.Season.Station, Birds: one.Season.Truth.Sum()))
                .ToDictionary(year => year.Key, year => (new Interval(year.Sum(one => one.Birds), year.Sum(one => one.Birds)), year.ToDictionary()));
    }

    private static Slope IndexSlope(List<ScoredSeason> all, Dictionary<int, (Interval Interval, Dictionary<string, double> Birds)> years)
    {
        var index = new StationYearIndex([
            .. from station in all.Select(one => one.Season.Station).Distinct()
            from year in years
            select new StationYear(station, year.Key, year.Value.Birds.GetValueOrDefault(station), year.Value.Birds.ContainsKey(station) ? 1 : 0),
        ]);
        return Slope.FitInRuns(
            [
                .. from year in years
                let filled = index.Of(year.Key, year.Value.Interval, Level)
                select Logged(year.Key, filled.Index, filled.Interval!.Value),
            ],
            Level
        );
    }

    private static void Width(StudyReplay replay)
    {
        var random = new Random(1);
        var real = Enumerable.Range(0, TrialsOfWidth).SelectMany(_ => replay.Run(random)).Select(year => year.Estimate.PrecisionAt(Level)).Median();
        var years = replay.Seasons.DistinctBy(one => one.Year).Count();
        var stations = replay.Seasons.DistinctBy(one => one.Season.Station).Count();
        var usual = StudyForecast.UsualErrorOf((double)replay.Budget / years, stations, replay.Seasons.Sum(one => one.Guesses.Length) / years, replay.Every);
        Console.WriteLine(
            $"  {replay.Seasons.Count,3} seasons, {replay.Budget,4} days, one morning in {replay.Every}: {real:0.000} {Z * replay.Forecast(random).Median():0.000} {Z * usual:0.000}"
        );
    }

    private static Observation Logged(int year, double birds, Interval interval) =>
        StudyAnswer.ForTrend(new(year, birds, interval)).Logged();

    private static Observation Dated(int year, Passage date) =>
        new(year, date.Unit, Passage.IntervalForTrend(date.Unit, date.Unit - date.Earliest!.Value, date.Latest!.Value - date.Unit, isExact: false));

    private static double ExactSlope(IEnumerable<(int Year, double Value)> years) =>
        Slope.Fit([.. years.Select(year => new Observation(year.Year, year.Value, new(year.Value, year.Value)))], Level).PerYear;

    private sealed record Result(string What, double Error, double HalfWidth, int Covers, int Year = 0)
    {
        private const double Rounding = 1e-9;

        public static Result OfTotal(string what, double shown, Estimate estimate, double truth)
        {
            var interval = estimate.FlooredInterval(Level);
            return new(what, shown / truth - 1, interval.HalfWidth / truth, Holds(interval, truth));
        }

        public static Result OfSlope(string what, Slope slope, Interval interval, double truth, double unit) =>
            new(what, unit * (slope.PerYear - truth), unit * interval.HalfWidth, Holds(interval, truth));

        private static int Holds(Interval interval, double truth) =>
            interval.Lower <= truth + Rounding * Math.Abs(truth) && truth - Rounding * Math.Abs(truth) <= interval.Upper ? 1 : 0;
    }
}
