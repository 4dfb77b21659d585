using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Studies;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Studies;
using Roostcount.Surveys.StudyParts;

namespace Roostcount.Surveys.Queries;

/// <summary>What one budget would give.</summary>
/// <param name="Precision">The half-width of a usual year's total, as a share of it.</param>
/// <param name="SmallestTrend">In percent a year: the least that four studies in five would see. Null with under three years.</param>
internal sealed record BudgetOutlook(int Days, double Hours, double Precision, double? SmallestTrend);

/// <summary>What a study would take and give.</summary>
/// <param name="Mornings">Those that it would count.</param>
/// <param name="MorningsToCount">Those of them that are not counted yet.</param>
/// <param name="Notes">What the figures rest on, a sentence each.</param>
internal sealed record StudyOutlook(
    int Seasons,
    int Mornings,
    int MorningsToCount,
    double LeastBytes,
    double MostBytes,
    IReadOnlyList<BudgetOutlook> Budgets,
    IReadOnlyList<string> Notes
);

/// <summary>Forecasts a study that is not stored, and stores nothing.</summary>
internal sealed class StudyPlanning(Ledger ledger, SurveyDrawer drawer, SurveyConfig config, MeasurementSettings settings, TimeProvider clock)
{
    // A clear morning without a roost, and a stormy one with a roost on every scan. See docs/performance.md.
    private const double LeastBytesPerMorning = 25e6;
    private const double MostBytesPerMorning = 230e6;

    // How a region's total is taken to scatter about its trend: partly as a whole, and partly station by station. With 12 stations
    // that gives the 14% of the published Great Lakes counts.
    private const double SharedScatter = 0.1;
    private const double StationScatter = 0.33;

    private const double Power = 0.8;

    // More screening buys little once the smallest trend is within this factor of what screening every day would give.
    private const double NearlyBest = 1.15;

    private static readonly int[] DaysPerYear = [10, 20, 40, 80, 160];

    public StudyOutlook Of(StudyRequest request) => ledger.Read(db => Of(db, request));

    /// <summary>Asks something of the members that such a study would have.</summary>
    public T OfMembers<T>(StudyRequest request, Func<RoostContext, List<StudyMember>, RulesInForce, T> query) =>
        ledger.Read(db => query(db, Unstored(db, request).Members, ledger.Rules(db)));

    private (Study Study, List<StudyMember> Members) Unstored(RoostContext db, StudyRequest request)
    {
        var stations = request.StationIds();
        var years = request.YearList(clock.UtcNow().Year);
        Require.That(stations.Count > 0, "Name the study's stations, as in --station KCLE,KBUF.");
        Require.That(years.Count > 0, "Name the study's years, as in --years 2000-2020.");
        var study = new Study { Name = "", SeasonName = request.Season, Aim = "", Every = request.EveryOrOne() };
        var wanted = new WantedSeasons(db, study, config.Calendar, new("", clock.UtcNow(), null));
        return (study, StudyMember.Of(db, [.. stations.SelectMany(_ => years, wanted.Of)]));
    }

