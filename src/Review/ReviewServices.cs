using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings;
using Roostcount.Radar.Sun;
using Roostcount.Review.Access;
using Roostcount.Review.Api;
using Roostcount.Review.Blind;
using Roostcount.Review.Exports;
using Roostcount.Review.Frames;
using Roostcount.Review.Screening;
using Roostcount.Surveys;
using Roostcount.Surveys.Keeping;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Review;

public static class ReviewServices
{
    private const int LargestRequestBytes = 1 << 20;

    /// <summary>Screening, with the surveys and findings that it stands on.</summary>
    public static IServiceCollection AddReview(this IServiceCollection services) =>
        services
            .AddSurveys()
            .AddFindings()
            .AddSingleton<DayScans>()
            .AddSingleton<FrameCache>()
            .AddSingleton<PreparedDays>()
            .AddSingleton<SiteLoops>()
            .AddSingleton(provider => new TrainingFrames(
                provider.GetRequiredService<Ledger>(),
                provider.GetRequiredService<DayScans>(),
                provider.GetRequiredService<ScanWindow>()
            ))
            .AddSingleton(provider => new DayViewer(provider.GetRequiredService<Ledger>(), provider.GetRequiredService<ScanWindow>())
            {
                Tracking = provider.GetService<TrackingSettings>() ?? new(),
                Answers = provider.GetService<SimulatedAnswers>(),
            })
            .AddSingleton<ReviewRecorder>()
            .AddSingleton(provider => new ScreeningDesk(
                provider.GetRequiredService<DayViewer>(),
                provider.GetRequiredService<ReviewRecorder>(),
                provider.GetRequiredService<PreparedDays>(),
                provider.GetRequiredService<TimeProvider>()
            ))
            .AddSingleton<ReviewWithdrawals>()
            .AddSingleton<ScanLookout>()
            .AddSingleton<BlindDesk>()
            .AddSingleton<SettlingDesk>()
            .AddSingleton<LateVariants>()
            .AddSingleton(provider => new Drafts(provider.GetRequiredService<Ledger>(), provider.GetRequiredService<TimeProvider>()))
            .AddSingleton<Reviewers>();

    /// <summary>What the page and the API need besides.</summary>
    public static IServiceCollection AddReviewSite(this IServiceCollection services) =>
        services
            .ConfigureHttpJsonOptions(json => Vocabulary.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .Configure<KestrelServerOptions>(server =>
            {
                server.Limits.MaxRequestBodySize = LargestRequestBytes;
                server.AddServerHeader = false;
            })
            .AddRouting()
            .AddOpenApi(ApiDescription.Configure)
            .AddSingleton<Gate>()
            .AddSingleton<QueuePreparer>()
            .AddHostedService<ScanWatch>()
            .AddHostedService(provider => provider.GetRequiredService<QueuePreparer>());

    public static void MapReviewSite(this WebApplication app)
    {
        app.UseMiddleware<Problems>();
        app.UseMiddleware<Gate>();
        app.MapSignIn();
        app.MapApi();
        app.MapPage();
    }
}
