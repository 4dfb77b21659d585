using Roostcount.Findings.Studies;
using Roostcount.Measurement;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Planning;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Totals;

namespace Roostcount.Findings.Package;

/// <summary>A round that counts, or a single draw.</summary>
/// <param name="Weights">α, in a study.</param>
internal sealed record CountedRound(int Number, IReadOnlyList<int> Units, Proposal Plan, Round? Planned, double[]? Weights);

/// <summary>A season's sample, as far as its total rests on it.</summary>
/// <param name="IsReported">Otherwise it is there only because it shares a study's year with one that is.</param>
/// <param name="Cell">Its place in the index, if a study is deposited.</param>
internal sealed record SeasonDraws(SurveyState State, SurveyTotal Total, bool IsReported, StudyCell? Cell)
{
    public ISample Measured { get; } = State.Measure();

    public string Design => State.Part is not null ? "study" : State.Rounds.Count > 0 ? "planned" : "single";

    /// <summary>Its days, and after them a spare unit for each draw whose day has left.</summary>
    public int Units => Rounds is [var first, ..] ? first.Plan.Q.Length : State.Days.Length;

    public List<CountedRound> Rounds => field ??= [.. CountedRounds()];

    public JudgedDraws Judged => field ??= State.Part is null ? SurveySummary.JudgedDrawsOf(State, Measured) : JudgedDraws.None;

    public double? BirdsOf(int unit) => State.Part is { } part ? part.Units.Labels[unit] : State.LabelOf(unit) ?? State.Days[unit]?.ScreenedBirds;

    public bool IsUnscreened(int unit) =>
        State.Part is { } part
            ? BirdsOf(unit) is null && (part.Units.Counts[unit] is not null || part.Units.Mornings[unit] == 0)
            : State.LabelOf(unit) is null && State.Days[unit]?.Count is not null;

    /// <summary>Whether its birds are in the estimate, or only confirmed, and then why.</summary>
    public string? RoleOf(int unit)
    {
        if (State.Part is null && State.IsDrawnByStudy(unit))
        {
            return "study";
        }

        var waits = State.Part?.Sample.Knows(unit) is { } knows ? !knows : State.Rounds.Skip(Rounds.Count).Any(round => round.Units.Contains(unit));
        return BirdsOf(unit) is null ? null : waits ? "waits" : "counts";
    }

    public bool IsKnown(int unit) => unit < State.Days.Length && State.IsCounted(unit, Measured);

    /// <summary>For a morning that a study does not count, that of the morning which stands for it.</summary>
    public double? DetectorBirdsOf(int unit) =>
        State.Days.ElementAtOrDefault(State.Part?.StandIns[unit] ?? unit) is { Status: DayStatus.Done } day ? day.DetectorBirds : null;

    private IEnumerable<CountedRound> CountedRounds()
    {
        if (State.Part is { } part)
        {
            return RoundWeights.Of(part.Sample.UsableRounds, part.Units.Length).Select((one, index) => new CountedRound(index + 1, one.Round.Units, one.Round.Plan, one.Round, one.Weights));
        }

        var drawn = 0;
        return State.Rounds.Count > 0
            ? State.Rounds.TakeWhile(round => (drawn += round.Units.Count) <= Measured.UsableDraws).Select((round, index) => new CountedRound(index + 1, round.Units, round.Plan, round, null))
            : State.Draws.Take(Measured.UsableDraws).Select((draw, index) => new CountedRound(index + 1, [draw.Unit!.Value], draw.Proposal, null, null));
    }
}
