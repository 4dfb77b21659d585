using Roostcount.Findings.Seasons;
using Roostcount.Findings.Studies;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Checks;
using Roostcount.Measurement.Findings;
using Roostcount.Review;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Findings.Sensitivity;

/// <summary>The totals and the trends under every variant.</summary>
/// <param name="Overall">The last of the rows: those of everything selected.</param>
internal sealed record SensitivityAnalysis(List<SensitivityRow> Rows, List<SensitivityRow> Overall)
{
    /// <summary>Each station's seasons and trend, and then the trend of all. Seasons of different names are kept apart.</summary>
    public static SensitivityAnalysis Of(List<SeasonVariants> seasons)
    {
        List<SensitivityRow> rows = [.. seasons.SelectMany(season => Variant.All.Select(season.Row))];
        List<SensitivityRow> overall = [];
        foreach (var named in seasons.GroupBy(season => Season.NameOf(season.Total.Season)))
        {
            var stations = named.GroupBy(season => season.Total.Station).Select(station => station.ToList()).ToList();
            foreach (var some in stations.Count > 1 ? [.. stations, [.. named]] : stations)
            {
                overall = Together(some);
                rows.AddRange(overall);
            }
        }

        return new(rows, overall);
    }

    /// <summary>Each station's trend, and then the study's years and its trend.</summary>
    public static SensitivityAnalysis Of(StudyAnswer answer, List<SeasonVariants> seasons)
    {
        var estimated = seasons.FindAll(season => season.Total.Estimate is not null);
        List<SensitivityRow> rows = [.. seasons.GroupBy(season => season.Total.Station).SelectMany(station => Together([.. station]))];
        List<SensitivityRow> overall = [];
        foreach (var variant in Variant.All)
        {
            var lacking = estimated.FindAll(season => season.Under[variant].Estimate is null);
            var blank = new SensitivityRow(variant, answer.Status.Name, null, answer.Status.Provisional);
            if (lacking.Count > 0)
            {
                overall.Add(blank with { Note = Lacks(lacking, variant) });
                continue;
            }

            var varied = answer.With(estimated.ToDictionary(season => season.Total.SurveyId, season => season.Under[variant].Shares!));
            var years = varied.Years.Zip(answer.Years, (year, usual) => YearOf(blank, year, usual)).ToList();
            rows.AddRange(years);
            overall.Add(Summed(blank, years) with { PercentPerYear = FigureOf(varied.Trend.PercentPerYear), Note = varied.Trend.PercentPerYear is null ? varied.Trend.Note : null });
        }

        overall.AddRange(RadarSteps.Of(overall[0], answer.Trend.Seasons, seasons));
        return new([.. rows, .. overall], overall);
    }

    private static SensitivityRow YearOf(SensitivityRow blank, StudyYearTotal year, StudyYearTotal usual)
    {
        var row = blank.Variant == Variant.HiddenFilled
            ? blank with { Estimate = year.Index, Lower = year.IndexLower, Upper = year.IndexUpper, Usual = usual.Index }
            : blank with { Estimate = year.Estimate, Lower = year.Lower, Upper = year.Upper, Usual = usual.Estimate };
        return row with { Season = year.Season, Provisional = year.Provisional, Note = row.Estimate is null ? year.Note : null };
    }

    /// <summary>A variant that some of the seasons lack gets no figure, since one from fewer seasons would not compare.</summary>
    private static List<SensitivityRow> Together(List<SeasonVariants> seasons)
    {
        var stations = seasons.Select(season => season.Total.Station).Distinct().ToList();
        var years = seasons.Where(season => season.Under[Variant.AsCounted].ForTrend is not null).GroupBy(season => season.Total.FirstDate.Year);
        var shared = years.Where(year => year.Count() == stations.Count).OrderBy(year => year.Key).ToList();
        var wanted = seasons.FindAll(season => season.Total.Estimate is not null);
        var leftOut = seasons.Except(wanted).Select(NameOf).ToList();
        var unfit = seasons.Except(shared.SelectMany(year => year)).Select(NameOf).ToList();
        List<SensitivityRow> rows = [.. Variant.All.Select(Row)];
        return [.. rows, .. RadarSteps.Of(rows[0], YearsUnder(Variant.AsCounted), seasons)];

        List<TrendSeason> YearsUnder(Variant variant) => shared.ConvertAll(year => TrendSeason.Pooled([.. year.Select(season => season.Under[variant].ForTrend!)]));

        SensitivityRow Row(Variant variant)
        {
            var blank = new SensitivityRow(variant, string.Join(" ", stations), null, seasons.Exists(season => season.Total.Provisional));
            if (wanted.FindAll(season => season.Row(variant).Estimate is null) is [_, ..] lacking)
            {
                return blank with { Note = Lacks(lacking, variant) };
            }

            var whyNone = shared.SelectMany(year => year).Any(season => season.Under[variant].ForTrend is null)
                ? "Some seasons have no interval under this variant, and so there is no trend."
                : Trend.WhyNoTrend(YearsUnder(variant));
            var rate = whyNone is null ? Rate.OfLogs(Slope.Fit(YearsUnder(variant).ConvertAll(year => year.LoggedBirds()), seasons[0].Total.Confidence)) : null;
            var note = Notes.Join(
                whyNone,
                unfit.Count > 0 ? $"The trend leaves out {Vocabulary.Some(unfit)}, for want of a filled total there or at another station." : null,
                leftOut.Count > 0 ? $"The sum leaves out {Vocabulary.Some(leftOut)}, with no total." : null
            );
            return Summed(blank, wanted.ConvertAll(season => season.Row(variant))) with { PercentPerYear = FigureOf(rate), Note = note };
        }
    }

    private static SensitivityRow Summed(SensitivityRow blank, List<SensitivityRow> rows) =>
        rows.FindAll(row => row is { Estimate: not null, Usual: not null }) is [_, ..] known
            ? blank with { Estimate = known.Sum(row => row.Estimate), Usual = known.Sum(row => row.Usual) }
            : blank;

    private static string NameOf(SeasonVariants season) => $"{season.Total.Station} {season.Total.Season}";

    private static string Lacks(List<SeasonVariants> lacking, Variant variant) =>
        $"It lacks {Vocabulary.Some(lacking.ConvertAll(NameOf))}. {(lacking.Count > 1 ? $"In {NameOf(lacking[0])}: " : "")}{lacking[0].Row(variant).Note}";

    private static Figured? FigureOf(Rate? rate) => rate is null ? null : new(rate.Estimate, new(rate.Lower, rate.Upper));
}
