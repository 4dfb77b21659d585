namespace Roostcount.Storage.Model;

/// <summary>A station-day's bulletin for the webhook. The row stays once it is sent, so that no worker sends it again.</summary>
internal sealed record QueuedBulletin
{
    public required string Station { get; init; }

    public required DateOnly Date { get; init; }

    /// <summary>A day whose scans come late gets a second bulletin, after the one that said it had none.</summary>
    public required bool HasData { get; init; }

    public DateTime? SentAt { get; set; }
}
