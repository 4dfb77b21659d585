using Roostcount.Measurement;
using Roostcount.Measurement.Findings;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Samples;

namespace Roostcount.Findings.Seasons;

/// <summary>What every finding starts from: a season's total, its days and its sample.</summary>
internal sealed record SeasonFacts(SurveyTotal Total, SurveyState State, ISample Measured)
{
    /// <summary>Null if it has an estimate and an interval.</summary>
    public string? WhyNoFigure =>
        Total.Estimate is null ? "It has no estimate yet: screen the days that wait."
        : Total.Lower is null ? "It has no interval yet: screen more of the days that wait."
        : null;

    /// <summary>By unit, whether the day's birds are in the estimate.</summary>
    public bool[] IsCounted => field ??= [.. State.Days.Select((_, unit) => State.IsCounted(unit, Measured))];

    public Spread Spread =>
        field ??= Spread.Of(Measured, [.. State.Days.Select(day => day is { Status: DayStatus.Done } ? day.ScreenedBirds : null)], IsCounted);

    /// <summary>Those of the selected surveys, one at a time.</summary>
    public static IEnumerable<SeasonFacts> Load(RoostContext db, SurveyTotals totals, Selection selection)
    {
        var totalOf = totals.Reader(db, selection.Study);
        return from survey in selection.From(db)
               let state = SurveyState.Load(db, survey, selection.Study)
               select new SeasonFacts(totalOf(survey), state, state.Measure());
    }
}

internal static class Notes
{
    /// <summary>Null if there is nothing to say.</summary>
    public static string? Join(params IEnumerable<string?> sentences) =>
        string.Join(" ", sentences.OfType<string>()) is { Length: > 0 } text ? text : null;
}
