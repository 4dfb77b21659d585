using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Review.Access;
using Roostcount.Review.Exports;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;

namespace Compat;

/// <summary>Uses Review and Storage on the released database. The figures are from tests/Released/1.1.0-totals.csv.</summary>
internal sealed class ReviewCalls : IAsyncDisposable
{
    private const string Station = "KDOX";
    private const string Season = "2020-simulated";
    private const int Seasons = 13;
    private const int DaysOfSeason = 28;
    private const int Budget = 15;
    private const double Birds = 387_632.61;

    private readonly ServiceProvider _services;
    private readonly Selection _oneSeason = Selection.Parse([Station], [Season]);

    public ReviewCalls(string databaseFile)
    {
        var folder = Path.GetDirectoryName(databaseFile)!;
        _services = new ServiceCollection()
            .AddLogging()
            .AddSingleton(_ => Database.OpenFile(databaseFile))
            .AddSingleton(new DataFolder(folder))
            .AddSingleton(TimeProvider.System)
            .AddSingleton(new SourceSettings { Location = folder })
            .AddSingleton(new ScanWindow())
            .AddSingleton(new CountingSettings())
            .AddSingleton(new MeasurementSettings { Budget = Budget, Method = SamplingMethod.Planned })
            .AddSingleton(new ReviewSettings())
            .AddTracking()
            .AddReview()
            .BuildServiceProvider();
    }

    public void ReadTotals()
    {
        // Built without the container, so that the constructors are called too.
        var database = Get<Database>();
        var settings = Get<MeasurementSettings>();
        var ledger = new SurveyLedger(database, new SurveyScoring(new ScanWindow()), settings, TimeProvider.System);
        var reports = new SurveyReports(database, ledger, settings);
        Expect.Equal(Seasons, ledger.Totals().Count, "the number of seasons");
        Expect.Equal(Season, database.Read(_oneSeason.From).Single().Season, "the selected season");

        var total = ledger.Totals(_oneSeason).Single();
        Expect.Equal(Birds, Math.Round(total.Estimate!.Value, digits: 2), "the total");
        Expect.That(!total.Provisional, "the total is final");
        Expect.Equal(total.Estimate, reports.Sums(_oneSeason)[0].Estimate, "the sum of one season");
        Expect.Equal(DaysOfSeason, reports.Detail(Station, Season).Days.Count, "the number of days");

        var json = JsonSerializer.Serialize(total, Vocabulary.Json);
        Expect.That(json.Contains($"\"season\":\"{Season}\"", StringComparison.Ordinal), "the JSON names the season");
        Expect.Equal(Refusal.NotFound, RefusalOf(() => reports.Detail(Station, "no such season")), "the refusal");
    }

    public void Export()
    {
        var exporter = new Exporter(Get<Database>(), Get<SurveyLedger>(), Get<SurveyReports>(), Get<ScanWindow>());
        foreach (var kind in Enum.GetValues<ExportKind>())
        {
            using var table = new StringWriter();
            exporter.Write(kind, _oneSeason, table);
            Expect.That(table.ToString().Contains(',', StringComparison.Ordinal), $"the export of {kind.Word()} is a table");
        }

        using var totals = new StringWriter();
        Get<Exporter>().Write(ExportKind.Totals, _oneSeason, totals);
        var row = $"{Station},{Season},{Birds},";
        Expect.That(totals.ToString().Contains(row, StringComparison.Ordinal), "the total is exported");
    }

    public async Task ScreenADayAsync()
    {
        var reviewer = new Caller("simulated caller", "compat", IsSignedIn: true);
        Get<Reviewers>().Add(reviewer.Name);
        Get<SurveyLedger>().TopUp();
        var draw = Get<SurveyLedger>().Queue()[0];
        var day = Get<ScreeningDesk>().Open(draw.Station, draw.Date);

        // Putting a day off is the one review that needs no scans.
        var submission = new Submission(day.Version, ReviewOutcome.Later);
        Get<Drafts>().Save(day.Station, day.Date, submission, reviewer);
        var receipt = await Get<ScreeningDesk>().SubmitAsync(day.Station, day.Date, submission, reviewer, CancellationToken.None);
        Expect.That(receipt.Total.Waiting.Single(waiting => waiting.Date == day.Date).Postponed, "the day is put off");
    }

    public ValueTask DisposeAsync() => _services.DisposeAsync();

    private static Refusal? RefusalOf(Action call)
    {
        try
        {
            call();
            return null;
        }
        catch (ReviewException error)
        {
            return error.Refusal;
        }
    }

    private T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();
}
