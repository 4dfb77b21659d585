namespace Roostcount.Review.Surveys;

/// <summary>Who let a total be final without some days, and why.</summary>
/// <param name="Days">How many of the season's days it still covers.</param>
public sealed record AcceptanceView(int Id, string By, DateTime At, string Reason, int Days);
