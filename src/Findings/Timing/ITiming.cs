namespace Roostcount.Findings.Timing;

/// <summary>Whose timing it is.</summary>
/// <param name="Name">That of a station, or of a study.</param>
internal sealed record TimedSeason(string Name, string Season, double Confidence, bool HasEstimate, bool Provisional, int DaysLacking);

/// <summary>When the birds of one season were there, at a station or in a study's region.</summary>
internal interface ITiming
{
    TimedSeason Season { get; }

    /// <summary>By rising share. One of them is for a half.</summary>
    IReadOnlyList<PassageDate> Dates { get; }

    PeakWeek? Peak { get; }

    /// <summary>A point for each date.</summary>
    IReadOnlyList<CurvePoint> Curve { get; }

    string? Note { get; }
}