    private StudyOutlook Of(RoostContext db, StudyRequest request)
    {
        var (study, all) = Unstored(db, request);
        var members = all.FindAll(member => member.Survey is not null || member.IsAwaited);
        Require.That(members.Count > 0, "None of these stations has scans in these years, or they are set aside.");
        var years = members.Select(member => member.Row.Year).Distinct().Order().ToList();
        var stations = members.DistinctBy(member => member.Row.Station).Count();
        var loaded = new StudySeasons(db, new(study, [], []));
        var seasons = loaded.Of(members);
        var mornings = members.Sum(member => Season.Between(member.Row.FirstDate, member.Row.LastDate).Count(date => SeasonInStudy.Counts(study, member.Row, date)));
        var tried = seasons.Sum(season => season.Days.Count(day => day is { Status: not DayStatus.Failed } && SeasonInStudy.Counts(study, season.Row, day.Date)));
        var toCount = Math.Max(0, mornings - tried);
        var unusable = seasons.Sum(season => season.Days.Count(day => day is { Status: DayStatus.NoData } && SeasonInStudy.Counts(study, season.Row, day.Date)));
        var open = toCount + seasons.Sum(season => season.Units.Units.Count(season.Units.IsOpen));
        var forecast = new StudyReadiness(mornings, toCount).IsReady ? ForecastOf(loaded.WithGuesses(seasons), request.For ?? StudyAim.Totals) : null;
        var pace = ScreeningPace.Load(db, ledger.Rules(db).Today.Window);
        var scatter = double.Hypot(SharedScatter, StationScatter / Math.Sqrt(stations));
        var asked = request.Budget(pace);
        var sizes = DaysPerYear.Select(days => days * years.Count).Append(asked ?? 0).Select(days => Math.Min(days, open));
        var budgets = sizes.Where(days => days > 0).Distinct().Order().Select(Outlook).ToList();
        List<string?> notes =
        [
            open == 0 ? "Every morning is screened already, so a study would draw none." : null,
            unusable == 0 ? null : $"No usable scans were found for {unusable:N0} of the mornings. The totals will lack them, and the widths leave that out.",
            forecast is null
                ? "The widths are those of Great Lakes stations, since most of these mornings are not counted yet. Plan again when they are."
                : "The widths come from the detector's doubts about these very mornings.",
            pace.TimedReviews > 0
                ? $"The hours are at {pace.SecondsPerDay:0} s a day, the mean of your last {pace.TimedReviews} reviews."
                : $"The hours are at {pace.SecondsPerDay:0} s a day, the pace of the published screening. Yours is used once you have screened a few days.",
            open == 0 ? null : OnTrend(budgets, Outlook(open), scatter),
        ];
        return new(members.Count, mornings, toCount, toCount * LeastBytesPerMorning, toCount * MostBytesPerMorning, budgets, [.. notes.OfType<string>()]);

        BudgetOutlook Outlook(int days)
        {
            // The mornings that are not counted yet would take their share of the draws.
            var known = forecast?.Errors(Math.Max(1, (int)Math.Round(days * (1 - (double)toCount / open)))) ?? [];
            var usual = known.Count > 0
                ? known.Values.Median()
                : StudyForecast.UsualErrorOf((double)days / years.Count, stations, mornings * study.Every / years.Count, study.Every);
            var errors = years.ConvertAll(year => double.Hypot(known.GetValueOrDefault(year, usual), scatter));
            return new(days, pace.HoursFor(days), usual * Normal.InvCDF(0, 1, (1 + settings.Confidence) / 2), SmallestTrend(years, errors));
        }
    }

    private static string OnTrend(List<BudgetOutlook> budgets, BudgetOutlook everyDay, double scatter)
    {
        if (everyDay.SmallestTrend is not { } best)
        {
            return $"A trend takes {Slope.LeastYears} years.";
        }

        var enough = budgets.Find(budget => budget.SmallestTrend <= NearlyBest * best);
        return (enough is null ? "" : $"For the trend, more than {Vocabulary.Count(enough.Days, "day")} buy almost nothing. ")
            + $"The years themselves scatter, by about {scatter * 100:0}% as in the Great Lakes, so screening every day would show no trend under {best:0.0}% a year.";
    }

    private StudyForecast ForecastOf(List<SeasonUnits> seasons, StudyAim aim) => new(seasons, StudyModel.Believe(seasons, drawer.Prior), aim);

    /// <param name="errors">Each year's standard error about the trend, as a share of its total.</param>
    private double? SmallestTrend(List<int> years, List<double> errors)
    {
        if (years.Count < Slope.LeastYears)
        {
            return null;
        }

        var middle = years.Average();
        var squares = years.Sum(year => Math.Pow(year - middle, 2));
        var ofSlope = Math.Sqrt(years.Zip(errors, (year, error) => Math.Pow((year - middle) / squares * error, 2)).Sum());
        var freedom = years.Count - 2;
        var deviations = StudentT.InvCDF(0, 1, freedom, (1 + settings.Confidence) / 2) + StudentT.InvCDF(0, 1, freedom, Power);
        return 100 * (Math.Exp(deviations * ofSlope) - 1);
    }
}
