using Microsoft.Extensions.DependencyInjection;
using Roostcount.Surveys.Changes;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Roosts;

/// <summary>A command that makes one change to the sites, and says how to undo it.</summary>
/// <param name="mayBeFirst">It may come before anything is counted, and so may make the data folder.</param>
internal abstract class SiteChangeVerb(string name, string description, string example, bool mayBeFirst = false) : Verb(name, description, example)
{
    public override async Task<int> RunAsync(Invocation call)
    {
        var change = ChangeOf(call);
        await using var services = mayBeFirst ? call.Services() : call.ServicesOnStoredData();
        var receipt = change(services.GetRequiredService<SiteDesk>());
        call.Say(receipt.Lines);
        call.Say(receipt.Change is { } number ? [$"`roostcount site undo {number}` takes this back."] : []);
        return ExitCode.Success;
    }

    /// <summary>Reads the arguments, before the database is opened.</summary>
    protected abstract Func<SiteDesk, SiteReceipt> ChangeOf(Invocation call);
}
