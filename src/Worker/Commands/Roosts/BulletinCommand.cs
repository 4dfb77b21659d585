using System.CommandLine;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Roosts;

internal sealed class BulletinCommand : Verb
{
    private readonly Option<string> _date = DateOptions.Option("--date", "The morning. [default: the latest that is stored]");
    private readonly Option<string[]> _stations = new("--station") { Description = "Only these stations.", HelpName = "ID,..." };
    private readonly Option<bool> _json = new("--json") { Description = "Write JSON." };

    public BulletinCommand()
        : base("bulletin", "Say which roosts were seen on a morning, and which are new or have gone.", "bulletin --date 2025-08-01") =>
        AddAll(_date, _stations, _json);

    public override async Task<int> RunAsync(Invocation call)
    {
        var date = DateOptions.Date(call, _date);
        await using var services = call.ServicesOnStoredData();
        var bulletin = services.GetRequiredService<RoostDesk>().Bulletin(date, Selection.Parse(call.Get(_stations), null), Configured);
        if (call.Get(_json))
        {
            call.Surroundings.Out.WriteLine(JsonSerializer.Serialize(bulletin, Vocabulary.Json));
        }
        else
        {
            call.Say(bulletin.Lines);
        }

        return ExitCode.Success;

        IEnumerable<string> Configured(DateOnly morning) => call.Settings.Stations.Where(station => call.Settings.Calendar.SeasonOf(station, morning) is not null);
    }
}
