namespace Roostcount.Review.Surveys;

/// <summary>Several surveys added up.</summary>
/// <param name="Estimate">Null while any of them has no estimate.</param>
public sealed record SurveySum(
    IReadOnlyList<string> Stations,
    IReadOnlyList<string> Seasons,
    int Surveys,
    double? Estimate,
    double? Lower,
    double? Upper,
    double Confidence,
    double ConfirmedBirds,
    double DetectorBirds,
    bool Provisional
)
{
    /// <inheritdoc cref="SurveyTotal.DaysLacking"/>
    public int DaysLacking { get; init; }

    /// <inheritdoc cref="SurveyTotal.DaysStale"/>
    public int DaysStale { get; init; }

    /// <inheritdoc cref="SurveyTotal.DaysAccepted"/>
    public int DaysAccepted { get; init; }

    /// <summary>Why it is provisional: each provisional survey's name, and then its own reasons.</summary>
    public IReadOnlyList<string> Reasons { get; init; } = [];
}
