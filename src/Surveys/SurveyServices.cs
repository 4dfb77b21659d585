using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Roostcount.Radar.Sun;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Compatibility;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking.Counting;

namespace Roostcount.Surveys;

internal static class SurveyServices
{
    /// <summary>Evidence, days, surveys, the queue and the totals.</summary>
    public static IServiceCollection AddSurveys(this IServiceCollection services)
    {
        // A host that registers no config of its own gets one from its window and its counter.
        services.TryAddSingleton(UnstatedConfig);
        return services
            .AddSingleton<SurveyScoring>()
            .AddSingleton<SurveyDrawer>()
            .AddSingleton<DayKeeper>()
            .AddSingleton<SurveyKeeper>()
            .AddSingleton<UpgradeFromVersion1>()
            .AddSingleton<UpgradeOfRule>()
            .AddSingleton<Upgrades>()
            .AddSingleton<Ledger>()
            .AddSingleton<SurveyTotals>()
            .AddSingleton(provider => new SurveyReports(
                provider.GetRequiredService<Ledger>(),
                provider.GetRequiredService<SurveyTotals>(),
                provider.GetRequiredService<MeasurementSettings>()
            ))
            .AddSingleton<StoredDays>()
            .AddSingleton<BlindQueue>()
            .AddSingleton<ImportList>()
            .AddSingleton<RulingLists>()
            .AddSingleton<StudyQueries>()
            .AddSingleton<StudyPlanning>()
            .AddSingleton<StudyQueue>()
            .AddSingleton<SurveyQueue>()
            .AddSingleton<StudyDesk>()
            .AddSingleton<SiteDesk>()
            .AddSingleton<EvidenceDesk>()
            .AddSingleton<UnseenScans>()
            .AddSingleton<SettingsChanger>()
            .AddSingleton<SurveyRulings>()
            .AddSurveyLedger();
    }

    private static SurveyConfig UnstatedConfig(IServiceProvider provider)
    {
        var window = provider.GetRequiredService<ScanWindow>();
        var counting = provider.GetService<BirdCounter>()?.Settings ?? new();
        return SurveyConfig.Unstated with { Rules = new(window, counting) };
    }
}
