namespace Roostcount.Surveys.Totals;

/// <summary>An interval that also holds the screeners' scatter, leans and pull.</summary>
/// <param name="Note">Why it is empty, or what it lacks.</param>
internal sealed record WiderInterval(double? Lower, double? Upper, string? Note);
