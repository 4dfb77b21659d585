using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review.Api;
using Roostcount.Review.Exports;
using Roostcount.Review.Frames;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;

namespace Roostcount.Review;

public static class ReviewServices
{
    /// <summary>The queue, reviews and totals.</summary>
    public static IServiceCollection AddReview(this IServiceCollection services) => services
        .AddSingleton<SurveyLedger>()
        .AddSingleton<FrameCache>()
        .AddSingleton<PreparedDays>()
        .AddSingleton<ScreeningDesk>()
        .AddSingleton<Exporter>();

    /// <summary>What the page and the API need besides.</summary>
    public static IServiceCollection AddReviewSite(this IServiceCollection services) => services
        .ConfigureHttpJsonOptions(json => Vocabulary.Configure(json.SerializerOptions))
        .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
        .AddRouting()
        .AddSingleton<QueuePreparer>()
        .AddHostedService(provider => provider.GetRequiredService<QueuePreparer>());

    public static void MapReviewSite(this WebApplication app)
    {
        app.UseMiddleware<Problems>();
        app.MapApi();
        app.MapPage();
    }
}
