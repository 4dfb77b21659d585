using System.Text;
using Roostcount.Radar.Stations;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Findings;

/// <summary>Simulated seasons as roost-system files: three roosts and a patch of clutter, from August 1 to 20.</summary>
public static class Colonies
{
    public const int Days = 20;

    // The first lies between KDOX and KDIX, which both see it. The last is clutter.
    private static readonly (double Latitude, double Longitude, double Birds)[] Places =
    [
        (39.4, -75.0, 9000),
        (38.3, -75.9, 4000),
        (38.9, -76.3, 700),
        (38.2, -75.2, 2500),
    ];

    public static Lab WithShortSeason(this Lab lab) =>
        lab.Set("seasons.0.start", "08-01").Set("seasons.0.end", "08-20").Set("measurement.budget", 10);

    public static async Task Import(this Lab lab, string station, int year, params int[] withoutScans)
    {
        var (radar, random) = (StationTable.Get(station), new Random(year + station[2]));
        var (scans, tracks, sweeps) = (
            new StringBuilder("filename,local_time\n"),
            new StringBuilder("track_id,filename,det_score,x,y,r\n"),
            new StringBuilder("track_id,filename,sweep_angle,n_animals\n")
        );
        var utc = lab.Variables.ContainsKey("ROOSTCOUNT__species") ? 2300 : 1000;
        foreach (var day in Enumerable.Range(1, Days).Except(withoutScans))
        {
            string Scan(int index) => $"{station}{year}08{day:00}_{utc + 10 * index}00_V06";
            scans.AppendJoin(
                "",
                Enumerable.Range(0, 5).Select(index => $"{Scan(index)},{year}08{day:00}_{utc - 400 + 10 * index:0000}00\n")
            );
            foreach (var (number, place) in Places.Index())
            {
                var (x, y) = radar.Project(place.Latitude, place.Longitude);
                var birds =
                    place.Birds
                    * Math.Pow(0.9, year - 2015)
                    * Math.Sin(Math.PI * day / (Days + 1))
                    * (0.5 + random.NextDouble())
                    * (station == "KDOX" ? 1 : 0.5);
                if (Math.Max(Math.Abs(x), Math.Abs(y)) < 150e3 && random.NextDouble() < 0.8)
                {
                    var (column, row, id) = (
                        300 + x / 500 + random.Next(-3, 4),
                        300 - y / 500 + random.Next(-3, 4),
                        $"{station}{year}08{day:00}-{number + 1}"
                    );
                    tracks.AppendJoin(
                        "",
                        Enumerable
                            .Range(0, 3)
                            .Select(index => $"{id},{Scan(index)},{(number == 3 ? 0.4 : 0.9)},{column},{row},{8 + 7 * index}\n")
                    );
                    sweeps.AppendJoin("", Enumerable.Range(0, 3).Select(index => $"{id},{Scan(index)},0.5,{birds:0}\n"));
                }
            }
        }

        var name = $"{station}_{year}0801_{year}0820.txt";
        (
            await lab.Run(
                "import",
                lab.Write($"scans_{name}", $"{scans}"),
                lab.Write($"tracks_{name}", $"{tracks}"),
                lab.Write($"sweeps_{name}", $"{sweeps}")
            )
        ).Succeeded();
    }

    public static async Task Screen(this Site site, string station, DateOnly date)
    {
        var day = await site.Day(date, station);
        await site.Submit(
            day,
            ReviewOutcome.Screened,
            [
                .. day.Tracks.Select(track => new TrackVerdict(
                    track.Number == 4 ? TrackLabel.NonRoost : TrackLabel.SwallowRoost,
                    track.Number
                )),
            ]
        );
    }

    public static async Task ScreenDrawn(this Site site)
    {
        while (await site.Queue() is [var next, ..])
        {
            await site.Screen(next.Station, next.Date);
        }
    }
}
