using MathNet.Numerics.Statistics;
using Roostcount.Findings.Sites;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Bulletins;

/// <summary>What the stations saw on one morning. No total depends on it.</summary>
/// <param name="Lines">The same in words.</param>
internal sealed record Bulletin(DateOnly Date, IReadOnlyList<StationBulletin> Stations, IReadOnlyList<string> Lines)
{
    /// <summary>The nearest earlier date that is stored.</summary>
    public DateOnly? PreviousDate { get; init; }

    public DateOnly? NextDate { get; init; }
}

/// <summary>A place that a bulletin tells of.</summary>
/// <param name="Site">Its id; null for a roost at a place that is not yet a site.</param>
/// <param name="Birds">Null if the day is unknown there, or its roosts were not counted.</param>
internal sealed record BulletinRoost(string? Site, string? Name, double Latitude, double Longitude, NightState State, double? Birds)
{
    public double? MinutesFromSun { get; init; }

    public TimeOnly? LocalTime { get; init; }

    /// <summary>The scorer's, unless the day is screened.</summary>
    public double? Probability { get; init; }

    /// <summary>It is one of the first mornings of a roost here after two weeks or more without one.</summary>
    public bool IsNew => FirstSeen is not null;

    /// <summary>Null unless it is new.</summary>
    public DateOnly? FirstSeen { get; init; }

    /// <summary>It is the first morning of a roost here since the site was said to have gone.</summary>
    public bool IsBack { get; init; }

    /// <summary>For a roost that is new or has gone, the last morning before that with one here; null if there never was one.</summary>
    public DateOnly? LastSeen { get; init; }

    /// <summary>The median over its mornings of the two weeks before, or before it went.</summary>
    public double? UsualBirds { get; init; }

    /// <summary>It is a watched site, or lies in a watched circle.</summary>
    public bool IsWatched { get; init; }

    internal Place Place => new(Latitude, Longitude);
}

/// <summary>A watched circle whose centre the station sees, or in which it saw a roost.</summary>
internal sealed record BulletinCircle(string Name, double RadiusKm, int Roosts, double? Birds);

/// <param name="HasData">The day has a usable count.</param>
/// <param name="IsScreened">A person has judged all its roosts. Until then everything here is the detector's guess.</param>
/// <param name="Note">Why it has no data, or what to bear in mind.</param>
/// <param name="Roosts">The watched ones first, and then by size.</param>
/// <param name="Gone">Sites that were in use until some mornings ago.</param>
/// <param name="NotSeen">The other watched sites.</param>
internal sealed record StationBulletin(
    string Station,
    bool HasData,
    bool IsScreened,
    string? Note,
    IReadOnlyList<BulletinRoost> Roosts,
    IReadOnlyList<BulletinRoost> Gone,
    IReadOnlyList<BulletinRoost> NotSeen,
    IReadOnlyList<BulletinCircle> Circles
)
{
    public static StationBulletin Of(StationNights nights, List<WatchedCircle> circles, DateOnly date)
    {
        var soFar = nights.Days.FindAll(day => day.Date <= date);
        var day = soFar.Find(day => day.Date == date);
        var roosts = (day?.Roosts ?? []).GroupBy(roost => (object?)nights.Map.SiteOf(roost) ?? roost).Select(at => Watched(Seen(nights, soFar, [.. at]))).ToList();
        var without = nights.Sites.ExceptBy(roosts.Select(roost => roost.Site), site => site.Id).Select(site => Watched(Unseen(nights, site, date))).ToList();
        var watched =
            from circle in circles
            let inside = roosts.FindAll(roost => IsIn(circle, roost))
            where day is { TellsAbsence: true } ? inside.Count > 0 || CentreOf(circle).IsSeenBy(nights.Map.Station) : inside.Count > 0
            select new BulletinCircle(circle.Name, circle.RadiusKm, inside.Count, BirdsOf(inside));
        return new(
            nights.Map.Station.Id,
            day is { IsCounted: true },
            day is { IsJudged: true },
            day is { TellsAbsence: true } ? SiteNight.CaveatOf(day) : SiteNight.WhyUnknown(day),
            [.. roosts.OrderByDescending(roost => (roost.IsWatched, roost.Birds))],
            without.FindAll(site => site.LastSeen is not null),
            without.FindAll(site => site.LastSeen is null && nights.Sites.Any(own => own.Id == site.Site && own.IsWatched)),
            [.. watched]
        );

        BulletinRoost Watched(BulletinRoost roost) => roost with { IsWatched = roost.IsWatched || circles.Exists(circle => IsIn(circle, roost)) };
    }

    /// <summary>Null if any of them was not counted.</summary>
    public static double? BirdsOf(IReadOnlyList<BulletinRoost> roosts) => roosts.All(roost => roost.Birds is not null) ? roosts.Sum(roost => roost.Birds) : null;

    private static Place CentreOf(WatchedCircle circle) => new(circle.Latitude, circle.Longitude);

    private static bool IsIn(WatchedCircle circle, BulletinRoost roost) => CentreOf(circle).KmTo(roost.Place) <= circle.RadiusKm;

    private static double? Whole(double? birds) => birds is null ? null : Math.Round(birds.Value);

    private static double? UsualOf(List<SiteNight> nights) =>
        nights.Exists(night => night.Birds is not null) ? Whole(nights.Select(night => night.Birds).Median()) : null;

    /// <param name="own">The roosts of the last of the days that start at one place.</param>
    private static BulletinRoost Seen(StationNights nights, List<PlacedDay> days, List<RoostStart> own)
    {
        var start = own[0];
        var site = nights.Map.SiteOf(start);
        var place = site?.Place ?? Place.At(nights.Map.Station, start.XMetres, start.YMetres);
        var night = nights.NightOf(days[^1], own);
        var isThere = SiteNews.PlaceOf(nights.Map, start);
        var since = SiteNews.NewSince(isThere, days);
        return new(site?.Id, site?.Name, place.Latitude, place.Longitude, night.State, Whole(night.Birds))
        {
            MinutesFromSun = night.MinutesFromSun,
            LocalTime = night.LocalTime,
            Probability = night.Probability,
            FirstSeen = since,
            IsBack = since is null && site is not null && SiteNews.HadGone(nights, site, night.Date),
            LastSeen = days.FindLast(day => day.Date < since && day.Roosts.Exists(isThere))?.Date,
            UsualBirds = site is null ? null : UsualOf(SiteNews.Recent(nights, site, night.Date)),
            IsWatched = site?.IsWatched == true,
        };
    }

    private static BulletinRoost Unseen(StationNights nights, Site site, DateOnly date)
    {
        var night = nights.On(site, date);
        var lastUse = SiteNews.LastUseIfGone(nights, site, date);
        return new(site.Id, site.Name, site.Latitude, site.Longitude, night.State, night.Birds)
        {
            Probability = night.Probability,
            LastSeen = lastUse.LastOrDefault()?.Date,
            UsualBirds = UsualOf(lastUse),
            IsWatched = site.IsWatched,
        };
    }
}
