namespace Roostcount.Review.Surveys;

/// <summary>The birds of a month or a week, within the season.</summary>
/// <param name="DaysOutside">Days that joined after the last usable draw, and are not in the estimate.</param>
public sealed record Subtotal(
    DateOnly FirstDate,
    DateOnly LastDate,
    double? Estimate,
    double? Lower,
    double? Upper,
    int DaysProcessed,
    int DaysScreened,
    int DaysOutside,
    double ConfirmedBirds,
    double DetectorBirds
)
{
    /// <inheritdoc cref="SurveyTotal.DaysLacking"/>
    public int DaysLacking { get; init; }

    /// <inheritdoc cref="SurveyTotal.DaysStale"/>
    public int DaysStale { get; init; }

    /// <inheritdoc cref="SurveyTotal.DaysAccepted"/>
    public int DaysAccepted { get; init; }
}
