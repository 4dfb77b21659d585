using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;

namespace Roostcount.Surveys.Sites;

/// <summary>Founds a site wherever roosts that have none started on several days. See docs/findings.md.</summary>
internal static class SiteFinder
{
    // A day counts 1 for a labelled roost, and else its probability. So it takes two confirmed days, or at least three likely ones.
    private const double LeastDays = 2;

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
        var unplaced = days.SelectMany(day => day.Roosts, (day, roost) => new Sighting(day.Date, roost)).Where(IsUnplaced).ToList();
        var crowds = unplaced.Select(one => Around(unplaced, one.Start.XMetres, one.Start.YMetres)).Where(crowd => DaysOf(crowd) >= LeastDays);
        List<RoostSite> founded = [];
        foreach (var crowd in crowds.OrderByDescending(DaysOf).ToList())
        {
            var left = crowd.FindAll(IsUnplaced);
            if (DaysOf(left) >= LeastDays && MiddleOf(left, unplaced) is var (x, y) && map.SiteOf(new(x, y, 0, null)) is null)
            {
                founded.Add(NewSite(map, x, y, generation));
                map.Add(founded[^1]);
                unplaced = unplaced.FindAll(IsUnplaced);
            }
        }

        return founded;

        bool IsUnplaced(Sighting one) => map.SiteOf(one.Start) is null;
    }

    private static List<Sighting> Around(List<Sighting> all, double xMetres, double yMetres) =>
        all.FindAll(one => one.Start.DistanceTo(xMetres, yMetres) <= SiteMap.NearestMetres);

    private static double DaysOf(List<Sighting> crowd) => crowd.GroupBy(one => one.Date).Sum(day => day.Max(one => one.Start.Chance));

    private static (double X, double Y) MiddleOf(List<Sighting> crowd, List<Sighting> all) =>
        Enumerable.Range(0, StepsToMiddle).Aggregate(MeanOf(crowd), (at, _) => Around(all, at.X, at.Y) is [_, ..] near ? MeanOf(near) : at);

    private static (double X, double Y) MeanOf(List<Sighting> crowd)
    {
        var weight = crowd.Sum(one => one.Weight);
        return (crowd.Sum(one => one.Weight * one.Start.XMetres) / weight, crowd.Sum(one => one.Weight * one.Start.YMetres) / weight);
    }

    private static RoostSite NewSite(SiteMap map, double xMetres, double yMetres, int generation) =>
        new()
        {
            Station = map.Station.Id,
            Name = $"{map.Station.Id}-{Place.At(map.Station, xMetres, yMetres).Code}",
            XMetres = Math.Round(xMetres),
            YMetres = Math.Round(yMetres),
            Generation = generation,
        };

    private sealed record Sighting(DateOnly Date, RoostStart Start)
    {
        public double Weight => Start.Chance / Math.Pow(Start.RadiusMetres + CentreErrorMetres, 2);
    }
}
