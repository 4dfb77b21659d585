using Roostcount.Measurement;
using Roostcount.Radar.Sun;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Survey = Roostcount.Storage.Model.Survey;

namespace Roostcount.Surveys.Scoring;

/// <summary>Scores one survey's days, with the track scorer refitted on its reviews and on those of the nearest seasons.</summary>
internal sealed class SeasonScorer(Survey survey, LoadedSeasons seasons, SunEvent sunEvent)
{
    // Each season that is read costs time after every review, and a few say nearly all there is to say.
    public const int MostOtherSeasons = 3;

    private List<LabelledDay> Days => field ??= [.. seasons.DaysNear(survey, MostOtherSeasons), .. seasons.DaysOf(survey)];

    private TrackChances Chances => field ??= new(Days, sunEvent);

    /// <summary>The scores that differ from those stored. A screened day gets none: it keeps the g that it was screened with.</summary>
    public List<DayScores> NewScores()
    {
        var unscreened = seasons.DaysOf(survey).Select(day => day.Day).Where(day => day.ScreenedBirds is null).ToList();
        if (unscreened.TrueForAll(day => day.Tracks.Count == 0))
        {
            return [];
        }

        var chances = Chances.Of(day => day.SurveyId == survey.Id && day.ScreenedBirds is null);
        return
        [
            .. from day in unscreened
            where DayScores.AreFor(day.Origin)
            let scores = DayScores.Of(day, chances[day])
            where !scores.AreStoredIn(day)
            select scores,
        ];
    }

    /// <summary>
    /// What the tracks lead one to expect of each day of the survey and of nearby seasons, by the day's id. Screened days are scored
    /// afresh like the others, so that the survey's model does not correct a second time what the scorer has learned from them.
    /// </summary>
    /// <param name="facts">The survey's days, which tell whether there is anything to score.</param>
    public Dictionary<int, Guess> Guesses(IEnumerable<DayFacts?> facts)
    {
        if (!facts.OfType<DayFacts>().Any(day => DayScores.AreFor(day.Origin) || day.Model == ImportEvidence.SearchedModel))
        {
            return [];
        }

        var chances = Chances.Of(IsToldByTracks);
        var guesser = new DayGuesser(Days);
        return Days.Where(day => IsToldByTracks(day.Day) || DayGuesser.IsToBeSearched(day.Day))
            .ToDictionary(day => day.Day.Id, day => guesser.Of(day, chances[day.Day]));
    }

    private static bool IsToldByTracks(Day day) =>
        day is { Status: DayStatus.Done, ImportedBirds: null } && DayScores.AreFor(day.Origin);
}
