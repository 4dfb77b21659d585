using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Tracking;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Processing;
using Serilog;
using Serilog.Events;

namespace Roostcount.Worker.Hosting;

internal static class WorkerServices
{
    /// <summary>Everything but the page and the schedule. Nothing is opened until it is first asked for.</summary>
    public static IServiceCollection AddRoostcount(
        this IServiceCollection services, Settings settings, DataFolder data, Surroundings surroundings, Terminal terminal)
    {
        foreach (var section in settings.Sections.Append(settings))
        {
            services.AddSingleton(section.GetType(), section);
        }

        return services
            .AddLogging()
            .AddSerilog(Logger(terminal), dispose: true)
            .AddSingleton(surroundings.Clock)
            .AddSingleton(data)
            .AddSingleton(_ => Database.Open(data))
            .AddSingleton(_ => TurbineFile.Read(settings.Tracking.Turbines))
            .AddTracking()
            .AddReview()
            .AddSingleton<SeasonCalendar>()
            .AddSingleton<DayStore>()
            .AddSingleton<DayProcessor>();
    }

    // Our own code reports what these libraries throw, in one line each.
    private static Serilog.Core.Logger Logger(Terminal terminal) => new LoggerConfiguration()
        .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
        .MinimumLevel.Override("Microsoft.EntityFrameworkCore", LogEventLevel.Fatal)
        .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
        .MinimumLevel.Override("Quartz", LogEventLevel.Warning)
        .WriteTo.Sink(terminal)
        .CreateLogger();
}
