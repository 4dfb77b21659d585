using MathNet.Numerics.Statistics;
using Roostcount.Findings.Bulletins;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Sites;
using Roostcount.Tracking.Scoring;

namespace Roostcount.Bench;

/// <summary>Real tracks arrive morning by morning and are never screened. What the bulletin calls new is held against the screeners' labels.</summary>
internal static class BulletinBench
{
    private const double LeastShare = 0.05;
    private const int MorningsAllowed = 3;
    private const int MonthsInSeason = 5;

    public static Task RunAsync()
    {
        var results = TrackSeason.Make().Where(s => !DesignBench.SetAside.Contains(s.Station)).GroupBy(season => season.Station).AsParallel().AsOrdered().SelectMany(station => Replay([.. station]).ToList()).ToList();
        foreach (var station in results.GroupBy(result => result.Station))
        {
            Print(station.Key, [.. station]);
        }

        Print("tuned on", results.FindAll(result => !DesignBench.SetAside.Contains(result.Station)));
        if (results.Count < 0) Print("set aside", results.FindAll(result => DesignBench.SetAside.Contains(result.Station)));
        return Task.CompletedTask;
    }

    private static void Print(string name, List<Result> seasons)
    {
        var delays = seasons.SelectMany(season => season.Delays).ToList();
        var months = (double)MonthsInSeason * seasons.Count;
        Console.WriteLine(
            $"{name,-9} {delays.Count(delay => delay <= MorningsAllowed)} of {delays.Count} large sites in time, {delays.Count(delay => delay is null)} never; "
                + $"median delay {delays.OfType<int>().Select(days => (double)days).Median()} days. A station-month: {seasons.Sum(season => season.Announced) / months:0.00} announced, "
                + $"{seasons.Sum(season => season.False) / months:0.00} false, and {seasons.Max(season => season.False) / (double)MonthsInSeason:0.0} in the worst season"
        );
    }

    private static IEnumerable<Result> Replay(List<TrackSeason> own)
    {
        var scorer = DesignBench.Scorers.Value[own[0].Station];
        var trueSites = new SiteMap(own[0].Station, [], new([]));
        SiteFinder.AddTo(trueSites, own.SelectMany(season => season.Placed()));
        var map = new SiteMap(own[0].Station, [], new([]));
        List<PlacedDay> past = [];
        foreach (var (year, season) in own.Index())
        {
            var earlier = own[..year].TakeLast(SeasonScorer.MostOtherSeasons).SelectMany(other => other.Tracks).Select(Unscreened).ToList();
            List<News> news = [];
            List<PlacedDay> days = [];
            foreach (var morning in season.Tracks.Select(track => track.Day).Distinct())
            {
                var soFar = season.Tracks.TakeWhile(track => track.Day <= morning).Select(Unscreened).ToList();
                days = season.Placed(scorer.Score([.. soFar, .. earlier], Enumerable.Range(0, soFar.Count)), _ => false)[..(morning + 1)];
                SiteFinder.AddTo(map, [.. past, .. days]);
                if (!DesignBench.SetAside.Contains(season.Station)) File.AppendAllLines($"/tmp/w/nightly-{season.Station}.csv", days[^1].Found.Zip(season.Tracks.Where(t => t.Day == morning)).Select(t => $"{year},{morning},{t.First.XMetres / 1000:0.0},{t.First.YMetres / 1000:0.0},{t.First.RadiusMetres / 1000:0.0},{t.First.Birds:0},{t.First.Chance:0.000},{(t.Second.Sample.IsRoost == true ? 1 : 0)},{map.SiteOf(t.First)?.Id},{trueSites.SiteOf(t.First)?.Id},{past.Count(d => d.Roosts.Exists(SiteNews.PlaceOf(map, t.First)))}"));
                news.AddRange(days[^1].Roosts.DistinctBy(roost => (object?)map.SiteOf(roost) ?? roost).SelectMany(roost =>
                    SiteNews.NewSince(SiteNews.PlaceOf(map, roost), days) is { } since ? [new News(since, days[^1].Date, roost)] : Array.Empty<News>()
                ));
            }

            past.AddRange(days);
            yield return Judge(season, trueSites, news);
        }

        static TrackSample Unscreened((int Day, TrackSample Sample) track) => track.Sample with { IsRoost = null };
    }

    /// <summary>Each morning's line counts, also the second about one roost. It is false if the screeners saw none there since it began.</summary>
    private static Result Judge(TrackSeason season, SiteMap trueSites, List<News> news)
    {
        var roosts = season.Placed().SelectMany(day => day.Roosts, (day, roost) => (day.Date, Start: roost)).ToList();
        var areTrue = news.ToLookup(one => roosts.Exists(roost => roost.Date >= one.Since && roost.Date <= one.Date && roost.Start.DistanceTo(one.Start.XMetres, one.Start.YMetres) <= one.Start.ReachMetres));
        var delays =
            from site in roosts.GroupBy(roost => trueSites.SiteOf(roost.Start))
            where site.Key is not null && site.Sum(roost => roost.Start.Birds) >= LeastShare * season.Truth.Sum()
            let first = site.Min(roost => roost.Date)
            select news.Find(one => one.Date >= first && trueSites.SiteOf(one.Start) == site.Key)?.Date.DayNumber - first.DayNumber;
        return new(season.Station, [.. delays], news.Count, areTrue[false].Count());
    }

    private sealed record News(DateOnly Since, DateOnly Date, RoostStart Start);

    /// <param name="Delays">For each large site, the days from its first roost until it was announced; null if it never was.</param>
    private sealed record Result(string Station, List<int?> Delays, int Announced, int False);
}
