namespace Roostcount.Review;

public enum Refusal
{
    Invalid = 400,
    NotSignedIn = 401,
    Forbidden = 403,
    NotFound = 404,
    Conflict = 409,
    TooMany = 429,
    Unavailable = 503,
}

/// <summary>A request that was refused and changed nothing. The message is for the person who made it.</summary>
public sealed class ReviewException(Refusal refusal, string message) : Exception(message)
{
    public Refusal Refusal => refusal;
}
