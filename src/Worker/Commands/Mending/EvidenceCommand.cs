using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Mending;

internal sealed class EvidenceCommand : Verb
{
    private readonly Option<string> _station = new("--station") { Description = "The day's station.", HelpName = "ID" };
    private readonly Option<string> _date = DateOptions.Option("--date", "Its local date.");
    private readonly Option<string> _withdraw = new("--withdraw")
    {
        Description = "Take a count or a review out of account, by the name that the list gives it. It stays stored.",
        HelpName = "NAME",
    };
    private readonly Option<string> _reinstate = new("--reinstate")
    {
        Description = "Store a count or a review again as the day's latest, after it was withdrawn or overtaken.",
        HelpName = "NAME",
    };
    private readonly Option<string> _reason = new("--reason") { Description = "Why it is withdrawn.", HelpName = "TEXT" };
    private readonly Option<bool> _dryRun = new("--dry-run")
    {
        Description = "Say what would move, and store nothing.",
    };

    public EvidenceCommand()
        : base(
            "evidence",
            "Show every count, import and review of a day and what they come to, or withdraw one.",
            "evidence --station KCLE --date 2025-08-01"
        ) => AddAll(_station, _date, _withdraw, _reinstate, _reason, _dryRun);

    public override async Task<int> RunAsync(Invocation call)
    {
        if (call.Get(_withdraw) is not null && call.Get(_reinstate) is not null)
        {
            throw new UsageException("Give either --withdraw or --reinstate.");
        }

        if ((call.Get(_withdraw) ?? call.Get(_reinstate)) is { } name)
        {
            return await ChangeAsync(call, name);
        }

        var date = DateOptions.Date(call, _date);
        if (call.Get(_station) is not { } station || date is null)
        {
            throw new UsageException("Name the day with --station and --date.");
        }

        var day = new StationDay(StationTable.Get(station).Id, date.Value);
        await using var services = call.ServicesOnStoredData();
        var (items, decision) = services.GetRequiredService<StoredDays>().EvidenceOf(day);
        call.Say($"{day} is {EvidenceList.Describe(decision)}");
        if (items.Count > 0)
        {
            new CsvTable<EvidenceItem>
            {
                { "Name", item => item.Name },
                { "Stored (UTC)", item => $"{item.At:yyyy-MM-dd HH:mm}" },
                { "What", item => item.Description },
            }.Print(call.Out, items);
        }

        return ExitCode.Success;
    }

    private static (Withdrawable Kind, int Id) Parse(string name)
    {
        if (
            name.Split('-') is [var word, var number]
            && Vocabulary.Parse<Withdrawable>(word) is { } kind and (Withdrawable.Count or Withdrawable.Review)
            && int.TryParse(number, out var id)
        )
        {
            return (kind, id);
        }

        throw new UsageException(
            $"'{name}' must be a name such as count-12 or review-5. For an import, use `roostcount import --undo ID`."
        );
    }

    private async Task<int> ChangeAsync(Invocation call, string name)
    {
        var (kind, id) = Parse(name);
        var isTrial = call.Get(_dryRun);
        await using var services = call.ServicesOnStoredData();
        var desk = services.GetRequiredService<EvidenceDesk>();
        var day = desk.DayOf(kind, id)
            ?? throw new CommandException($"There is no {name}. `roostcount evidence --station ID --date DATE` lists a day's.");
        var station = call.Get(_station) is { } typed ? StationTable.Get(typed).Id : day.Station;
        if (new StationDay(station, DateOptions.Date(call, _date) ?? day.Date) != day)
        {
            throw new CommandException($"{name} is of {day}, not of the day that you named. Nothing was changed.");
        }

        var withdraws = call.Get(_withdraw) is not null;
        var signature = call.Sign(call.Get(_reason));
        var moves = withdraws
            ? desk.Withdraw(kind, id, signature, commit: !isTrial)
            : desk.Reinstate(kind, id, day, signature, commit: !isTrial);
        var done = withdraws ? $"is withdrawn. `roostcount evidence --reinstate {name}` brings it back" : "is stored again";
        call.Say($"{name}, of {day}, {(isTrial ? "stays as it is, since this is a dry run" : done)}.");
        call.SayMoves(moves, isTrial);
        return ExitCode.Success;
    }
}
