using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;

namespace Roostcount.Surveys.Sites;

/// <summary>Founds a site wherever roosts that have none started on several days. See docs/findings.md.</summary>
internal static class SiteFinder
{
    // A day counts 1 for a labelled roost, and else its probability. So it takes two confirmed days, or at least three likely ones.
    private const double LeastDays = 2;

    // Crowds are looked for around one roost in each square of this size.
    private const double SeedMetres = 2000;

    // A crowd's middle is moved so many times to the mean of the roosts around it.
    private const int StepsToMiddle = 3;

    // A first ring tells its centre to within about its radius plus this.
    private const double CentreErrorMetres = 2000;

    /// <summary>Stores the sites that a station's days now call for.</summary>
    public static void Run(RoostContext db, string station)
    {
        db.SaveChanges();
        var days = PlacedDay.Load(db.DaysInTotals().Where(day => day.Station == station && (day.KeptTracks > 0 || day.LabellingId != null)));
        if (days.Count >= LeastDays)
        {
            db.Sites.AddRange(AddTo(SiteMap.Load(db, station), days));
            db.SaveChanges();
        }
    }

    /// <summary>The busiest place comes first, and takes the roosts in its reach from the others.</summary>
    /// <returns>The new sites.</returns>
    public static List<RoostSite> AddTo(SiteMap map, IEnumerable<PlacedDay> days)
    {
        var generation = map.NextGeneration;
        var sightings = days.SelectMany(day => day.Roosts, (day, roost) => new Sighting(day.Date, roost)).Where(IsUnplaced).ToList();
        var byCell = sightings.ToLookup(one => one.Start.Cell(SiteMap.NearestMetres));
        var seeds = sightings.Select(one => one.Start).DistinctBy(start => start.Cell(SeedMetres));
        List<RoostSite> founded = [];
        foreach (var seed in seeds.OrderByDescending(seed => DaysOf(Around(seed))).ToList())
        {
            var crowd = Around(seed);
            if (DaysOf(crowd) >= LeastDays && MiddleOf(crowd) is var middle && map.SiteOf(middle) is null)
            {
                founded.Add(NewSite(map, middle, generation));
                map.Add(founded[^1]);
                byCell = byCell.SelectMany(cell => cell).Where(IsUnplaced).ToLookup(one => one.Start.Cell(SiteMap.NearestMetres));
            }
        }

        return founded;

        bool IsUnplaced(Sighting one) => map.SiteOf(one.Start) is null;

        List<Sighting> Around(RoostStart centre) =>
            [.. centre.CellsAround(SiteMap.NearestMetres).SelectMany(cell => byCell[cell]).Where(one => one.Start.DistanceTo(centre.XMetres, centre.YMetres) <= SiteMap.NearestMetres)];

        RoostStart MiddleOf(List<Sighting> crowd) =>
            Enumerable.Range(0, StepsToMiddle).Aggregate(MeanOf(crowd), (at, _) => Around(at) is [_, ..] near ? MeanOf(near) : at);
    }

    private static double DaysOf(List<Sighting> crowd) => crowd.GroupBy(one => one.Date).Sum(day => day.Max(one => one.Start.Chance));

    private static RoostStart MeanOf(List<Sighting> crowd)
    {
        var weight = crowd.Sum(one => one.Weight);
        return RoostStart.At(crowd.Sum(one => one.Weight * one.Start.XMetres) / weight, crowd.Sum(one => one.Weight * one.Start.YMetres) / weight);
    }

    private static RoostSite NewSite(SiteMap map, RoostStart middle, int generation) =>
        new()
        {
            Station = map.Station.Id,
            Name = $"{map.Station.Id}-{Place.At(map.Station, middle.XMetres, middle.YMetres).Code}",
            XMetres = Math.Round(middle.XMetres),
            YMetres = Math.Round(middle.YMetres),
            Generation = generation,
        };

    private sealed record Sighting(DateOnly Date, RoostStart Start)
    {
        public double Weight => Start.Chance / Math.Pow(Start.RadiusMetres + CentreErrorMetres, 2);
    }
}
