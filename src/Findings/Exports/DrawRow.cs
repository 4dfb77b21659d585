using Roostcount.Measurement;
using Roostcount.Measurement.Planning;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Studies;

namespace Roostcount.Findings.Exports;

/// <summary>
/// One counted day at one draw, or in one of a study's rounds: all that is needed to compute a total again. Numbers are not rounded.
/// </summary>
/// <param name="Plan">Null where there is no draw yet. The screened days are listed all the same.</param>
internal sealed record DrawRow(SurveyState State, int Unit, Proposal? Plan, double? Birds, bool IsExtra)
{
    public static readonly CsvTable<DrawRow> Table = new()
    {
        { "station", row => row.State.Survey.Station },
        { "season", row => row.State.Survey.Season },
        { "draw", row => row.Number },
        { "date", row => row.State.DateOf(row.Unit) },
        { "drawn", row => row.IsDrawn },
        { "probability", row => row.Plan?.Probabilities[row.Unit] },
        { "prediction", row => row.Plan?.Predictions[row.Unit] },
        { "variance", row => row.Plan?.Variances[row.Unit] },
        { "screened_birds", row => row.Birds },
        { "population", row => row.State.Survey.Population },
        { "method", row => row.Method },
        { "drawn_at", row => row.DrawnAt },
        { "round", row => row.Round },
        { "portion", row => row.Portion },
        { "carry", row => row.Carry },
        { "extra", row => row.IsExtra },
        { "study", row => row.State.Part?.Progress.Study.Name },
        { "weight", row => row.Weight },
        { "mornings", row => row.State.Part?.Units.Mornings[row.Unit] },
    };

    private int? Number { get; init; }

    private bool IsDrawn { get; init; }

    private string? Method { get; init; }

    private DateTime? DrawnAt { get; init; }

    private int? Round { get; init; }

    private double? Portion { get; init; }

    private double? Carry { get; init; }

    /// <summary>α, in a study's round that counts. Which rounds count cannot be told from one season's rows.</summary>
    private double? Weight { get; init; }

    public static IEnumerable<DrawRow> Of(SurveyState state) => state.Part is { } part ? OfStudy(state, part) : OfOwnSample(state);

    private static IEnumerable<DrawRow> OfOwnSample(SurveyState state)
    {
        var extra = state.Own().ExtraUnits;
        var days = Enumerable
            .Range(0, state.Days.Length)
            .Where(unit => state.Days[unit]?.Status == DayStatus.Done || state.LabelOf(unit) is not null)
            .Select(unit => new DrawRow(state, unit, null, state.LabelOf(unit), extra.Contains(unit)))
            .ToList();
        return state.Draws.Count == 0 ? days : state.Draws.SelectMany((draw, index) => days.Select(day => At(day, draw, index)));

        DrawRow At(DrawRow day, Draw draw, int index) =>
            day with
            {
                Plan = draw.Proposal,
                Number = index + 1,
                IsDrawn = draw.Unit == day.Unit,
                Method = state.Stored[index].Method,
                DrawnAt = state.Stored[index].DrawnAt,
                Round = state.Stored[index].Round,
                Portion = state.Stored[index].Portion,
                Carry = state.Stored[index].Carry,
            };
    }

    private static IEnumerable<DrawRow> OfStudy(SurveyState state, SeasonInStudy part)
    {
        var season = part.Units;
        var weights = RoundWeights.Of(part.Sample.UsableRounds, season.Length).Select(round => round.Weights).ToList();
        var days = season
            .Units.Where(unit => season.Counts[unit] is not null || season.Labels[unit] is not null)
            .Select(unit => new DrawRow(state, unit, null, season.Labels[unit], part.Sample.ExtraUnits.Contains(unit)))
            .ToList();
        return season.Rounds.Count == 0 ? days : season.Rounds.SelectMany((round, index) => days.Select(day => In(day, round, index)));

        DrawRow In(DrawRow day, Round round, int index) =>
            day with
            {
                Plan = round.Plan,
                Number = round.Units.Contains(day.Unit) ? state.StudyDrawOf(state.DateOf(day.Unit))!.Number : null,
                IsDrawn = round.Units.Contains(day.Unit),
                Method = SamplingMethod.Planned.Word(),
                DrawnAt = part.Progress.DrawnAt[index],
                Round = index + 1,
                Portion = round.Portion,
                Carry = round.Carry,
                Weight = weights.ElementAtOrDefault(index)?[day.Unit],
            };
    }
}
