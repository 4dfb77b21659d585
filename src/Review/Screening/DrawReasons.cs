using Roostcount.Measurement;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Samples;

namespace Roostcount.Review.Screening;

/// <summary>Tells a reviewer why a day is in the queue, and where to look hardest.</summary>
internal static class DrawReasons
{
    private const int MostTracksNamed = 3;

    // A track that is at least this likely is not named as doubtful, however large it is.
    private const double Sure = 0.95;

    // These would be shown as 100% and 0%.
    private const double CertainChance = 0.995;
    private const double LeastChanceShown = 0.01;

    // Tracks are named until they hold this share of the day's doubt.
    private const double MostOfTheDoubt = 0.8;

    /// <summary>Null for a day that was not drawn.</summary>
    public static string? Why(SurveyState state, Day day)
    {
        if (state.DrawOf(day.Date) is not { } number)
        {
            return null;
        }

        var unit = state.UnitOf(day.Date);
        var inStudy = state.StudyDrawOf(day.Date) is null ? null : state.Holder;
        var round = (inStudy?.Units.Rounds ?? state.Rounds).LastOrDefault(round => round.Units.Contains(unit));
        var chance = (round?.Plan ?? state.Draws[number - 1].Proposal).Probabilities[unit] / (round is { Portion: > 0 } ? round.Portion : 1);
        var forWhom = inStudy is null ? "" : $" for the study {inStudy.Progress.Study.Name}";
        var why =
            chance >= CertainChance
                ? $"Drawn for certain{forWhom}, as one of {(inStudy is null ? "the season's" : "its")} days of most doubt."
                : $"Drawn at random{forWhom}, with a chance of {(chance < LeastChanceShown ? "under 1" : $"{chance * 100:0}")}%, "
                    + "to stand for days that are not screened.";
        var isFresh = inStudy is null && state.Stored[number - 1].Method == FreshRounds.Method;
        var cause = isFresh ? " It was added because several days were screened by choice." : "";
        return why
            + cause
            + DoubtfulTracks(day) switch
            {
                [] when day.DetectorBirds > 0 => "",
                [] => " The detector expects no birds, so look for a roost that it missed.",
                [var only] => $" Track {only} carries most of its doubt.",
                [.. var first, var last] => $" Tracks {string.Join(", ", first)} and {last} carry the most doubt.",
            };
    }

    /// <summary>The numbers of the few tracks with the largest p(1 − p)·b², largest first.</summary>
    public static List<int> DoubtfulTracks(Day day)
    {
        var doubts = day
            .Tracks.Zip(day.TrackProbabilities, (track, chance) =>
                (track.Number, Variance: chance < Sure ? new Part(track.Birds ?? 0, chance).Variance : 0)
            )
            .OrderByDescending(track => track.Variance)
            .ToList();
        var wanted = MostOfTheDoubt * doubts.Sum(track => track.Variance);
        var named = 0.0;
        List<int> numbers = [];
        foreach (var (number, variance) in doubts.Take(MostTracksNamed).TakeWhile(_ => named < wanted))
        {
            numbers.Add(number);
            named += variance;
        }

        return numbers;
    }
}
