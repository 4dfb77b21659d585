using Roostcount.Review.Screening;
using Roostcount.Storage.Model;
using Roostcount.Tests.Evidence;

namespace Roostcount.Tests.Studies;

/// <summary>Simulated seasons of 20 days at stations that do not overlap, imported as tracks. Their reviews are simulated too.</summary>
public static class Region
{
    public const int Days = 20;
    public static readonly string[] Stations = ["KCLE", "KDOX"];

    /// <summary>Track 1 is a roost, and track 2 never is. The roosts grow by a fifth a year.</summary>
    public static double BirdsOn(string station, int year, int day) =>
        Math.Round((station == "KCLE" ? 3000 : 800) * Math.Pow(1.2, year - 2016) * (1 + day * 7 % 5) * Math.Exp(-Math.Pow(day - 9, 2) / 40));

    public static double Truth(int year, params string[] stations) =>
        stations.DefaultIfEmpty().SelectMany(one => one is null ? Stations : [one]).Sum(station => Enumerable.Range(1, Days).Sum(day => BirdsOn(station, year, day)));

    public static Lab NewLab() => new Lab().Season("08-01", $"08-{Days}");

    public static async Task ImportYears(this Lab lab, int first, int last, params string[] stations)
    {
        var boxes = (
            from station in stations.Length > 0 ? stations : Stations
            from year in Enumerable.Range(first, last - first + 1)
            from day in Enumerable.Range(1, Days)
            from track in Enumerable.Range(1, 2)
            select (Key: $"\n{track},{station}{year}08{day:00}_110000_V06", Track: track, Birds: track == 1 ? BirdsOn(station, year, day) : 500 * day)
        ).ToList();
        var tracks = "track_id,filename,det_score,x,y,r" + string.Concat(boxes.Select(box => $"{box.Key},0.9,{110 + 90 * box.Track},170,8"));
        var sweeps = "track_id,filename,sweep_angle,n_animals" + string.Concat(boxes.Select(box => $"{box.Key},0.5,{box.Birds}"));
        (await lab.Run("import", lab.Write("tracks.txt", tracks), lab.Write("sweeps.txt", sweeps))).Succeeded();
    }

    public static async Task<string> Study(this Lab lab, string arguments) => (await lab.Run(["study", .. arguments.Split(' ')])).Succeeded().Out;

    public static async Task<List<Dictionary<string, string>>> Export(this Lab lab, string kind, string study = "lakes") =>
        (await lab.Run("export", kind, "--study", study)).Rows;

    public static async Task<Receipt> Review(this Site site, string station, DateOnly date)
    {
        var day = await site.Day(date, station);
        return await site.Submit(day, ReviewOutcome.Screened, day.Labelled(track => track.Number == 1 ? TrackLabel.SwallowRoost : TrackLabel.NonRoost));
    }

    /// <summary>Screens the queue, and returns the days in the order in which they came.</summary>
    public static async Task<List<(string Station, DateOnly Date)>> ScreenRightly(this Site site, int most = int.MaxValue)
    {
        List<(string, DateOnly)> screened = [];
        while (screened.Count < most && await site.Queue() is [var next, ..])
        {
            await site.Review(next.Station, next.Date);
            screened.Add((next.Station, next.Date));
        }

        return screened;
    }
}
