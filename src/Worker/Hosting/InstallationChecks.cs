using Microsoft.Extensions.DependencyInjection;
using Roostcount.Import.Files;
using Roostcount.Radar;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Review.Access;
using Roostcount.Storage;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Queries;
using Roostcount.Tracking.Detection;
using Roostcount.Worker.Backups;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Hosting;

/// <param name="RunAsync">Returns what it found, or throws an error that says what to fix.</param>
internal sealed record Check(string Name, Func<CancellationToken, Task<string>> RunAsync);

/// <summary>What <c>check</c> tries. Each check opens only what it needs, so that one failure does not hide the others.</summary>
internal sealed class InstallationChecks(Settings settings, string? configFile, IServiceProvider services)
{
    private const int DaysSearched = 3;
    private const int MostSeasonsNamed = 10;
    private const long BytesInMegabyte = 1 << 20;
    private const long LeastFreeMegabytes = 200;

    // The source is tried with this station where the config names none.
    private const string UsualStation = "KTLX";

    public List<Check> All() =>
        [
            Immediate("config", Config),
            Immediate("data folder", Folder),
            Immediate("database", Database),
            Immediate("settings", SettingsInForce),
            Immediate("model", Model),
            new("source", SourceAsync),
            Immediate("page", () => Server.RequireReviewersIfExposed(settings.Review, services.GetRequiredService<Reviewers>)),
        ];

    private static Check Immediate(string name, Func<string> check) => new(name, _ => Task.FromResult(check()));

    private string Config()
    {
        TurbineFile.Read(settings.Tracking.Turbines);
        var zones = settings.Stations.Select(station => StationTable.Get(station).TimeZoneId).Distinct().Count();
        var stations =
            zones == 0
                ? "no station is named, so `serve` downloads nothing"
                : $"{settings.Stations.Count} stations in {zones} time zones";
        return $"{configFile ?? "no file, so the defaults"}; {stations}";
    }

    private string Folder()
    {
        var data = services.GetRequiredService<DataFolder>();
        data.RequireRoom();

        // DriveInfo refuses a Windows network share.
        if (data.Path.StartsWith(@"\\", StringComparison.Ordinal))
        {
            return data.Path;
        }

        var megabytes = new DriveInfo(data.Path).AvailableFreeSpace / BytesInMegabyte;
        if (megabytes < LeastFreeMegabytes)
        {
            throw new CommandException(
                $"The disk of {data.Path} has only {megabytes} MB free. Free some space; {data.Cache} is safe to delete."
            );
        }

        return $"{data.Path}, with {megabytes:N0} MB free";
    }

    private string Database()
    {
        var database = services.GetRequiredService<Database>();
        database.Verify();
        database.RequireReady();
        return $"{database.Description}, with {database.DescribeContent()}";
    }

    private string SettingsInForce()
    {
        if (services.GetRequiredService<SettingsChanger>().Unapplied(settings.SurveyConfig) is [var first, ..])
        {
            throw new CommandException(first);
        }

        var totals = services.GetRequiredService<SurveyTotals>().All();
        var used = totals.SelectMany(total => total.Models).Distinct().Count();
        var mixed = totals.Where(total => total.Models.Count > 1).Take(MostSeasonsNamed).Select(total => $"{total.Station} {total.Season}").ToList();
        var where = mixed.Count == 0 ? "different seasons" : string.Join(", ", mixed);
        var models = used > 1 ? $"; several models were used in {where}, and their circles may differ" : "";
        return $"the totals follow one window and one way of counting{models}";
    }

    private string Model()
    {
        var detector = services.GetRequiredService<RoostDetector>();
        return $"{detector.ModelId}, on the {(detector.Device == Device.Cuda ? "GPU" : "CPU")}";
    }

    private async Task<string> SourceAsync(CancellationToken cancel)
    {
        var today = DateOnly.FromDateTime(services.GetRequiredService<TimeProvider>().UtcNow());
        using var source = settings.Source.Open();
        var station = settings.Stations.DefaultIfEmpty(UsualStation).First();
        foreach (var date in Enumerable.Range(1, DaysSearched).Select(back => today.AddDays(-back)))
        {
            if (await source.ListAsync(station, date, cancel) is [var scan, ..])
            {
                using var download = new ScanDownload(source, scan);
                try
                {
                    FrameRenderer.Render(await download.ReadAsync(FrameRenderer.Request, cancel));
                    return $"{source.Settings.Location}; read {scan.Name}";
                }
                catch (UnreadableScanException error)
                {
                    throw new CommandException($"{scan.Name} was fetched but cannot be used. {error.Message}", error);
                }
            }
        }

        return $"{source.Settings.Location} answers, but has no scan of {station} since {today.AddDays(-DaysSearched).Iso()}";
    }
}
