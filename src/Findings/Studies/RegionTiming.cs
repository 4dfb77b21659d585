using Roostcount.Findings.Seasons;
using Roostcount.Findings.Timing;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Studies;

namespace Roostcount.Findings.Studies;

/// <summary>When the birds of all a study's stations were there in one year. Its curve and peak have the missing days filled in.</summary>
/// <param name="ForTrend">For each of the dates, the filled one as a trend takes it; empty where there is none with an interval.</param>
internal sealed record RegionTiming(
    TimedSeason Season,
    IReadOnlyList<PassageDate> Dates,
    PeakWeek? Peak,
    IReadOnlyList<CurvePoint> Curve,
    string? Note,
    IReadOnlyList<Observation> ForTrend
) : ITiming
{
    public static readonly double[] Shares = [0.1, 0.25, 0.5, 0.75, 0.9];

    /// <param name="cells">Those of this year.</param>
    /// <param name="draws">Those that the year's estimate rests on.</param>
    public static RegionTiming Of(StudyYearTotal year, List<StudyCell> cells, StationYearIndex index, int draws, double confidence)
    {
        var season = new TimedSeason(year.Study, year.Season, confidence, year.Index is not null, year.Provisional, year.DaysLacking);
        if (cells.Count == 0)
        {
            return new(season, [.. Shares.Select(NoDate)], null, [], year.Note, []);
        }

        var first = cells.Min(cell => cell.FirstDate);
        var length = cells.Max(cell => cell.FirstDate.DayNumber + cell.Unknown.Length) - first.DayNumber;
        if (!(year is { Estimate: > 0, Index: not null }))
        {
            var empty = Enumerable.Range(0, length).Select(day => new CurvePoint(first.AddDays(day), year.Index, null, null, null, CurvePoint.Unknown));
            return new(season, [.. Shares.Select(NoDate)], null, [.. empty], year.Index == 0 ? "It has no birds, and so no dates." : year.Note, []);
        }

        var (known, whole, isCounted) = ByDate(cells, index, first, length);
        bool[] everyDay = [.. Enumerable.Repeat(true, length)];
        var plain = new SeasonCourse(subset => DayShare.Sum(known, subset).ToEstimate(draws), everyDay, confidence);
        var filled = new SeasonCourse(subset => DayShare.Sum(whole, subset).ToEstimate(draws), everyDay, confidence);
        var passages = Array.ConvertAll(Shares, filled.PassageOf);
        var spread = new Spread(DayShare.Sum(whole).ToEstimate(draws), whole);
        var curve = new WeeklyCurve(spread.Estimate, everyDay, confidence);
        var peak = PeakWeek.Of(curve, spread, first);
        return new(
            season,
            [.. Shares.Zip(passages, DateOf)],
            peak,
            [.. curve.Weeks.Select(PointOf)],
            Notes.Join(year.Note, peak?.Warning),
            Array.TrueForAll(passages, passage => passage.Earliest is not null) ? Array.ConvertAll(passages, ForTrend) : []
        );

        PassageDate DateOf(double share, Passage ofWhole)
        {
            var (unit, earliest, latest) = plain.PassageOf(share);
            return new(share, Date(unit), Date(earliest), Date(latest), Date(ofWhole.Unit));
        }

        DateOnly? Date(int? unit) => unit is { } day ? first.AddDays(day) : null;

        CurvePoint PointOf(Stretch? week, int day) =>
            new(first.AddDays(day), week?.Mean, week?.Interval?.Lower, week?.Interval?.Upper, null, isCounted[day] ? CurvePoint.Counted : CurvePoint.Unknown);

        Observation ForTrend(Passage passage)
        {
            var day = TrendSeason.DayOfYear(Date(passage.Unit), year.Year);
            var isExact = !(year.IndexLower < year.IndexUpper);
            return new(year.Year, day, Passage.IntervalForTrend(day, passage.Unit - passage.Earliest!.Value, passage.Latest!.Value - passage.Unit, isExact));
        }
    }

    private static PassageDate NoDate(double share) => new(share, null, null, null, null);

    /// <summary>The stations added up by date: as they are known, and with what they lack filled in.</summary>
    private static (DayShare[] Known, DayShare[] Whole, bool[] IsCounted) ByDate(List<StudyCell> cells, StationYearIndex index, DateOnly first, int length)
    {
        var known = new DayShare[length];
        var filled = new double[length];
        var isCounted = new bool[length];
        foreach (var cell in cells)
        {
            var shift = cell.FirstDate.DayNumber - first.DayNumber;
            var expected = index.Expected(cell.Member.Row.Station, cell.Member.Row.Year);
            for (var day = 0; day < cell.Unknown.Length; day++)
            {
                filled[shift + day] += expected * cell.Unknown[day];
                if (cell.Birds is not null)
                {
                    var own = cell.Days[day];
                    var isKnown = !double.IsNaN(own.Expected);
                    known[shift + day] += isKnown ? own : own with { Expected = own.Confirmed };
                    isCounted[shift + day] |= isKnown;
                }
            }
        }

        // The filled birds are taken as given, so that they neither widen the intervals nor are spread to other days.
        return (known, [.. known.Zip(filled, (day, birds) => day + new DayShare(birds, birds, 0, 0, 0, birds))], isCounted);
    }
}
