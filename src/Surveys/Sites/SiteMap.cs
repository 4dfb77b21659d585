using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Sites;

/// <summary>The sites that one station sees, and which of them a roost belongs to.</summary>
internal sealed class SiteMap
{
    /// <summary>A roost that starts so near always belongs to a site. No found site is nearer than this to another site.</summary>
    public const double NearestMetres = 8000;

    /// <summary>However wide its first ring, a roost never belongs to a site farther than this.</summary>
    public const double FarthestMetres = 20_000;

    private const int RankOfNamed = -1;

    private readonly OwnedSites _owned;
    private readonly List<Anchor> _anchors = [];
    private readonly Dictionary<(int, int), List<Anchor>> _near = [];

    public SiteMap(string station, IEnumerable<RoostSite> found, OwnedSites owned)
    {
        Station = StationTable.Get(station);
        _owned = owned;
        foreach (var site in owned.Named.Where(site => site.Place.IsSeenBy(Station)))
        {
            var (x, y) = Station.Project(site.Latitude, site.Longitude);
            Add(new Anchor(site.Id, x, y, RankOfNamed, owned.Resolved(site)));
        }

        found.ToList().ForEach(Add);
    }

    public Station Station { get; }

    /// <summary>Each once, the named ones first.</summary>
    public IEnumerable<Site> Sites => _anchors.Select(anchor => anchor.Site).DistinctBy(site => site.Id);

    /// <summary>That of the sites that are found next.</summary>
    public int NextGeneration => _anchors.Select(anchor => anchor.Rank).DefaultIfEmpty(RankOfNamed).Max() + 1;

    public static SiteMap Load(RoostContext db, string station, OwnedSites? owned = null) =>
        new(station, db.Sites.Where(site => site.Station == station).OrderBy(site => site.Id), owned ?? OwnedSites.Load(db));

    /// <summary>The site with that id or name, or the one that has taken it over.</summary>
    /// <exception cref="ReviewException">There is none.</exception>
    public static Site SiteCalled(RoostContext db, OwnedSites owned, string text)
    {
        var tidy = SiteRules.Tidy(text);
        var station = tidy.Split('-')[0].ToUpperInvariant();
        var found = db.Sites.Where(site => site.Station == station).AsEnumerable().FirstOrDefault(site => OwnedSites.IsSame(site.Name, tidy));
        return (found is null ? owned.Find(tidy) : owned.Resolved(SiteAt(found)))
            ?? throw new ReviewException(Refusal.NotFound, $"There is no such site as “{tidy}”. `roostcount site list` gives their names and ids.");
    }

    /// <summary>
    /// A named site takes every roost that starts near it, and a farther one unless that lies nearer to its found site. That is the
    /// nearest of the oldest in reach, so that new found sites never take from old ones.
    /// </summary>
    public Site? SiteOf(RoostStart start)
    {
        (Site? Site, double Distance) named = (null, double.PositiveInfinity);
        (Site? Site, int Rank, double Distance) found = (null, int.MaxValue, double.PositiveInfinity);
        foreach (var anchor in _near.GetValueOrDefault(start.Cell(FarthestMetres)) ?? [])
        {
            var distance = start.DistanceTo(anchor.XMetres, anchor.YMetres);
            if (distance > start.ReachMetres)
            {
                continue;
            }

            if (anchor.Rank == RankOfNamed)
            {
                named = distance < named.Distance ? (anchor.Site, distance) : named;
            }
            else if ((anchor.Rank, distance).CompareTo((found.Rank, found.Distance)) < 0)
            {
                found = (anchor.Site, anchor.Rank, distance);
            }
        }

        return named.Distance <= Math.Max(NearestMetres, found.Distance) && named.Site is not null ? named.Site : found.Site;
    }

    /// <summary>The other ids that stand for a site at this station.</summary>
    public IEnumerable<string> OtherIdsOf(Site site) =>
        _anchors.Where(anchor => anchor.Site.Id == site.Id && anchor.Id != site.Id).Select(anchor => anchor.Id).Distinct();

    public void Add(RoostSite found) =>
        Add(new Anchor(found.Name, found.XMetres, found.YMetres, found.Generation, _owned.Resolved(SiteAt(found))));

    private static Site SiteAt(RoostSite found)
    {
        var place = Place.At(StationTable.Get(found.Station), found.XMetres, found.YMetres);
        return new(found.Name, place.Latitude, place.Longitude);
    }

    private void Add(Anchor anchor)
    {
        _anchors.Add(anchor);
        foreach (var cell in RoostStart.At(anchor.XMetres, anchor.YMetres).CellsAround(FarthestMetres))
        {
            _near.TryAdd(cell, []);
            _near[cell].Add(anchor);
        }
    }

    /// <summary>A point that takes tracks for a site. A site that others were merged into has several.</summary>
    /// <param name="Rank">A found site's generation.</param>
    private sealed record Anchor(string Id, double XMetres, double YMetres, int Rank, Site Site);
}
