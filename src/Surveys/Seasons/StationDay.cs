using Roostcount.Review;

namespace Roostcount.Surveys.Seasons;

/// <summary>One station on one local date.</summary>
internal sealed record StationDay(string Station, DateOnly Date)
{
    public override string ToString() => $"{Station} {Date.Iso()}";
}
