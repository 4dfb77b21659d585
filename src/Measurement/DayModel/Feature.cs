namespace Roostcount.Measurement.DayModel;

/// <summary>
/// What the day model knows of a unit before its label. Counts are taken over their median, so there is no scale.
/// </summary>
/// <remarks>A prior's file lists its weights in this order, so the order must not change.</remarks>
internal enum Feature
{
    /// <summary>1 for every unit.</summary>
    Constant,

    /// <summary>No version of the detector saw anything.</summary>
    Unseen,

    /// <summary>The share of its versions that saw nothing, where another did.</summary>
    Doubted,

    /// <summary>log g.</summary>
    Size,

    /// <summary>How far log g passes the upper quartile. Huge counts are mostly rain.</summary>
    Huge,

    /// <summary>How far log g passes its 95th percentile.</summary>
    Extreme,

    /// <summary>The spread of log g among the versions.</summary>
    Disagreement,

    /// <summary>Capped log g on the days just before and after.</summary>
    Neighbours,

    /// <summary>The same over the surrounding weeks.</summary>
    Weeks,

    /// <summary>The same at this time of year, over all years.</summary>
    TimeOfYear,

    /// <summary>Months from where the detector's counts peak, less one.</summary>
    FromPeak,

    /// <summary>How far log g stands above the surrounding weeks.</summary>
    Spike,

    /// <summary><see cref="TimeOfYear"/>, for unseen units.</summary>
    UnseenInSeason,

    /// <summary><see cref="TimeOfYear"/> times <see cref="Size"/>: in season, a large count is more believable.</summary>
    SizeInSeason,
}
