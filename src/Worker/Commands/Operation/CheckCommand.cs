using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Hosting;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Operation;

internal sealed class CheckCommand : Verb
{
    private readonly SourceOptions _source;

    public CheckCommand()
        : base(
            "check",
            "Try the config, database, model, device and source, and say what to fix.",
            "check --config roostcount.json"
        ) => _source = new(this);

    public override async Task<int> RunAsync(Invocation call)
    {
        var settings = _source.Apply(call);
        await using var services = call.Services(settings);
        var checks = new InstallationChecks(settings, call.ConfigFile, services).All();
        var failed = 0;
        foreach (var check in checks)
        {
            try
            {
                call.Say($"ok      {check.Name}: {await check.RunAsync(call.Cancel)}");
            }
            catch (Exception error) when (error.IsExpected())
            {
                failed++;
                call.Say($"FAILED  {check.Name}: {error.Message}");
            }
        }

        if (failed > 0)
        {
            throw new CommandException($"{failed} of {checks.Count} checks failed. Each line above says what to fix.");
        }

        return ExitCode.Success;
    }
}
