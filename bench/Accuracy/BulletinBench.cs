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
    private const int Trials = 40;
    private const double Level = 0.95;

    // Each says of the days so far whether someone screens the last.
    private static readonly (string Name, Func<List<PlacedDay>, bool> IsTempting)[] Temptations =
    [
        ("no other day", _ => false),
        ("each day with a new roost", days => days[^1].Roosts.Exists(roost => SiteNews.NewSince(other => other.DistanceTo(roost.XMetres, roost.YMetres) <= SiteMap.NearestMetres, days) is not null)),
        ("each day with a record", days => days[^1].Roosts.Sum(roost => roost.Birds) > days.SkipLast(1).Select(day => day.Roosts.Sum(roost => roost.Birds)).DefaultIfEmpty(0).Max()),
    ];

    public static Task RunAsync()
    {
        var seasons = TrackSeason.Make();
        var results = seasons.GroupBy(season => season.Station).AsParallel().AsOrdered().SelectMany(station => Replay([.. station]).ToList()).ToList();
        foreach (var station in results.GroupBy(result => result.Station))
        {
            Print(station.Key, [.. station]);
        }

        Print("tuned on", results.FindAll(result => !DesignBench.SetAside.Contains(result.Station)));
        Print("set aside", results.FindAll(result => DesignBench.SetAside.Contains(result.Station)));
        ScreenFromBulletins(seasons);
        return Task.CompletedTask;
    }

    /// <summary>The bias of a season that is surveyed night by night, when days are also screened at once for what their bulletin says.</summary>
    private static void ScreenFromBulletins(List<TrackSeason> seasons)
    {
        foreach (var (name, isTempting) in Temptations)
        {
            var errors = seasons.AsParallel().SelectMany(season => Errors(season, isTempting).ToList()).ToList();
            Console.WriteLine(
                $"Screening {name}: {errors.Average(one => one.Extra):0.0} more days a season, bias {errors.Average(one => one.Error):0.000} "
                    + $"± {errors.Select(one => one.Error).StandardDeviation() / Math.Sqrt(errors.Count):0.000}, coverage {errors.Average(one => one.Coverage):0.00}"
            );
        }

        static IEnumerable<(int Extra, double Error, double Coverage)> Errors(TrackSeason season, Func<List<PlacedDay>, bool> isTempting)
        {
            var scorer = DesignBench.Scorers.Value[season.Station];
            var days = season.Placed(season.Chances(scorer), _ => false);
            var chosen = Enumerable.Range(0, days.Count).Where(day => isTempting(days[..(day + 1)])).ToHashSet();
            var replay = new TrackReplay(season, scorer) { Chosen = chosen };
            var random = new Random(season.Name.Sum(letter => letter));
            return from trial in Enumerable.Range(0, Trials)
                   let estimate = replay.Run(new(30), random, nightly: true).Estimate()
                   let interval = estimate.IntervalAt(Level)
                   let truth = season.Truth.Sum()
                   select (chosen.Count, estimate.Total / truth - 1, interval?.Lower <= truth + 1 && truth <= interval?.Upper + 1 ? 1.0 : 0);
        }
    }

    private static void Print(string name, List<Result> seasons)
    {
        var delays = seasons.SelectMany(season => season.Delays).ToList();
        var months = (double)MonthsInSeason * seasons.Count;
        Console.WriteLine(
            $"{name,-9} {delays.Count(delay => delay.Days <= MorningsAllowed)} of {delays.Count} large sites in time, {delays.Count(delay => delay.Days is null)} never; "
                + $"median delay {delays.Select(delay => (double?)delay.Days).Median()} days; {delays.Sum(delay => delay.BirdsBefore) / delays.Sum(delay => delay.Birds):0.00} of their birds came unannounced. A station-month: {seasons.Sum(season => season.Announced) / months:0.00} announced, "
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
                List<PlacedDay> known = [.. past, .. days];
                SiteFinder.AddTo(map, known);
                news.AddRange(days[^1].Roosts.DistinctBy(roost => (object?)map.SiteOf(roost) ?? roost).SelectMany(roost =>
                    SiteNews.NewSince(SiteNews.PlaceOf(map, roost), known) is { } since ? [new News(since, days[^1].Date, roost)] : Array.Empty<News>()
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
            let told = news.Find(one => one.Date >= first.AddDays(-MorningsAllowed) && trueSites.SiteOf(one.Start) == site.Key)?.Date
            select new Delay(told?.DayNumber - first.DayNumber, site.Where(roost => !(roost.Date >= told)).Sum(roost => roost.Start.Birds!.Value), site.Sum(roost => roost.Start.Birds!.Value));
        return new(season.Station, [.. delays], news.Count, areTrue[false].Count());
    }

    private sealed record News(DateOnly Since, DateOnly Date, RoostStart Start);

    /// <param name="Days">From a large site's first roost until it was announced; null if it never was.</param>
    /// <param name="BirdsBefore">Those of its birds that had passed by then.</param>
    private sealed record Delay(int? Days, double BirdsBefore, double Birds);

    private sealed record Result(string Station, List<Delay> Delays, int Announced, int False);
}
