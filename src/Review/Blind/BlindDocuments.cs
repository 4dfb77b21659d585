using Roostcount.Radar.Sun;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Blind;

/// <summary>A track with nothing but its circles. Even its birds would tell, since only likely tracks are counted in full.</summary>
/// <param name="Number">Its place by time and position, and not the detector's number.</param>
internal sealed record BlindTrack(int Number, IReadOnlyList<CircleAt> Circles);

/// <summary>A day with no label, guess, review or sum. It is a type of its own, so that nothing added to a day's view can show here.</summary>
internal sealed record BlindDay(
    string Station,
    string Season,
    DateOnly Date,
    string Version,
    DayOrigin Origin,
    bool Simulated,
    SiteView Site,
    DateTimeOffset Sun,
    SunEvent SunEvent,
    IReadOnlyList<StoredScan> Scans,
    IReadOnlyList<BlindTrack> Tracks,
    double GrowthMetresPerSecond,
    double? HiddenByRain,
    bool IsMostlyHidden
);

/// <param name="Id">Of the second review.</param>
/// <param name="Birds">By the second review.</param>
internal sealed record BlindReceipt(int Id, double Birds);

/// <summary>One of two reviews of a day, with its birds on today's scale.</summary>
internal sealed record ComparedReview(string Reviewer, DateTime At, ReviewOutcome Outcome, double Birds, string? Reason, string? Notes, IReadOnlyList<ReviewedTrack> Tracks);

/// <summary>A day's first and second reviews, side by side.</summary>
/// <param name="Version">The day's version now.</param>
/// <param name="ScreenedBirds">What the day counts with now.</param>
/// <param name="WhyClosed">Why neither can be made to count; null if either can.</param>
/// <param name="Settled">Who settled it last, and how; null if nobody has.</param>
/// <param name="BlindOrder">The tracks' numbers, in the order in which the blind review had them. Empty if the day has changed.</param>
internal sealed record Comparison(
    int Id,
    string Station,
    DateOnly Date,
    string Version,
    ComparedReview First,
    ComparedReview Second,
    double? ScreenedBirds,
    string? WhyClosed,
    string? Settled,
    IReadOnlyList<int> BlindOrder
);

/// <param name="TakesSecond">The second review is to count. Otherwise the first is.</param>
/// <param name="Version">The day's version as it was read.</param>
internal sealed record SettlementRequest(bool TakesSecond, string Version);
