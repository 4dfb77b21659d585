using System.CommandLine;
using System.Globalization;
using Roostcount.Review;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Common;

/// <summary>--from and --to.</summary>
internal sealed class DateOptions
{
    private static readonly DateOnly ArchiveStart = new(1991, 1, 1);

    private readonly Option<string> _from;
    private readonly Option<string> _to;

    public DateOptions(Command command, string from, string to)
    {
        _from = Option("--from", from);
        _to = Option("--to", to);
        command.Add(_from);
        command.Add(_to);
    }

    public static Option<string> Option(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "YYYY-MM-DD",
        };

    public static DateOnly? Date(Invocation call, Option<string> option)
    {
        if (call.Get(option) is not { } text)
        {
            return null;
        }

        if (
            !DateOnly.TryParseExact(
                text,
                ["yyyy-M-d", "yyyyMMdd"],
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var date
            )
        )
        {
            throw new UsageException($"{option.Name} '{text}' is not a date. Write it as 2025-08-01.");
        }

        if (date < ArchiveStart || date.Year > call.Surroundings.Clock.GetUtcNow().Year + 1)
        {
            throw new UsageException(
                $"{option.Name} {date.Iso()} is outside the archive, which runs from 1991 to today. Check the year."
            );
        }

        return date;
    }

    public (DateOnly? First, DateOnly? Last) Of(Invocation call)
    {
        var first = Date(call, _from);
        var last = Date(call, _to);
        if (last < first)
        {
            throw new UsageException($"--from {first.Value.Iso()} is after --to {last.Value.Iso()}. Swap them.");
        }

        return (first, last);
    }
}
