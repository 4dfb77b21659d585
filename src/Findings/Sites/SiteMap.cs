using Roostcount.Radar.Stations;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Findings.Sites;

/// <summary>A station's sites: which one a roost belongs to, and which new ones its tracks call for.</summary>
internal sealed class SiteMap
{
    /// <summary>A roost that starts so near always belongs to a site. No two sites are nearer than this.</summary>
    public const double NearestMetres = 8000;

    /// <summary>However wide its first ring, a roost never belongs to a site farther than this.</summary>
    public const double FarthestMetres = 20_000;

    // The tracks within this distance must add up to so much evidence to found a site.
    private const double CoreMetres = 4000;
    private const double LeastEvidence = 2;

    // Crowds are looked for on a grid of this size, and each is then moved so many times to the mean of its tracks.
    private const double CellMetres = 2000;
    private const int StepsToMiddle = 3;

    private readonly Station _station;
    private readonly Dictionary<(int, int), List<RoostSite>> _near = [];

    public SiteMap(string station, IEnumerable<RoostSite> sites)
    {
        _station = StationTable.Get(station);
        sites.ToList().ForEach(Add);
    }

    public List<RoostSite> Sites { get; } = [];

    public static SiteMap Load(RoostContext db, string station) =>
        new(station, db.Sites.Where(site => site.Station == station).OrderBy(site => site.Id));

    public (double Latitude, double Longitude) Locate(RoostSite site) => _station.Locate(site.XMetres, site.YMetres);

    /// <summary>The nearest of the oldest sites in reach, so that new sites never move a roost.</summary>
    public RoostSite? SiteOf(RoostStart start)
    {
        (RoostSite? Site, int Generation, double Distance) best = (null, int.MaxValue, 0);
        foreach (var site in _near.GetValueOrDefault(Cell(start.XMetres, start.YMetres, FarthestMetres)) ?? [])
        {
            var distance = start.DistanceTo(site.XMetres, site.YMetres);
            if (distance <= start.ReachMetres && (site.Generation, distance).CompareTo((best.Generation, best.Distance)) < 0)
            {
                best = (site, site.Generation, distance);
            }
        }

        return best.Site;
    }

    /// <summary>
    /// Adds sites where the detector's tracks crowd, and then one for each confirmed roost that still has none. The first kind
    /// depends on no label, so it is the same whichever days were screened.
    /// </summary>
    /// <returns>The new sites.</returns>
    public List<RoostSite> AddNewSites(IReadOnlyList<PlacedDay> days)
    {
        var before = Sites.Count;
        var generation = Sites.Count == 0 ? 0 : Sites[^1].Generation + 1;
        AddInCrowds(
            [.. days.SelectMany(day => day.Found).Where(start => start.Evidence > 0 && SiteOf(start) is null)],
            generation
        );

        // The smallest rings tell their places best.
        var confirmed = days.Where(day => day.IsLabelled).SelectMany(day => day.Roosts).OrderBy(roost => roost.RadiusMetres);
        foreach (var roost in confirmed.Where(roost => SiteOf(roost) is null))
        {
            Add(NewSite(roost.XMetres, roost.YMetres, generation + 1));
        }

        return Sites[before..];
    }

    private static (int Column, int Row) Cell(double xMetres, double yMetres, double size) =>
        ((int)Math.Floor(xMetres / size), (int)Math.Floor(yMetres / size));

    private static IEnumerable<(int, int)> Around((int Column, int Row) cell) =>
        from column in Enumerable.Range(cell.Column - 1, 3)
        from row in Enumerable.Range(cell.Row - 1, 3)
        select (column, row);

    /// <summary>Adds a site wherever tracks without one crowd together, the densest place first.</summary>
    private void AddInCrowds(List<RoostStart> unplaced, int generation)
    {
        var byCell = unplaced.ToLookup(start => Cell(start.XMetres, start.YMetres, CoreMetres));
        var crowds = unplaced
            .Select(start => Cell(start.XMetres, start.YMetres, CellMetres))
            .Distinct()
            .Select(cell => Crowd((cell.Column + 0.5) * CellMetres, (cell.Row + 0.5) * CellMetres))
            .Where(crowd => crowd.Evidence >= LeastEvidence)
            .OrderBy(crowd => (-crowd.Evidence, crowd.X, crowd.Y));
        foreach (var crowd in crowds)
        {
            // The stray tracks of a large roost must not found another site beside it.
            if (Core(crowd.X, crowd.Y).Where(start => SiteOf(start) is null).Sum(start => start.Evidence) < LeastEvidence)
            {
                continue;
            }

            var middle = Enumerable.Range(0, StepsToMiddle).Aggregate(crowd, (at, _) => Crowd(at.X, at.Y));
            if (SiteOf(new(middle.X, middle.Y, 0, null)) is null)
            {
                Add(NewSite(middle.X, middle.Y, generation));
            }
        }

        IEnumerable<RoostStart> Core(double x, double y) =>
            Around(Cell(x, y, CoreMetres)).SelectMany(cell => byCell[cell]).Where(start => start.DistanceTo(x, y) <= CoreMetres);

        (double X, double Y, double Evidence) Crowd(double x, double y)
        {
            var core = Core(x, y).ToList();
            var evidence = core.Sum(start => start.Evidence);
            return (
                core.Sum(start => start.Evidence * start.XMetres) / evidence,
                core.Sum(start => start.Evidence * start.YMetres) / evidence,
                evidence
            );
        }
    }

    private RoostSite NewSite(double xMetres, double yMetres, int generation)
    {
        var (latitude, longitude) = _station.Locate(xMetres, yMetres);
        return new()
        {
            Station = _station.Id,
            Name =
                $"{_station.Id}-{Math.Abs(latitude):0.00}{(latitude < 0 ? 'S' : 'N')}-{Math.Abs(longitude):0.00}{(longitude < 0 ? 'W' : 'E')}",
            XMetres = Math.Round(xMetres),
            YMetres = Math.Round(yMetres),
            Generation = generation,
        };
    }

    private void Add(RoostSite site)
    {
        Sites.Add(site);
        foreach (var cell in Around(Cell(site.XMetres, site.YMetres, FarthestMetres)))
        {
            _near.TryAdd(cell, []);
            _near[cell].Add(site);
        }
    }
}
