using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Roostcount.Import;
using Roostcount.Import.Files;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Monitoring;
using Roostcount.Worker.Processing;
using Roostcount.Worker.Shell;
using Serilog;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Serilog.Formatting.Compact;

namespace Roostcount.Worker.Hosting;

internal static class WorkerServices
{
    private const int LargestLogBytes = 50 << 20;

    /// <summary>Everything but the page and the schedule. Nothing is opened until it is first asked for.</summary>
    /// <param name="keepsLog">The log also goes to files in the data folder.</param>
    public static IServiceCollection AddRoostcount(
        this IServiceCollection services,
        Settings settings,
        DataFolder data,
        Surroundings surroundings,
        Terminal terminal,
        bool keepsLog = false
    )
    {
        foreach (var section in settings.Sections.Append(settings))
        {
            services.AddSingleton(section.GetType(), section);
        }

        return services
            .AddLogging()
            .AddSingleton<ILoggerFactory>(_ => new SerilogLoggerFactory(
                Logger(terminal, keepsLog ? data : null, settings.Monitoring),
                dispose: true
            ))
            .AddSingleton(surroundings.Clock)
            .AddSingleton(data)
            .AddSingleton(_ => Database.Open(data, settings.Database))
            .AddSingleton(provider =>
                settings.StatesRules ? settings.Window : StoredWindow(provider.GetRequiredService<Database>())
            )
            .AddSingleton(_ => TurbineFile.Read(settings.Tracking.Turbines))
            .AddTracking()
            .AddReview()
            .AddImport()
            .AddSingleton<IDayCounting, DayCounting>()
            .AddSingleton<JobMaker>()
            .AddSingleton<Downloads>()
            .AddSingleton<DownloadForecaster>()
            .AddSingleton<DayProcessor>()
            .AddSingleton<CountingTurn>()
            .AddSingleton<IDayRunner, LocalDayRunner>()
            .AddSingleton<Metrics>()
            .AddSingleton<Webhook>();
    }

    // The ledger itself is built on the window, so this one read goes to the database directly.
    private static ScanWindow StoredWindow(Database database) => database.Read(db => RulesInForce.Load(db).Today.Window);

    private static Serilog.Core.Logger Logger(Terminal terminal, DataFolder? data, MonitoringSettings monitoring)
    {
        // Our own code reports what the silenced libraries throw, in one line each.
        var logger = new LoggerConfiguration()
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .MinimumLevel.Override("Microsoft.EntityFrameworkCore", LogEventLevel.Fatal)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            .MinimumLevel.Override("Quartz", LogEventLevel.Warning)
            .WriteTo.Sink(terminal);
        if (data is not null)
        {
            logger.WriteTo.File(
                new RenderedCompactJsonFormatter(),
                Path.Combine(data.Logs, "roostcount-.jsonl"),
                fileSizeLimitBytes: LargestLogBytes,
                shared: true,
                rollingInterval: RollingInterval.Day,
                rollOnFileSizeLimit: true,
                retainedFileCountLimit: monitoring.LogFilesKept
            );
        }

        return logger.CreateLogger();
    }
}
