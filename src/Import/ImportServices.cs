using Microsoft.Extensions.DependencyInjection;
using Roostcount.Import.OldScreening;

namespace Roostcount.Import;

internal static class ImportServices
{
    /// <summary>Imports, and what can be done afterwards with the screening that they brought.</summary>
    public static IServiceCollection AddImport(this IServiceCollection services) =>
        services.AddSingleton<Importer>().AddTransient<LabelCounter>().AddSingleton<SearchRequest>();
}
