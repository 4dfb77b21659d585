using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Sampling;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Surveys;

/// <summary>The birds of a month or a week, within the season.</summary>
/// <param name="DaysOutside">Days that joined after the last usable draw, and are not in the estimate.</param>
public sealed record Subtotal(
    DateOnly FirstDate,
    DateOnly LastDate,
    double? Estimate,
    double? Lower,
    double? Upper,
    int DaysProcessed,
    int DaysScreened,
    int DaysOutside,
    double ConfirmedBirds,
    double DetectorBirds
);

/// <summary>Several surveys added up.</summary>
/// <param name="Estimate">Null while any of them has no estimate.</param>
public sealed record SurveySum(
    IReadOnlyList<string> Stations,
    IReadOnlyList<string> Seasons,
    int Surveys,
    double? Estimate,
    double? Lower,
    double? Upper,
    double Confidence,
    double ConfirmedBirds,
    double DetectorBirds,
    bool Provisional
);

/// <summary>The estimate from the first so many draws.</summary>
public sealed record EstimateAfter(int Draws, double Estimate, double? Lower, double? Upper);

public sealed record SeasonDay(
    DateOnly Date,
    DayStatus Status,
    double DetectorBirds,
    double? ScreenedBirds,
    ReviewOutcome? Outcome,
    int? Draw
);

public sealed record SurveyDetail(
    SurveyTotal Total,
    IReadOnlyList<SeasonDay> Days,
    IReadOnlyList<EstimateAfter> History,
    IReadOnlyList<Subtotal> Months,
    IReadOnlyList<Subtotal> Weeks
);

/// <summary>Parts of surveys and sums of them, each with an interval.</summary>
public sealed class SurveyReports(Database database, SurveyLedger ledger, MeasurementSettings settings)
{
    // Estimates come from the stored draws alone, so any sampler will do.
    private static readonly Sampler Unused = Sampler.Active();

    public static DateOnly MonthOf(DateOnly date) => date.AddDays(1 - date.Day);

    /// <summary>Its Monday.</summary>
    public static DateOnly WeekOf(DateOnly date) => date.AddDays(-(((int)date.DayOfWeek + 6) % 7));

    public SurveyDetail Detail(string station, string season) =>
        database.Read(db =>
        {
            var survey = new Selection([station], [season]).RequireKnown(db).From(db)[0];
            var state = SurveyState.Load(db, survey);
            var drawOf = state.Draws.Index().ToDictionary(draw => draw.Item.Unit!.Value, draw => (int?)draw.Index + 1);
            return new SurveyDetail(
                ledger.Total(db, survey),
                [
                    .. state
                        .Days.OfType<DayFacts>()
                        .Select(day => new SeasonDay(
                            day.Date,
                            day.Status,
                            day.DetectorBirds,
                            day.ScreenedBirds,
                            day.Outcome,
                            drawOf.GetValueOrDefault(state.UnitOf(day.Date))
                        )),
                ],
                [.. Enumerable.Range(1, state.Measure(Unused).UsableDraws).Select(draws => After(state, draws))],
                Subtotals(state, MonthOf),
                Subtotals(state, WeekOf)
            );
        });

    /// <summary>Each station over its seasons, each season over its stations, and last, everything. Groups of one are left out.</summary>
    public IReadOnlyList<SurveySum> Sums(Selection selection)
    {
        var totals = ledger.Totals(database.Read(selection.RequireKnown));
        var groups = totals
            .GroupBy(total => total.Station)
            .Concat(totals.GroupBy(total => total.Season).OrderBy(season => season.Key, StringComparer.Ordinal));
        return
        [
            .. groups
                .Select(group => group.ToList())
                .Where(group => group.Count > 1 && group.Count < totals.Count)
                .Append([.. totals])
                .Where(group => group.Count > 0)
                .Select(Sum),
        ];
    }

    internal List<Subtotal> Subtotals(SurveyState state, Func<DateOnly, DateOnly> periodOf)
    {
        var measured = state.Measure(Unused);
        return
        [
            .. Enumerable
                .Range(0, state.Days.Length)
                .GroupBy(unit => periodOf(state.DateOf(unit)))
                .Select(period =>
                {
                    var (first, last) = (period.First(), period.Last());
                    var days = period
                        .Select(unit => state.Days[unit])
                        .OfType<DayFacts>()
                        .Where(day => day.Status == DayStatus.Done)
                        .ToList();
                    var outside = period.Count(measured.IsOutside);
                    var estimate = measured.Estimate(unit => unit >= first && unit <= last);
                    var interval = days.Count > outside ? estimate.IntervalAt(settings.Confidence) : null;
                    return new Subtotal(
                        state.DateOf(first),
                        state.DateOf(last),
                        days.Count > outside ? estimate.Total : null,
                        interval?.Lower,
                        interval?.Upper,
                        days.Count,
                        days.Count(day => day.ScreenedBirds is not null),
                        outside,
                        estimate.Confirmed,
                        days.Sum(day => day.DetectorBirds)
                    );
                }),
        ];
    }

    private EstimateAfter After(SurveyState state, int draws)
    {
        var estimate = state.Measure(Unused, draws: draws).Estimate();
        var interval = estimate.IntervalAt(settings.Confidence);
        return new(draws, estimate.Total, interval?.Lower, interval?.Upper);
    }

    private SurveySum Sum(List<SurveyTotal> totals)
    {
        var sum = Estimate.Sum(totals.Select(total => total.Parts));
        var interval = totals.TrueForAll(total => total.Lower is not null) ? sum.IntervalAt(settings.Confidence) : null;
        return new(
            [.. totals.Select(total => total.Station).Distinct()],
            [.. totals.Select(total => total.Season).Distinct().Order(StringComparer.Ordinal)],
            totals.Count,
            totals.TrueForAll(total => total.Estimate is not null) ? sum.Total : null,
            interval?.Lower,
            interval?.Upper,
            settings.Confidence,
            sum.Confirmed,
            totals.Sum(total => total.DetectorBirds),
            totals.Exists(total => total.Provisional)
        );
    }
}
