using Roostcount.Import;
using Roostcount.Import.Files;
using Roostcount.Review;
using Roostcount.Worker.Commands.Common;

namespace Roostcount.Worker.Commands.MovingIn;

/// <summary>What <c>import</c> says of the files that it has read.</summary>
internal static class ImportText
{
    public static void Say(Invocation call, ImportBatch batch, ImportOutcome outcome, bool isDry)
    {
        call.Say(batch.Files.Select(file => $"{file.Path}: {file.Description}"));
        call.Say(DescribeDays(batch, outcome));
        call.Say(batch.Remarks);
        call.Say(batch.LeftOut.GroupBy(row => row.Why).Select(DescribeLeftOut));
        call.Say(ImportEffects.Describe(outcome.Effects));
        call.SayMoves(outcome.Moves, isDry);
        if (isDry)
        {
            call.Say("This was a dry run: nothing was stored.");
        }
        else
        {
            call.Terminal.WriteLine(outcome.Id is { } id ? StoredAs(id) : "Nothing in these files is new, so nothing was stored.");
        }
    }

    public static string StoredAs(int id) => $"Stored as import {id}. `roostcount import --undo {id}` withdraws it.";

    private static string DescribeDays(ImportBatch batch, ImportOutcome outcome)
    {
        var added = outcome.Effects[ImportEffect.Added].Count();
        var updated = outcome.Effects[ImportEffect.Updated].Count();
        var unchanged = outcome.Effects[ImportEffect.Unchanged].Count();
        var tracks = batch.Days.Values.Sum(statements => statements.Max(one => one.Facts.Tracks?.Count) ?? 0);
        return $"Days: {added} added, {updated} updated, {unchanged} unchanged. The files hold {tracks:N0} tracks.";
    }

    private static string DescribeLeftOut(IGrouping<string, LeftOutRow> rows)
    {
        var first = rows.First();
        return $"Left out {Vocabulary.Count(rows.Count(), "row")}, such as row {first.Line} of {first.Path}: {rows.Key}. "
            + "--left-out FILE lists them.";
    }
}
