using System.Text.Json;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Volumes;
using Roostcount.Review;
using Roostcount.Simulation;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Tracking.Counting;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Processing;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Demo;

/// <summary>Writes a simulated season as Level II files, and puts it through the same pipeline as real ones.</summary>
internal sealed class DemoSeason(
    Settings settings,
    JobMaker jobs,
    DayProcessor processor,
    SeasonCalendar calendar,
    Ledger ledger,
    SurveyKeeper surveyKeeper,
    SurveyQueue queue,
    BirdCounter counter,
    EarlierYears earlierYears
)
{
    public const int Days = 28;
    public const string Station = "KDOX";
    public static readonly DateOnly First = new(2025, 7, 20);
    private static readonly DateOnly Last = First.AddDays(Days - 1);

    /// <summary>Only the user's detector, page and seed are kept: the demo must not reach a real source or database.</summary>
    public static Settings SettingsFrom(Settings user, DataFolder data) =>
        new()
        {
            Seasons =
            [
                new()
                {
                    Name = "simulated",
                    Start = new(First.Month, First.Day),
                    End = new(Last.Month, Last.Day),
                },
            ],
            Source = new() { Location = Path.Combine(data.Path, "simulated-scans") },
            Measurement = new() { Budget = 15, Seed = user.Measurement.Seed },
            Detector = user.Detector,
            Review = user.Review,
        };

    /// <summary>A config for a data folder that is kept, so that other commands take its seasons as the demo does.</summary>
    public static string ConfigOf(Settings demo) =>
        $$"""
            {
              "seasons": [{ "name": "{{demo.Seasons[0].Name}}", "start": "{{First:MM-dd}}", "end": "{{Last:MM-dd}}" }],
              "source": { "location": {{JsonSerializer.Serialize(demo.Source.Location)}} },
              "measurement": { "budget": {{demo.Measurement.Budget}} }
            }

            """;

    /// <summary>Returns the true total: the birds in the simulated rings, by the product's own counter.</summary>
    public async Task<double> RunAsync(Action step, CancellationToken cancel)
    {
        var season = calendar.SeasonOf(Station, First)!;
        ledger.WriteWithoutRules(db => BeginSimulatedSurvey(db, season));
        Directory.CreateDirectory(settings.Source.Location);
        var days = jobs.For([.. season.Dates.Select(date => new StationDay(Station, date))], settings.Source, Occasion.Run);
        var truth = new List<IReadOnlyList<StoredBox>>[Days];
        await Parallel.ForAsync(
            0,
            days.Count,
            new ParallelOptions { MaxDegreeOfParallelism = 2, CancellationToken = cancel },
            async (day, stop) =>
            {
                truth[day] = Write(MorningOn(First.AddDays(day)));
                using var sources = new OpenSources();
                await processor.ProcessAsync(days[day], sources, stop);
                step();
            }
        );
        var birds = truth.SelectMany(day => day).Sum(roost => roost.Birds() ?? 0);
        ledger.WriteWithoutRules(db =>
            db.Surveys.Single(survey => survey.Station == Station && survey.Season == season.Label).TrueBirds = birds
        );
        earlierYears.Add(truth, MorningOn(First).Times);
        queue.TopUp();
        return birds;
    }

    public static SimulatedMorning MorningOn(DateOnly date) =>
        new(StationTable.Get(Station), date, (date.DayNumber - First.DayNumber + 0.5) / Days, deceives: true);

    private void BeginSimulatedSurvey(RoostContext db, Season season)
    {
        if (db.Surveys.Any(survey => survey.TrueBirds == null))
        {
            throw new CommandException(
                "The data folder holds real results, which must not be mixed with simulated ones. Leave out --data, or give an empty folder."
            );
        }

        // A true total is what marks a survey as simulated. The real figure follows once the season is counted.
        surveyKeeper.BeginOrWiden(db, ledger.Rules(db), Station, season).TrueBirds ??= 0;
    }

    /// <summary>Returns each true roost's circles, with their birds.</summary>
    private List<IReadOnlyList<StoredBox>> Write(SimulatedMorning morning)
    {
        var sweeps = new Dictionary<DateTimeOffset, IReadOnlyList<BirdSweep>>();
        foreach (var time in morning.Times)
        {
            var file = Level2Writer.Gzipped(Station, time, morning.Scan(time));
            var folder = Path.Combine(
                settings.Source.Location,
                ScanName.Folder(Station, DateOnly.FromDateTime(time.UtcDateTime))
            );
            File.WriteAllBytes(
                Path.Combine(Directory.CreateDirectory(folder).FullName, $"{new ScanName(Station, time)}_V06.gz"),
                file
            );
            sweeps[time] = counter.Prepare(VolumeReader.Read(file, ""), []);
        }

        return
        [
            .. morning.Roosts.Select(roost =>
                (IReadOnlyList<StoredBox>)[.. morning.Times.Select(time => Counted(roost, time)).OfType<StoredBox>()]
            ),
        ];

        StoredBox? Counted(SimulatedRoost roost, DateTimeOffset time) =>
            roost.At(time) is var (x, y, radius)
                ? new(time, x, y, radius, null, counter.Count(sweeps[time], new(x, y, radius)))
                : null;
    }
}
