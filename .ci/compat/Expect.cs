using System.Diagnostics.CodeAnalysis;

namespace Compat;

internal static class Expect
{
    public static void That([DoesNotReturnIf(false)] bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"It should hold that {what}.");
        }
    }

    public static void Equal<T>(T expected, T found, string what) =>
        That(EqualityComparer<T>.Default.Equals(expected, found), $"{what} is {expected}, but it is {found}");
}
