using Microsoft.Extensions.DependencyInjection;
using Roostcount.Import.OldScreening;
using Roostcount.Review;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Totals;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.MovingIn;

internal sealed class SearchImportedCommand : Verb
{
    private readonly SurveyOptions _surveys;

    public SearchImportedCommand()
        : base(
            "search-imported",
            "Draw a sample of the days that were screened in another tool, to estimate the roosts that it missed.",
            "search-imported --station KCLE --season 2019"
        ) => _surveys = new(this);

    public override async Task<int> RunAsync(Invocation call)
    {
        var selection = _surveys.Of(call);
        if (selection.IsEverything)
        {
            throw new UsageException(
                "Name what to search with --station, --season or both. Each season gets a sample of its own."
            );
        }

        await using var services = call.ServicesOnStoredData();
        var totals = services.GetRequiredService<SurveyTotals>();
        var before = totals.MovedBy(selection);
        var (id, days, uncounted) = services.GetRequiredService<SearchRequest>().Store(selection);
        if (id is null)
        {
            call.Say("No day of these seasons is screened by an import that is not already being searched.");
            return ExitCode.Success;
        }

        call.Say(
            $"The imported screening of {Vocabulary.Count(days, "day")} is now checked by a sample. "
                + "Screen the queue in the page of `roostcount serve`, and draw any roost that was missed.",
            "Until then these totals are provisional, or have no estimate. Afterwards `roostcount status` says what the sample adds.",
            $"`roostcount import --undo {id}` brings the imported totals back."
        );
        call.SayMoves(TotalsMoved.Between(before, totals.MovedBy(selection)));
        if (uncounted > 0)
        {
            call.Say(
                $"Days whose labelled roosts have no birds yet: {uncounted:N0}. What the search adds cannot be told until they have. "
                    + "Run `roostcount count-labels` before you screen."
            );
        }

        return ExitCode.Success;
    }
}
