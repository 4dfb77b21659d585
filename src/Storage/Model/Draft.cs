namespace Roostcount.Storage.Model;

/// <summary>Unfinished work on a day. Each browser has its own, so that none overwrites another's.</summary>
public sealed class Draft
{
    public int DayId { get; set; }

    public required string Reviewer { get; set; }

    public required string Client { get; set; }

    public DateTime SeenAt { get; set; }

    /// <summary>The review so far, as the API's JSON. Null while the day is only being looked at.</summary>
    public string? Content { get; set; }
}
