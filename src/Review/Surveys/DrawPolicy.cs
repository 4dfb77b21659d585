using Roostcount.Measurement.Estimation;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Surveys;

/// <summary>Whether a survey gets another draw. With a budget, this never depends on a label, which keeps the total unbiased.</summary>
internal static class DrawPolicy
{
    public static bool WantsDraw(SurveyState state, MeasurementSettings settings, DateOnly today) =>
        state.Left().Contains(true)
        && !state.Waiting.Any(draw => draw.Day.Outcome == ReviewOutcome.Later)
        && state.Draws.Count - state.UsableDraws < settings.QueueLength
        && state.Draws.Count < Allowance(state, settings, today);

    public static bool IsOver(Survey survey, DateOnly today) => today > survey.LastDate;

    private static int Allowance(SurveyState state, MeasurementSettings settings, DateOnly today)
    {
        if (!IsOver(state.Survey, today))
        {
            // A draw says nothing about days still to come, so half the budget is paced over the season and half kept for its end.
            var elapsed = Math.Clamp(state.UnitOf(today) + 1, 0, state.Days.Length);
            return (int)Math.Ceiling(settings.Budget / 2 * (double)elapsed / state.Days.Length);
        }

        // Days that join after the budget is spent get draws of their own, in proportion.
        var joined = Enumerable.Range(0, state.Days.Length).Where(state.IsUnscreened).Select(state.DrawsBefore).ToList();
        var latest = joined.Max();
        var share = (double)joined.Count(draws => draws == latest) / state.Days.Count(day => day?.Status == DayStatus.Done);
        return Math.Max(settings.Budget, latest + Math.Max(Estimate.LeastDrawsForInterval, (int)(settings.Budget * share)));
    }
}
