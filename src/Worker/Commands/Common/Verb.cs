using System.CommandLine;

namespace Roostcount.Worker.Commands.Common;

/// <summary>A command with an example for its help.</summary>
internal abstract class Verb(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    /// <summary>Returns the exit code.</summary>
    public abstract Task<int> RunAsync(Invocation call);

    protected void AddAll(params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            Add(option);
        }
    }
}
