using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Compatibility;

/// <summary>Kept only for programs written against 1.0 and 1.1, which ask the container for a <see cref="SurveyLedger"/>.</summary>
internal static class ReleasedServices
{
    public static IServiceCollection AddSurveyLedger(this IServiceCollection services) =>
        services.AddSingleton(provider => new SurveyLedger(
            provider.GetRequiredService<Database>(),
            provider.GetRequiredService<SurveyScoring>(),
            provider.GetRequiredService<MeasurementSettings>(),
            provider.GetRequiredService<TimeProvider>(),
            provider.GetRequiredService<SurveyConfig>()
        ));
}
