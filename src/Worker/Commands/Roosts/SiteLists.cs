using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings;
using Roostcount.Findings.Sites;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Surveys.Sites;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Roosts;

internal sealed class SiteListVerb : Verb
{
    private readonly SurveyOptions _surveys;

    public SiteListVerb()
        : base("list", "List the sites, the named ones first.", "site list --station KCLE") => _surveys = new(this);

    public override async Task<int> RunAsync(Invocation call)
    {
        await using var services = call.ServicesOnStoredData();
        var desk = services.GetRequiredService<RoostDesk>();
        var sites = desk.List(_surveys.Of(call));
        if (sites.Count == 0)
        {
            call.Say("There is no site yet. One is found where roosts start on several days, or `roostcount site add` makes one.");
        }
        else
        {
            Columns.Print(call.Out, sites);
        }

        call.Say(desk.Circles().Select(circle => $"Watched: {circle.RadiusKm:0.#} km around “{circle.Name}”, at {new Place(circle.Latitude, circle.Longitude)}."));
        return ExitCode.Success;
    }

    private static CsvTable<SiteListing> Columns =>
        new()
        {
            { "Site", one => one.Site.Id },
            { "Name", one => one.Site.Name },
            { "Latitude", one => $"{one.Site.Latitude:0.0000}" },
            { "Longitude", one => $"{one.Site.Longitude:0.0000}" },
            { "Stations", one => string.Join(",", one.Stations) },
            { "Seasons", one => one.SeasonsUsed },
            { "Days", one => one.DaysSeen },
            { "Confirmed", one => one.DaysConfirmed },
            { "Last seen", one => one.LastSeen?.Iso() },
            { "Largest", one => $"{one.LargestBirds:N0}" },
            { "On the ground", one => one.Site.IsConfirmedOnGround ? "yes" : "no" },
            { "Watched", one => one.Site.IsWatched ? "yes" : "no" },
            { "Species", one => one.Site.Species },
            { "Notes", one => one.Site.Notes },
        };
}

internal sealed class SiteChangesVerb() : Verb("changes", "List the changes to sites, with who made them.", "site changes")
{
    public override async Task<int> RunAsync(Invocation call)
    {
        await using var services = call.ServicesOnStoredData();
        new CsvTable<SiteChangeView>
        {
            { "Id", change => change.Id },
            { "When (UTC)", change => $"{change.At:yyyy-MM-dd HH:mm}" },
            { "By", change => change.By },
            { "State", change => change.UndoneBy is { } who ? $"undone by {who}" : "stands" },
            { "Change", change => change.Summary },
        }.Print(call.Out, services.GetRequiredService<RoostDesk>().Changes());
        return ExitCode.Success;
    }
}
