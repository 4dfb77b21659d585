using Roostcount.Measurement;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Samples;
using Survey = Roostcount.Storage.Model.Survey;

namespace Roostcount.Findings.Seasons;

/// <summary>What every finding starts from: a season's total, its days and its sample.</summary>
internal sealed record SeasonFacts(SurveyTotal Total, SurveyState State, ISurvey Measured)
{
    /// <summary>Null if it has an estimate and an interval.</summary>
    public string? WhyNoFigure =>
        Total.Estimate is null ? "It has no estimate yet: screen the days that wait."
        : Total.Lower is null ? "It has no interval yet: screen more of the days that wait."
        : null;

    public static SeasonFacts Load(RoostContext db, SurveyTotals totals, Survey survey)
    {
        var state = SurveyState.Load(db, survey);
        return new(totals.Of(db, survey), state, state.Measure());
    }
}

internal static class Notes
{
    /// <summary>Null if there is nothing to say.</summary>
    public static string? Join(params IEnumerable<string?> sentences) =>
        string.Join(" ", sentences.OfType<string>()) is { Length: > 0 } text ? text : null;
}
