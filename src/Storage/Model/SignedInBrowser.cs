namespace Roostcount.Storage.Model;

/// <summary>One sign-in, with a token of its own. Signing out deletes it.</summary>
internal sealed class SignedInBrowser
{
    /// <summary>The SHA-256 of the token in its cookie, in hexadecimal.</summary>
    public required string TokenHash { get; set; }

    /// <summary>The <see cref="Reviewer.TokenHash"/> of the link that it came from. Unlike an id, that means the same in a backup.</summary>
    public required string LinkHash { get; set; }

    public DateTime EndsAt { get; set; }
}
