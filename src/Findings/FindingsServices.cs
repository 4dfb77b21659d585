using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings.Package;
using Roostcount.Findings.Reports;
using Roostcount.Radar.Sun;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;

namespace Roostcount.Findings;

internal static class FindingsServices
{
    /// <summary>Sites, timing and trends, the exports and the report.</summary>
    public static IServiceCollection AddFindings(this IServiceCollection services) =>
        services
            .AddSingleton<RoostDesk>()
            .AddSingleton<FindingsDesk>()
            .AddSingleton<ChecksDesk>()
            .AddSingleton<Report>()
            .AddSingleton<DataPackage>()
            .AddSingleton<SiteSheet>()
            .AddSingleton(provider => new Exporter(
                provider.GetRequiredService<Ledger>(),
                provider.GetRequiredService<SurveyTotals>(),
                provider.GetRequiredService<SurveyReports>(),
                provider.GetRequiredService<FindingsDesk>(),
                provider.GetRequiredService<RoostDesk>(),
                provider.GetRequiredService<ChecksDesk>(),
                provider.GetRequiredService<ScanWindow>()
            ));
}
