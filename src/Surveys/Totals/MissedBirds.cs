namespace Roostcount.Review.Surveys;

/// <summary>What a search of a sample adds to screening that was imported. It is negative where roosts were rejected.</summary>
/// <param name="ImportedBirds">What that screening had counted, on the days that the sample stands for.</param>
public sealed record MissedBirds(double ImportedBirds, double Estimate, double? Lower, double? Upper);
