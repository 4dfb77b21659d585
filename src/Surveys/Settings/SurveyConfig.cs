using Roostcount.Measurement.DayModel;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Surveys.Settings;

/// <summary>What this process's config asks for. The database may follow other settings until they are applied.</summary>
/// <param name="StatesRules">False where there is no config for them, so that a forgotten --config changes no total.</param>
internal sealed record SurveyConfig(CountingRules Rules, bool StatesRules, SeasonCalendar Calendar, bool StatesSeasons)
{
    public static SurveyConfig Unstated { get; } = new(CountingRules.Default, false, new([new()]), false);

    /// <summary>The prior that the setting measurement.prior names, if it has been read already.</summary>
    public DayPrior? Prior { get; init; }

    /// <summary>The season that this config makes of a survey, if it has another name or other dates than the survey.</summary>
    public Season? ChangedSeasonOf(Survey survey)
    {
        var season = StatesSeasons ? SeasonMatching.SeasonOf(survey, Calendar) : null;
        return season is null || SeasonMatching.AreSame(survey, season) ? null : season;
    }
}
