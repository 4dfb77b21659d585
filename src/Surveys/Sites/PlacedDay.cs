using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Scoring;

namespace Roostcount.Surveys.Sites;

/// <summary>Where a day's tracks start.</summary>
/// <param name="Found">The detector's tracks.</param>
/// <param name="Roosts">By the labels that stand, or else by the detector's guess.</param>
/// <param name="IsLabelled">A person gave every track its label.</param>
internal sealed record PlacedDay(DateOnly Date, List<RoostStart> Found, List<RoostStart> Roosts, bool IsLabelled)
{
    public int SurveyId { get; init; }

    public double? ScreenedBirds { get; init; }

    /// <summary>Null if the day is known.</summary>
    public Gap? Gap { get; init; }

    /// <summary>It has a usable count. The others have no tracks here.</summary>
    public bool IsCounted { get; init; } = true;

    /// <summary>It has birds, but no track to place them by.</summary>
    public bool HasOnlyCount { get; init; }

    /// <inheritdoc cref="Day.IsMostlyHidden"/>
    public bool IsMostlyHidden { get; init; }

    /// <inheritdoc cref="Day.IsPartial"/>
    public bool IsPartial { get; init; }

    /// <inheritdoc cref="Day.IsUnsearched"/>
    public bool IsUnsearched { get; init; }

    /// <summary>A person has said where all its roosts are, if only by saying that it has none.</summary>
    public bool IsJudged => IsCounted && (IsLabelled || ScreenedBirds == 0);

    /// <summary>Whether a site without a roost can be called empty.</summary>
    public bool TellsAbsence => IsJudged || (IsCounted && !HasOnlyCount && !IsMostlyHidden);

    /// <summary>A station's days in every season, by date.</summary>
    public static List<PlacedDay> Load(RoostContext db, string station) => Load(db.DaysInTotals().Where(day => day.Station == station));

    public static List<PlacedDay> Load(IQueryable<Day> days) =>
        [
            .. days.OrderBy(day => day.Date)
                .Select(day => new Row(
                    day.SurveyId,
                    day.Date,
                    day.Status == DayStatus.Done && day.Gap != Storage.Model.Gap.NotJudged,
                    day.Gap,
                    day.DetectorBirds,
                    day.ScreenedBirds,
                    day.TrackStarts,
                    day.TrackBirds,
                    day.TrackProbabilities,
                    day.LabellingId == null ? null : day.RoostStarts,
                    day.IsLabelled,
                    day.IsMostlyHidden,
                    day.IsPartial,
                    day.IsUnsearched
                ))
                .AsEnumerable()
                .Select(Of),
        ];

    private static PlacedDay Of(Row row)
    {
        var found = row.IsCounted ? RoostStart.UnpackTracks(row.Starts, row.Birds, row.Chances) : [];
        var roosts = row switch
        {
            { IsCounted: false } or { IsLabelled: false, ScreenedBirds: 0 } => [],
            { Roosts: { } labelled } => RoostStart.UnpackRoosts(labelled),
            _ => found.FindAll(track => track.Chance >= LabelledDay.LikelyRoost),
        };
        return new(row.Date, found, roosts, row.IsCounted && row.IsLabelled)
        {
            SurveyId = row.SurveyId,
            ScreenedBirds = row.ScreenedBirds,
            Gap = row.Gap,
            IsCounted = row.IsCounted,
            HasOnlyCount = found.Count + roosts.Count == 0 && (row.ScreenedBirds ?? row.DetectorBirds) > 0,
            IsMostlyHidden = row.IsMostlyHidden,
            IsPartial = row.IsPartial,
            IsUnsearched = row.IsUnsearched,
        };
    }

    /// <param name="Roosts">Null if it has no labels.</param>
    private sealed record Row(
        int SurveyId,
        DateOnly Date,
        bool IsCounted,
        Gap? Gap,
        double DetectorBirds,
        double? ScreenedBirds,
        double[] Starts,
        double[] Birds,
        double[] Chances,
        double[]? Roosts,
        bool IsLabelled,
        bool IsMostlyHidden,
        bool IsPartial,
        bool IsUnsearched
    );
}
