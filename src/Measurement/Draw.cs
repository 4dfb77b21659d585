namespace Roostcount.Measurement;

/// <summary>One draw, with all that is needed to weigh its label later.</summary>
/// <param name="Unit">Null for a draw that could not be made because no unit was left.</param>
public sealed record Draw(int? Unit, Proposal Proposal);
