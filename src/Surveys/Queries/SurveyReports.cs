using Roostcount.Measurement.Estimation;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Totals;

namespace Roostcount.Review.Surveys;

/// <summary>Parts of surveys and sums of them, each with an interval.</summary>
public sealed partial class SurveyReports
{
    private readonly Ledger _ledger;
    private readonly SurveyTotals _totals;
    private readonly MeasurementSettings _settings;

    internal SurveyReports(Ledger ledger, SurveyTotals totals, MeasurementSettings settings)
    {
        _ledger = ledger;
        _totals = totals;
        _settings = settings;
    }

    public SurveyDetail Detail(string station, string season) =>
        _ledger.Read(db =>
        {
            var survey = new Selection([station], [season]).RequireKnown(db).From(db)[0];
            var state = SurveyState.Load(db, survey);
            var total = _totals.Of(db, survey);
            return new SurveyDetail(
                total,
                [
                    .. state
                        .Days.OfType<DayFacts>()
                        .Select(day => new SeasonDay(
                            day.Date,
                            day.Status,
                            day.DetectorBirds,
                            day.ScreenedBirds,
                            day.Outcome,
                            state.DrawOf(day.Date)
                        )
                        {
                            State = day.Gap.State(),
                            Gap = day.Gap?.Word(),
                        }),
                ],
                [.. DrawsWithEstimate(state).Select(draws => After(state, draws))],
                Subtotals(state, total, Periods.MonthOf),
                Subtotals(state, total, Periods.WeekOf)
            )
            {
                Skipped = [.. (state.Part?.Units.Mornings ?? []).Index().Where(day => day.Item == 0).Select(day => state.DateOf(day.Index))],
            };
        });

    /// <summary>
    /// Each station over its seasons, each season over its stations, and last, everything. Groups of one are left out.
    /// </summary>
    public IReadOnlyList<SurveySum> Sums(Selection selection)
    {
        var totals = _totals.All(_ledger.Read(selection.RequireKnown));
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

    internal List<Subtotal> Subtotals(SurveyState state, SurveyTotal total, Func<DateOnly, DateOnly> periodOf)
    {
        var measured = state.Measure();
        var shares = SeasonShares.Of(state, measured, total.Estimate);
        return [.. Enumerable.Range(0, state.Days.Length).GroupBy(unit => periodOf(state.DateOf(unit))).Select(Subtotal)];

        Subtotal Subtotal(IEnumerable<int> units)
        {
            var first = units.First();
            var last = units.Last();
            var days = state.Days[first..(last + 1)].OfType<DayFacts>().Where(day => day.Status == DayStatus.Done).ToList();
            var outside = units.Count(measured.IsOutside);
            var estimate = measured.Estimate(unit => unit >= first && unit <= last);
            var share = units.Sum(unit => shares[unit]);
            var hasEstimate = total.Estimate is not null && (share > 0 || units.Any(unit => state.IsCounted(unit, measured)));
            var interval = hasEstimate ? estimate.IntervalAt(_settings.Confidence)?.AtMost(total.Upper).WidenedTo(share) : null;
            var gaps = total.Gaps.Within(state.DateOf(first), state.DateOf(last));
            return new(
                state.DateOf(first),
                state.DateOf(last),
                hasEstimate ? share : null,
                interval?.Lower,
                interval?.Upper,
                days.Count,
                days.Count(day => day.ScreenedBirds is not null),
                outside,
                estimate.Confirmed,
                days.Sum(day => day.DetectorBirds)
            )
            {
                DaysLacking = gaps.Lacking(),
                DaysStale = gaps.Stale(),
                DaysAccepted = gaps.Accepted(),
            };
        }
    }

    /// <summary>The numbers of draws at which the estimate moved: each usable draw, or the end of each round that has weight.</summary>
    private static List<int> DrawsWithEstimate(SurveyState state)
    {
        var usable = state.Part is null ? state.Own().UsableDraws : 0;
        if (state.Rounds.Count == 0)
        {
            return [.. Enumerable.Range(1, usable)];
        }

        List<int> ends = [];
        var drawn = 0;
        foreach (var round in state.Rounds)
        {
            drawn += round.Units.Count;
            if (round.Portion > 0 && drawn <= usable)
            {
                ends.Add(drawn);
            }
        }

        return ends;
    }

    private EstimateAfter After(SurveyState state, int draws)
    {
        var estimate = state.Own(draws).Estimate();
        var interval = estimate.IntervalAt(_settings.Confidence);
        return new(draws, estimate.Total, interval?.Lower, interval?.Upper);
    }

    private SurveySum Sum(List<SurveyTotal> totals)
    {
        var sum = Estimate.Sum(totals.Select(total => total.Parts));
        var shown = totals.Sum(total => total.Estimate ?? 0);
        var interval = totals.TrueForAll(total => total.Lower is not null)
            ? sum.IntervalAt(_settings.Confidence)?.WidenedTo(shown)
            : null;
        return new(
            [.. totals.Select(total => total.Station).Distinct()],
            [.. totals.Select(total => total.Season).Distinct().Order(StringComparer.Ordinal)],
            totals.Count,
            totals.TrueForAll(total => total.Estimate is not null) ? shown : null,
            interval?.Lower,
            interval?.Upper,
            _settings.Confidence,
            sum.Confirmed,
            totals.Sum(total => total.DetectorBirds),
            totals.Exists(total => total.Provisional)
        )
        {
            DaysLacking = totals.Sum(total => total.DaysLacking),
            DaysStale = totals.Sum(total => total.DaysStale),
            DaysAccepted = totals.Sum(total => total.DaysAccepted),
            Reasons =
            [
                .. totals
                    .Where(total => total.Provisional)
                    .Select(total => $"{total.Station} {total.Season}: {string.Join(" ", total.Reasons)}"),
            ],
        };
    }
}
