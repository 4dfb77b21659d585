using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Seasons;

/// <summary>Matches stored surveys with dates, and with the seasons of a config. It changes nothing.</summary>
internal static class SeasonMatching
{
    // No season's name can hold this, so the name of a merged survey never clashes with one.
    private const char MergedMark = '~';

    // More than a season has days, so that a match of names outweighs any overlap of dates.
    private const int SameNameScore = 1000;

    /// <summary>The survey whose dates hold this date, if there is one.</summary>
    public static Survey? SurveyHolding(IEnumerable<Survey> surveys, DateOnly date) =>
        surveys
            .Where(survey => survey.Absence != Absence.Merged && date >= survey.FirstDate && date <= survey.LastDate)
            .OrderBy(survey => survey.Absence == Absence.SetAside)
            .ThenByDescending(survey => survey.Id)
            .FirstOrDefault();

    /// <summary>The stored survey that is this season, perhaps under an earlier name or with earlier dates.</summary>
    public static Survey? SurveyOf(IEnumerable<Survey> surveys, Season season) =>
        surveys
            .Where(survey => survey.Absence != Absence.Merged && Likeness(survey, season) > 0)
            .Where(survey => survey.TrueBirds is null || survey.Season == season.Label)
            .MaxBy(survey => Likeness(survey, season));

    /// <summary>The configured season of the survey's name, or else the one that shares most days with it.</summary>
    public static Season? SeasonOf(Survey survey, SeasonCalendar calendar) =>
        survey.TrueBirds is null ? Candidates(survey, calendar).FirstOrDefault() : null;

    /// <summary>The configured seasons that the survey could be, the most alike first.</summary>
    public static IEnumerable<Season> Candidates(Survey survey, SeasonCalendar calendar) =>
        calendar
            .SeasonsAround(survey.Station, survey.FirstDate.Year - 1, survey.LastDate.Year)
            .Where(season => Likeness(survey, season) > 0)
            .OrderByDescending(season => Likeness(survey, season));

    public static bool AreSame(Survey survey, Season season) =>
        survey.Season == season.Label && survey.FirstDate == season.First && survey.LastDate == season.Last;

    /// <summary>The name of the survey's season, or the name that it had before it was merged.</summary>
    public static string NameOf(Survey survey) => survey.Season.Split(MergedMark)[0];

    /// <summary>A name that leaves the survey's own free for another.</summary>
    public static string MergedNameOf(Survey survey) => $"{NameOf(survey)}{MergedMark}{survey.Id}";

    private static int Likeness(Survey survey, Season season)
    {
        var firstShared = Math.Max(survey.FirstDate.DayNumber, season.First.DayNumber);
        var lastShared = Math.Min(survey.LastDate.DayNumber, season.Last.DayNumber);
        var sharedDays = Math.Max(lastShared - firstShared + 1, 0);
        return sharedDays + (NameOf(survey) == season.Label ? SameNameScore : 0);
    }
}
