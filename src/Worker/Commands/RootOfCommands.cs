using System.CommandLine;
using System.CommandLine.Help;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Commands.Mending;
using Roostcount.Worker.Commands.MovingIn;
using Roostcount.Worker.Commands.Operation;
using Roostcount.Worker.Commands.Results;
using Roostcount.Worker.Commands.Roosts;
using Roostcount.Worker.Commands.SingleScans;
using Roostcount.Worker.Commands.Start;
using Roostcount.Worker.Commands.Studies;
using Roostcount.Worker.Commands.Trials;

namespace Roostcount.Worker.Commands;

/// <summary>Commands that serve one job. Each group has a folder of its own.</summary>
internal sealed record CommandGroup(string Title, params Command[] Commands);

/// <summary><c>roostcount</c> itself, with every command. Add a new one to its group here.</summary>
internal sealed class RootOfCommands : Command
{
    public RootOfCommands()
        : base(
            "roostcount",
            "Finds and counts bird roosts in weather radar, and gives unbiased seasonal totals from a few screened days."
        )
    {
        Add(new HelpOption());
        Add(new VersionOption());
        Add(Invocation.DataOption);
        Add(Invocation.ConfigOption);
        foreach (var command in Groups.SelectMany(group => group.Commands))
        {
            Add(command);
        }
    }

    /// <summary>In the order of the help.</summary>
    public IReadOnlyList<CommandGroup> Groups { get; } =
    [
        new("Start here", new DemoCommand(), new RunCommand(), new ServeCommand(), new StatusCommand()),
        new("Study a region over the years", new StationsCommand(), new StudyCommand()),
        new("Get results", new ExportCommand(), new ReportCommand(), new CountVariantsCommand()),
        new("Follow particular roosts", new SiteCommand(), new BulletinCommand()),
        new("Bring in work from other tools", new ImportCommand(), new CountLabelsCommand(), new SearchImportedCommand()),
        new(
            "Mend a total",
            new EvidenceCommand(),
            new AcceptCommand(),
            new SettingsCommand(),
            SetAsideCommand.Away(),
            SetAsideCommand.Back()
        ),
        new(
            "Look after a server",
            new CheckCommand(),
            new ReviewerCommand(),
            new BackupCommand(),
            new RestoreCommand(),
            new MoveCommand()
        ),
        new("Work on single scans", new InspectCommand(), new DetectCommand(), new CountCommand(), new FramesCommand()),
        new("Try the method on known counts", new ReplayCommand(), new FitPriorCommand()),
    ];
}
