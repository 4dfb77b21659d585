using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Basics;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Hosting;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Common;

/// <summary>One run of a command: its arguments, its settings and its streams.</summary>
internal sealed class Invocation(ParseResult arguments, Surroundings surroundings, CancellationToken cancel)
{
    public static readonly Option<string> DataOption = new("--data")
    {
        Description = "The folder for the database, cache and logs. [default: $ROOSTCOUNT_DATA, or ./roostcount-data]",
        HelpName = "DIR",
        Recursive = true,
    };

    public static readonly Option<string> ConfigOption = new("--config")
    {
        Description = "The config file. [default: $ROOSTCOUNT_CONFIG, or roostcount.json in the data folder if it is there]",
        HelpName = "FILE",
        Recursive = true,
    };

    private readonly List<string> _moves = [];

    public Surroundings Surroundings => surroundings;

    public CancellationToken Cancel => cancel;

    /// <summary>Standard output is for programs to read, and so is passed on as it is.</summary>
    public bool WritesData { get; init; }

    public TextWriter Out =>
        field ??= WritesData ? surroundings.Out : new SuggestingWriter(surroundings.Out, PlaceFlags(arguments));

    public Terminal Terminal { get; } = new(surroundings, PlaceFlags(arguments));

    public DataFolder Data => new(Given(DataOption, "ROOSTCOUNT_DATA") ?? "roostcount-data");

    public Settings Settings => field ??= SettingsLoader.Load(ConfigFile, surroundings.Variables);

    public string? ConfigFile => Given(ConfigOption, "ROOSTCOUNT_CONFIG") ?? ConfigInDataFolder();

    /// <summary>Whether a database exists already, so that opening it leaves nothing new behind.</summary>
    public bool HasDatabase => File.Exists(Data.DatabaseFile) || Settings.Database.Postgres is not null;

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T Get<T>(Argument<T> argument) => arguments.GetValue(argument)!;

    /// <summary>The names of files, with any wildcards expanded.</summary>
    public string[] Files(Argument<string[]> argument) => Wildcards.Expand(Get(argument));

    /// <summary>Writes results. Text from outside cannot start a line of its own.</summary>
    public void Say(params IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Out.WriteLine(Terminal.OneLine(line));
        }
    }

    /// <summary>
    /// Says which totals moved. A command that first applied the config repeats what that moved, so that it never ends as though
    /// nothing had.
    /// </summary>
    public void SayMoves(IReadOnlyList<string> moves, bool isTrial = false)
    {
        if (_moves.Count + moves.Count == 0)
        {
            Say("No total moves.");
            return;
        }

        Say(isTrial ? "Totals that would move:" : "Totals that moved:");
        Say(_moves.Select(move => $"  {move} (by the settings)"));
        Say(moves.Select(move => $"  {move}"));
        _moves.AddRange(moves);
    }

    /// <summary>For a ruling that is made now, by whoever runs the command.</summary>
    public Signature Sign(string? reason) =>
        new(Environment.UserName, surroundings.Clock.UtcNow(), reason?.Trim());

    public ServiceProvider Services(Settings? settings = null, DataFolder? data = null) =>
        new ServiceCollection().AddRoostcount(settings ?? Settings, data ?? Data, surroundings, Terminal).BuildServiceProvider();

    /// <summary>
    /// For commands that add no days. A mistyped folder is not taken for an empty one, and a read-only or full one is read.
    /// </summary>
    public ServiceProvider ServicesOnStoredData(Settings? settings = null)
    {
        if (!Directory.Exists(Data.Path) && Settings.Database.Postgres is null)
        {
            throw new CommandException(
                $"The data folder {Data.Path} does not exist. Give the right one with --data, or start with `roostcount run`."
            );
        }

        return new ServiceCollection()
            .AddRoostcount(settings ?? Settings, Data, surroundings, Terminal)
            .AddSingleton(_ => Database.OpenStored(Data, Settings.Database))
            .BuildServiceProvider();
    }

    /// <summary>Those that were given of the flags that say where the data is.</summary>
    private static List<(string Name, string Value)> PlaceFlags(ParseResult arguments) =>
        [
            .. from option in (Option<string>[])[DataOption, ConfigOption]
            let value = arguments.GetValue(option)
            where value is not null
            select (option.Name, value),
        ];

    private string? ConfigInDataFolder()
    {
        var path = Path.Combine(Data.Path, SettingsLoader.FileName);
        return File.Exists(path) ? path : null;
    }

    private string? Given(Option<string> option, string variable) =>
        Get(option) ?? (surroundings.Variables.GetValueOrDefault(variable) is { Length: > 0 } value ? value : null);
}
