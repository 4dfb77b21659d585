using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Queries;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Mending;

internal sealed class AcceptCommand : Verb
{
    // An acceptance needs a reason, but that of a dry run is never stored.
    private const string ReasonOfDryRun = "-";

    private static readonly CsvTable<ListedAcceptance> List = new()
    {
        { "Id", row => row.Acceptance.Id },
        { "Station", row => row.Acceptance.Station },
        { "Dates", row => $"{row.Acceptance.Days[0].Date.Iso()} to {row.Acceptance.Days[^1].Date.Iso()}" },
        { "Days", row => row.Acceptance.Days.Count },
        { "State", row => row.DaysCovered is { } days ? $"covers {days} now" : "withdrawn" },
        { "By", row => $"{row.Acceptance.Signature.By}, {row.Acceptance.Signature.At:yyyy-MM-dd}" },
        { "Reason", row => row.Acceptance.Signature.Reason },
    };

    private readonly SurveyOptions _surveys;
    private readonly DateOptions _dates;
    private readonly Option<bool> _all = new("--all") { Description = "Every station and season." };
    private readonly Option<string> _reason = new("--reason")
    {
        Description = "Why. It is kept, and exported with the total.",
        HelpName = "TEXT",
    };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Say what would be accepted, and store nothing." };
    private readonly Option<bool> _list = new("--list") { Description = "Show what has been accepted." };
    private readonly Option<int?> _undo = new("--undo") { Description = "Withdraw an acceptance.", HelpName = "ID" };

    public AcceptCommand()
        : base(
            "accept",
            "Let a total be final without its unknown days, and with its stale ones as they are. "
                + "It still says how many there are.",
            "accept --station KCLE --season 2025 --reason \"the radar was down for repairs\""
        )
    {
        _surveys = new(this, study: "Only this study's seasons, with those that have no days at all.");
        _dates = new(this, "Only days from this local date on.", "Only days up to this local date.");
        AddAll(_all, _reason, _dryRun, _list, _undo);
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        var selection = _surveys.Of(call);
        var (first, last) = _dates.Of(call);
        RequireFittingFlags(call, selection);
        await using var services = call.ServicesOnStoredData();
        if (call.Get(_list))
        {
            List.Print(call.Out, services.GetRequiredService<RulingLists>().Acceptances(selection));
            return ExitCode.Success;
        }

        var isTrial = call.Get(_dryRun);
        var rulings = services.GetRequiredService<SurveyRulings>();
        var dates = (first ?? DateOnly.MinValue, last ?? DateOnly.MaxValue);
        var outcome = call.Get(_undo) is { } id
            ? rulings.WithdrawAcceptance(id, call.Sign(call.Get(_reason)), commit: !isTrial)
            : rulings.Accept(selection, dates, call.Sign(call.Get(_reason) ?? ReasonOfDryRun), commit: !isTrial);
        call.Say(outcome.Lines.DefaultIfEmpty("There is no unknown or stale day to accept."));
        call.SayMoves(outcome.Moves, isTrial);
        if (isTrial)
        {
            call.Say("This was a dry run: nothing was stored.");
        }

        return ExitCode.Success;
    }

    private void RequireFittingFlags(Invocation call, Selection selection)
    {
        var lists = call.Get(_list);
        var undoes = call.Get(_undo) is not null;
        if (lists && undoes)
        {
            throw new UsageException("Give either --list or --undo.");
        }

        if (lists || undoes)
        {
            return;
        }

        if (selection.IsEverything && !call.Get(_all))
        {
            throw new UsageException("Name whose days to accept with --station, --season or --study, or give --all.");
        }

        if (call.Get(_reason) is null && !call.Get(_dryRun))
        {
            throw new UsageException("Give the reason with --reason TEXT. --dry-run shows what would be accepted.");
        }
    }
}
