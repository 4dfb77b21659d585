using System.CommandLine;
using Roostcount.Review;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Common;

/// <summary>Options whose values are the words of an enum.</summary>
internal static class Words
{
    public static T Parse<T>(string what, string word)
        where T : struct, Enum =>
        Vocabulary.Parse<T>(word.Trim())
        ?? throw new UsageException($"There is no {what} '{word}'. Give one of {Vocabulary.All<T>()}.");

    public static T? Choice<T>(this Invocation call, Option<string> option)
        where T : struct, Enum => call.Get(option) is { } word ? Parse<T>(option.Name, word) : null;
}
