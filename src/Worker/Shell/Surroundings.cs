using System.Text;

namespace Roostcount.Worker.Shell;

/// <summary>What the program takes from its process. Results go to <paramref name="Out"/>, and all else to <paramref name="Error"/>.</summary>
/// <param name="IsInteractive">A person is watching standard error, so progress bars may redraw it.</param>
internal sealed record Surroundings(
    TextWriter Out,
    TextWriter Error,
    TimeProvider Clock,
    IReadOnlyDictionary<string, string?> Variables,
    bool IsInteractive = false
)
{
    public static Surroundings OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var variables = Environment
            .GetEnvironmentVariables()
            .Keys.Cast<string>()
            .ToDictionary(name => name, Environment.GetEnvironmentVariable);
        return new(Console.Out, Console.Error, TimeProvider.System, variables, !Console.IsErrorRedirected);
    }
}
