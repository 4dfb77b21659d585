using System.Globalization;
using Roostcount.Import.Files;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Sites;
using Roostcount.Tracking.Scoring;

namespace Roostcount.Bench;

/// <summary>A fully screened season with birds on every track, as the shared tool <c>tracks-with-birds</c> writes it.</summary>
/// <param name="Truth">Each day's screened birds, with those of roosts that have no track.</param>
internal sealed record TrackSeason(string Station, DateOnly[] Dates, double[] Truth, List<(int Day, TrackSample Sample)> Tracks)
{
    public string Name => $"{Station} {Dates[0].Year}";

    public static List<TrackSeason> Make(params string[] flags)
    {
        var folder = Directory.CreateTempSubdirectory("roostcount-bench");
        try
        {
            Yardstick.Execute("python3", [Yardstick.Shared("tools/tracks-with-birds"), folder.FullName, .. flags]);
            return ReadAll(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>As a detector would give it that has no track for half the roosts.</summary>
    public TrackSeason HalfMissed(Random random) =>
        this with
        {
            Tracks = Tracks.FindAll(track => track.Sample.IsRoost == false || random.Next(2) == 0),
        };

    /// <summary>The unscreened tracks of the station's other seasons that the product's scorer would read.</summary>
    public List<TrackSample> TracksOfNearest(List<TrackSeason> all) =>
        [
            .. all.Where(other => other.Station == Station && other != this)
                .OrderBy(other => Math.Abs(other.Dates[0].Year - Dates[0].Year))
                .Take(SeasonScorer.MostOtherSeasons)
                .SelectMany(other => other.Tracks.Select(track => track.Sample with { IsRoost = null })),
        ];

    /// <summary>The scorer's probability for each track, before any review.</summary>
    public double[] Chances(TrackScorer scorer) =>
        scorer.Score(Tracks.ConvertAll(track => track.Sample with { IsRoost = null }), Enumerable.Range(0, Tracks.Count));

    /// <summary>The days as sites see them.</summary>
    /// <param name="chances">Of the first tracks. The others are left out.</param>
    public List<PlacedDay> Placed(double[] chances, Predicate<int> isScreened)
    {
        var tracks = Tracks.Zip(chances).ToLookup(pair => pair.First.Day, pair => (pair.First.Sample.IsRoost, Start: StartOf(pair.First.Sample, pair.Second)));
        return [.. Dates.Select((date, day) => new PlacedDay(date, [.. tracks[day].Select(track => track.Start)], [.. RoostsOf(day)], isScreened(day)) { ScreenedBirds = isScreened(day) ? Truth[day] : null })];

        IEnumerable<RoostStart> RoostsOf(int day) =>
            isScreened(day)
                ? tracks[day].Where(track => track.IsRoost == true).Select(track => track.Start with { Chance = 1 })
                : tracks[day].Select(track => track.Start).Where(start => start.Chance >= LabelledDay.LikelyRoost);
    }

    /// <summary>The same with every day screened.</summary>
    public List<PlacedDay> Placed() => Placed(new double[Tracks.Count], _ => true);

    private static RoostStart StartOf(TrackSample sample, double chance)
    {
        var first = sample.Track.Boxes[0];
        return new(first.Circle.XMetres, first.Circle.YMetres, first.Circle.RadiusMetres, sample.Birds) { Chance = chance, Time = first.Time };
    }

    private static List<TrackSeason> ReadAll(string folder)
    {
        var answers = File.ReadLines(Path.Combine(folder, "answers.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(
                cells => (Station: cells[0], Date: DateOnly.Parse(cells[1], CultureInfo.InvariantCulture)),
                cells =>
                    (
                        Number: int.Parse(cells[2], CultureInfo.InvariantCulture),
                        IsRoost: cells[3] is not ("non-roost" or "duplicate"),
                        Birds: double.Parse(cells[4], CultureInfo.InvariantCulture)
                    )
            );
        return [.. Directory.GetFiles(folder, "tracks_*").Order().Select(Read)];

        TrackSeason Read(string path)
        {
            var batch = new ImportBatch(new());
            new ImportReader(batch, new SeasonCalendar([new()]), DateOnly.MaxValue).Read(path);
            var (station, year) = (batch.Days.Keys.First().Station, batch.Days.Keys.First().Date.Year);
            DateOnly[] dates = [.. Enumerable.Range(0, 153).Select(new DateOnly(year, 6, 1).AddDays)];
            return new(
                station,
                dates,
                Array.ConvertAll(dates, date => answers[(station, date)].Where(track => track.IsRoost).Sum(track => track.Birds)),
                [
                    .. from day in batch.Days
                    orderby day.Key.Date
                    let sun = SunTimes.Of(new ScanWindow().Event, StationTable.Get(station), day.Key.Date)
                    from track in day.Value.SelectMany(file => file.Facts.Tracks ?? [])
                    where track.Boxes.Any(box => box.Score is not null)
                    let answer = answers[(station, day.Key.Date)].Single(one => one.Number == track.Number)
                    select (
                        Array.IndexOf(dates, day.Key.Date),
                        new TrackSample(day.Key.Date, sun, track.Boxes.ToTrack(), answer.IsRoost) { Birds = answer.Birds }
                    ),
                ]
            );
        }
    }
}
