namespace Roostcount.Storage.Model;

/// <summary>Someone who may sign in. A revoked reviewer is kept, so that revoking the last one does not open the page to all.</summary>
public sealed class Reviewer
{
    public int Id { get; set; }

    public required string Name { get; set; }

    /// <summary>The SHA-256 of the token in the sign-in link, in hexadecimal.</summary>
    public required string TokenHash { get; set; }

    public DateTime AddedAt { get; set; }

    public DateTime? RevokedAt { get; set; }
}
