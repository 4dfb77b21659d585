using Roostcount.Review;

namespace Roostcount.Surveys.Basics;

/// <summary>Checks of what a person has sent. Each failure is a refusal that says what to change.</summary>
internal static class Require
{
    public const int LongestText = 2000;

    public static void That(bool holds, string message)
    {
        if (!holds)
        {
            throw new ReviewException(Refusal.Invalid, message);
        }
    }

    public static void PlainText(string? text) =>
        That(
            text is null || (text.Length <= LongestText && !text.Contains('\0')),
            $"A note or reason is plain text of at most {LongestText} characters."
        );
}
