using Roostcount.Surveys.Gaps;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Totals;

namespace Roostcount.Review.Surveys;

/// <summary>A draw that has not been screened, or a day that must be screened again.</summary>
/// <param name="Draw">0 for a stale day that had been screened by choice.</param>
public sealed record WaitingDraw(string Station, string Season, DateOnly Date, int Draw, bool Postponed)
{
    /// <summary>Its review rests on other scans or settings than today's.</summary>
    public bool Stale { get; init; }

    /// <summary>The study that drew it; null if its survey did.</summary>
    public string? Study { get; init; }
}

/// <summary>A station-season's total, and how far it can be trusted.</summary>
public sealed record SurveyTotal
{
    public required string Station { get; init; }

    public required string Season { get; init; }

    public required DateOnly FirstDate { get; init; }

    public required DateOnly LastDate { get; init; }

    /// <summary>Bird-days: the sum of each day's birds. Null until the first random draws, or every day, are screened.</summary>
    public required double? Estimate { get; init; }

    /// <summary>Null with fewer than five usable draws.</summary>
    public required double? Lower { get; init; }

    public required double? Upper { get; init; }

    public required double Confidence { get; init; }

    /// <summary>Days that were counted, and so can be drawn.</summary>
    public required int DaysProcessed { get; init; }

    public required int DaysScreened { get; init; }

    public required int DaysWithoutData { get; init; }

    public required int DaysFailed { get; init; }

    /// <summary>Screened as "cannot be judged". They are among the days lacking.</summary>
    public required int DaysNotJudged { get; init; }

    /// <summary>
    /// Imported as screened, or screened without every scan, and so never searched for roosts that the detector missed.
    /// </summary>
    public required int DaysUnsearched { get; init; }

    /// <summary>Days that joined after the last usable draw. They are not in the estimate.</summary>
    public required int DaysOutside { get; init; }

    /// <summary>What the day model predicts for the days outside.</summary>
    public required double OutsideBirds { get; init; }

    public required double ConfirmedBirds { get; init; }

    public required double DetectorBirds { get; init; }

    public required int UsableDraws { get; init; }

    public required IReadOnlyList<WaitingDraw> Waiting { get; init; }

    /// <summary>Why it is provisional, a sentence each.</summary>
    public required IReadOnlyList<string> Reasons { get; init; }

    public bool Provisional => Reasons.Count > 0;

    /// <summary>Known only for a simulated season.</summary>
    public required double? TrueBirds { get; init; }

    /// <summary>The configured target, or else 0.2: a half-width of 20% of the estimate.</summary>
    public required double TargetPrecision { get; init; }

    /// <summary>
    /// About how many more screened days would reach the target; null where that cannot be told, or the sample should.
    /// </summary>
    public required int? MoreDaysForTarget { get; init; }

    /// <summary>How many days a planned sample has in all; null while the season runs, and for other methods.</summary>
    public int? SampleDays { get; init; }

    /// <summary>The draws that a season gets by the settings, unless a target precision asks for more.</summary>
    public int Budget { get; init; }

    /// <summary>The half-width that those days should give, as a share of the total; null once the season has an interval.</summary>
    public double? ForecastPrecision { get; init; }

    /// <summary>The season's past days that are unknown, accepted or not. The total holds none of their birds.</summary>
    public int DaysLacking { get; init; }

    /// <summary>Days that are in the total with a count that rests on other scans or settings, accepted or not.</summary>
    public int DaysStale { get; init; }

    /// <summary>Of the days lacking or stale, those that a person has accepted.</summary>
    public int DaysAccepted { get; init; }

    /// <summary>Counted days whose scans leave half an hour or more unseen while roosts leave, so that they may be low.</summary>
    public int DaysPartial { get; init; }

    /// <summary>Days screened by choice that count in place of their predictions. The total is then only nearly unbiased.</summary>
    public int DaysExtra { get; init; }

    /// <summary>
    /// The total with the days that it lacks filled in from their neighbours. Null while the season runs or has days outside the
    /// estimate, and where more than half the days, or more than 21 in a row, are unknown.
    /// </summary>
    public FilledTotal? Filled { get; init; }

    /// <summary>Null unless <c>search-imported</c> has had a sample of imported screening searched.</summary>
    public MissedBirds? Missed { get; init; }

    public IReadOnlyList<AcceptanceView> Acceptances { get; init; } = [];

    /// <summary>Changes whenever the days that are left to accept do.</summary>
    public string GapsVersion { get; init; } = "";

    /// <summary>The study that has this season, if any. The season then draws no days of its own.</summary>
    public string? Study { get; init; }

    /// <summary>The total is its part of that study's. Otherwise it comes from the season's own sample.</summary>
    public bool IsPartOfStudy { get; init; }

    /// <summary>Null until the findings add it.</summary>
    internal WiderInterval? Wider { get; init; }

    internal int SurveyId { get; init; }

    internal SurveyGaps Gaps { get; init; } = SurveyGaps.None;

    internal SampleFacts Sample { get; init; } = SampleFacts.None;

    /// <summary>The detectors that its days were counted or screened with.</summary>
    public IReadOnlyList<string> Models { get; init; } = [];

    /// <summary>How much one more label should narrow the interval, as a share of the estimate.</summary>
    internal double GainFromLabel { get; init; }

    internal Measurement.Estimation.Estimate Parts { get; init; } = new(0, 0, 0, 0, 0, 0);
}
