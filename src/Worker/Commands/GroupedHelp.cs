namespace Roostcount.Worker.Commands;

/// <summary>Writes <c>roostcount --help</c>. The parser's own help would put all the commands in one list.</summary>
internal static class GroupedHelp
{
    private const int Columns = 80;
    private const int NameColumns = 20;

    public static void Write(RootOfCommands root, TextWriter output)
    {
        foreach (var line in Wrapped(root.Description, Columns))
        {
            output.WriteLine(line);
        }

        output.WriteLine();
        output.WriteLine("Usage:");
        output.WriteLine("  roostcount COMMAND [options]");
        foreach (var group in root.Groups)
        {
            WriteSection(output, group.Title, group.Commands.Select(command => (command.Name, command.Description)));
        }

        WriteSection(output, "Options", root.Options.Select(option => ($"{option.Name} {option.HelpName}", option.Description)));
        output.WriteLine();
        output.WriteLine("`roostcount COMMAND --help` gives a command's own options, and an example.");
    }

    private static void WriteSection(TextWriter output, string title, IEnumerable<(string Name, string? Description)> entries)
    {
        output.WriteLine();
        output.WriteLine($"{title}:");
        foreach (var (name, description) in entries)
        {
            foreach (var (index, line) in Wrapped(description, Columns - NameColumns).Index())
            {
                var margin = index == 0 ? $"  {name}" : "";
                output.WriteLine(margin.PadRight(NameColumns) + line);
            }
        }
    }

    private static List<string> Wrapped(string? text, int columns)
    {
        List<string> lines = [];
        foreach (var word in (text ?? "").Split(' '))
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + word.Length <= columns)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }
}
