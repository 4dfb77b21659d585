using Roostcount.Measurement;
using Roostcount.Measurement.Planning;
using Roostcount.Review;
using Roostcount.Review.Surveys;

namespace Roostcount.Surveys.Samples;

/// <summary>How a survey's sample really came about, as its stored draws show it.</summary>
/// <param name="Methods">Those of its draws. A survey of single draws may have changed between the two.</param>
/// <param name="SureDays">How many days were drawn for certain, before any chance was taken.</param>
/// <param name="HasLateDays">Days joined after draws were made, as they do while a season runs.</param>
/// <param name="IsResized">A planned sample changed its size after an estimate could be seen, and not for late or extra days.</param>
/// <param name="ExtraDays">Days screened by choice that count in place of their predictions.</param>
/// <param name="FreshDraws">The draws that were made because of those.</param>
internal sealed record SampleFacts(
    IReadOnlyList<SamplingMethod> Methods,
    int SureDays,
    bool HasLateDays,
    bool IsResized,
    int ExtraDays,
    int FreshDraws
)
{
    /// <summary>The name of the study whose part the sample is, if any.</summary>
    public string? Study { get; init; }

    public static SampleFacts None { get; } = new([], 0, false, false, 0, 0);

    public static SampleFacts Of(SurveyState state, ISurvey measured)
    {
        var plans = state.Draws.Select(draw => draw.Proposal).ToList();
        var words = state.Stored.Select(draw => draw.Method).ToHashSet();
        return new(
            [.. Enum.GetValues<SamplingMethod>().Where(method => words.Contains(method.Word()))],
            SureDays: state.Rounds.Where(round => !round.IsRandom).Sum(round => round.Units.Count),
            HasLateDays: plans.Zip(plans.Skip(1)).Any(pair => HasNewDays(state, pair.First, pair.Second)),
            IsResized: WasResized(state),
            ExtraDays: measured.ExtraUnits.Count,
            FreshDraws: state.Rounds.Where(round => round.IsFresh).Sum(round => round.Units.Count)
        );
    }

    private static bool WasResized(SurveyState state)
    {
        var draws = 0;
        foreach (var (round, next) in state.Rounds.Zip(state.Rounds.Skip(1)))
        {
            draws += round.Units.Count;
            var wasRunning = DateOnly.FromDateTime(state.Stored[draws - 1].DrawnAt) <= state.Survey.LastDate;
            var hasOtherCause = wasRunning || next.IsFresh || HasNewDays(state, round.Plan, next.Plan);
            if (round.IsRandom && !hasOtherCause && DrawsFrom(next) != round.DrawsLeftInPlan)
            {
                return true;
            }
        }

        return false;
    }

    private static int DrawsFrom(Round round) => round.Units.Count + round.DrawsLeftInPlan;

    private static bool HasNewDays(SurveyState state, Proposal before, Proposal after) =>
        Enumerable.Range(0, state.Days.Length).Any(unit => before.Q[unit] == 0 && after.Q[unit] > 0);
}
