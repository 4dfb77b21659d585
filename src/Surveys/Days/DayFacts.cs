using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Days;

/// <summary>What a survey needs of a stored day: all but its scans and tracks, which are large.</summary>
internal sealed record DayFacts(
    int Id,
    DateOnly Date,
    DayStatus Status,
    DayOrigin Origin,
    double DetectorBirds,
    double? ScreenedBirds,
    ReviewOutcome? Outcome,
    bool IsUnsearched,
    Gap? Gap,
    string? GapKey,
    bool HasImportedCount,
    string? Model,
    bool IsPartial = false,
    bool HoldsUpSearch = false
)
{
    public int SurveyId { get; init; }

    /// <inheritdoc cref="Day.IsPutOff"/>
    public bool IsPutOff { get; init; }

    /// <summary>g as a survey takes it; null for a day that cannot be drawn.</summary>
    public double? Count => Status == DayStatus.Done && Origin != DayOrigin.ImportedScreening ? DetectorBirds : null;

    public static List<DayFacts> Of(IQueryable<Day> days) =>
        [
            .. days.Select(day => new DayFacts(
                day.Id,
                day.Date,
                day.Status,
                day.Origin,
                day.DetectorBirds,
                day.ScreenedBirds,
                day.Outcome,
                day.IsUnsearched,
                day.Gap,
                day.GapKey,
                day.HasImportedCount,
                day.Model,
                day.IsPartial,
                day.HoldsUpSearch
            )
            {
                SurveyId = day.SurveyId,
                IsPutOff = day.IsPutOff,
            }),
        ];

    /// <summary>One for each date of the survey, and null for a day that has not been tried.</summary>
    public static DayFacts?[] ByDate(Survey survey, IEnumerable<DayFacts> days)
    {
        var byDate = new DayFacts?[survey.LastDate.DayNumber - survey.FirstDate.DayNumber + 1];
        foreach (var day in days)
        {
            byDate[day.Date.DayNumber - survey.FirstDate.DayNumber] = day;
        }

        return byDate;
    }
}
