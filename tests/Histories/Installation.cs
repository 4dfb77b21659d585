using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Roostcount.Import;
using Roostcount.Import.Files;
using Roostcount.Review.Access;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Hosting;
using Roostcount.Worker.Processing;
using Roostcount.Worker.Scheduling;
using Roostcount.Worker.Shell;

namespace Roostcount.Tests.Histories;

/// <summary>The product's own services on real SQLite, with <see cref="Sky"/> in place of the detector.</summary>
internal sealed class Installation : IAsyncDisposable
{
    private static readonly Lazy<byte[]> EmptyDatabase = new(() =>
    {
        using var lab = new Lab();
        lab.OpenDatabase().Dispose();
        return File.ReadAllBytes(new DataFolder(lab.Data).DatabaseFile);
    });

    private readonly Sky _sky;
    private readonly Database _database;
    private ServiceProvider _services;

    public Installation(Sky sky)
    {
        (_sky, Lab.Clock) = (sky, Clock);
        File.WriteAllBytes(new DataFolder(Directory.CreateDirectory(Lab.Data).FullName).DatabaseFile, EmptyDatabase.Value);
        _database = Lab.OpenDatabase();
        Sources = [Lab.Scans, Directory.CreateDirectory(Lab.PathOf("mirror")).FullName];
        Settings = new()
        {
            Seasons = [new() { Start = new(12, 27), End = new(1, 3) }],
            Source = new() { Location = Sources[0] },
            Measurement = new()
            {
                Seed = 1,
                Budget = 5,
                QueueLength = 2,
                BlindShare = 1,
            },
            StatesRules = true,
            StatesSeasons = true,
        };
        _services = Build();
    }

    public static Caller Caller { get; } = new("simulated", "", false);

    public Lab Lab { get; } = new();

    public FakeTimeProvider Clock { get; } =
        new(new(2021, 1, 20, 0, 0, 0, TimeSpan.Zero)) { AutoAdvanceAmount = TimeSpan.FromSeconds(1) };

    /// <summary>The first is the configured one.</summary>
    public string[] Sources { get; }

    public Settings Settings { get; private set; }

    public Signature Signature => new("simulated", Clock.GetUtcNow().UtcDateTime, "simulated");

    public IEnumerable<DateOnly> Dates => Sky.Dates.Where(date => Settings.Calendar.SeasonOf(Sky.Station, date) is not null);

    public T Get<T>() => _services.GetRequiredService<T>();

    public SurveyTotal Total() => Get<SurveyTotals>().All().SingleOrDefault();

    public Dictionary<DateOnly, Day> Days() => _database.Read(db => db.DaysInTotals().ToDictionary(day => day.Date));

    public Day Day(DateOnly date) => _database.Read(db => db.Days.Single(day => day.Date == date));

    public DayEvidence EvidenceOf(DateOnly date) => _database.Read(db => DayEvidence.Load(db, new(Sky.Station, date)));

    public int Reviews() => _database.Read(db => db.Reviews.Count(review => !review.IsImported));

    public async Task Configure(Settings settings)
    {
        await _services.DisposeAsync();
        Settings = settings;
        _services = Build();
        Get<SettingsChanger>().Apply(settings.SurveyConfig, null, Consent.All);
    }

    public Task<BatchOutcome> Run(IEnumerable<DateOnly> dates, string source, Occasion occasion) =>
        Get<IDayRunner>()
            .RunAsync(
                Get<JobMaker>()
                    .For([.. dates.Select(date => new StationDay(Sky.Station, date))], new() { Location = source }, occasion),
                () => { },
                CancellationToken.None
            );

    public Task<BatchOutcome> Night() =>
        Run(
            Get<DueDays>().Of(Sky.Station, onlyFailed: false, backsOff: false).Select(day => day.Date),
            Sources[0],
            Occasion.Nightly
        );

    public int? Import(string table, bool screened = false, (DateOnly, DateOnly)? covered = null) =>
        Import([table], new() { AreScreened = screened, Covered = covered });

    public int? Import(List<string> tables, ImportOptions options)
    {
        var batch = new ImportBatch(Settings.Window, Settings.Counting);
        var reader = new ImportReader(batch, Settings.Calendar, DateOnly.MaxValue, options);
        foreach (var (index, table) in tables.Index())
        {
            reader.Read(Lab.Write($"table-{index}.csv", table));
        }

        reader.Finish();
        return Get<Importer>().Store(batch, null, dryRun: false, () => { }).Id;
    }

    public DayView Open(DateOnly date) => Get<ScreeningDesk>().Open(Sky.Station, date);

    public Task<Receipt> Submit(
        DayView day,
        ReviewOutcome outcome,
        IEnumerable<TrackVerdict> tracks,
        string notes = null,
        int? scansSeen = null
    ) =>
        Get<ScreeningDesk>()
            .SubmitAsync(
                Sky.Station,
                day.Date,
                new(day.Version, outcome, tracks?.ToList(), "rain", notes) { ScansSeen = scansSeen },
                Caller,
                CancellationToken.None
            );

    /// <summary>While it is away, every command fails as it does on a database that cannot be reached.</summary>
    public void SetDatabaseAway(bool isAway)
    {
        using var connection = new SqliteConnection($"Data Source={_database.Description};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(
            isAway ? "ALTER TABLE Days RENAME TO Away" : "ALTER TABLE Away RENAME TO Days",
            connection
        );
        command.ExecuteNonQuery();
    }

    public async ValueTask DisposeAsync()
    {
        await _services.DisposeAsync();
        _database.Dispose();
        Lab.Dispose();
    }

    private ServiceProvider Build()
    {
        var surroundings = new Surroundings(TextWriter.Null, TextWriter.Null, Clock, Lab.Variables);
        return new ServiceCollection()
            .AddRoostcount(Settings, new DataFolder(Lab.Data), surroundings, new Terminal(surroundings))
            .AddSingleton(_database)
            .AddSingleton<IDayCounting>(_sky)
            .AddSingleton<DueDays>()
            .AddSingleton<Importer>()
            .BuildServiceProvider();
    }
}
