using Microsoft.Extensions.DependencyInjection;
using Roostcount.Import.OldScreening;
using Roostcount.Import.Sites;
using Roostcount.Review;
using Roostcount.Surveys.Sites;

namespace Roostcount.Import;

internal static class ImportServices
{
    /// <summary>Imports, and what can be done afterwards with the screening that they brought.</summary>
    public static IServiceCollection AddImport(this IServiceCollection services) =>
        services.AddSingleton<Importer>().AddTransient<LabelCounter>().AddSingleton<SearchRequest>().AddSingleton<SiteFileReader>(ReadSites);

    private static SiteEntries ReadSites(string name, byte[] content)
    {
        try
        {
            return SiteFile.Read(name, content);
        }
        catch (InputException error)
        {
            throw new ReviewException(Refusal.Invalid, error.Message);
        }
    }
}
