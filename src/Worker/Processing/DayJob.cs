using System.Text.Json;
using System.Text.Json.Serialization;
using Roostcount.Radar.Sources;
using Roostcount.Review;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Worker.Processing;

/// <summary>All that a day is to be counted with, so that any worker gives the same count or none.</summary>
/// <param name="Model">The model's id.</param>
/// <param name="Turbines">A digest of the file of turbines, if there is one.</param>
internal sealed record Recipe(
    CountingRules Rules,
    DetectorSettings Detector,
    TrackingSettings Tracking,
    string Model,
    string? Turbines
)
{
    /// <summary>As they are stored with a count.</summary>
    public string SettingsJson() =>
        JsonSerializer.Serialize(
            new
            {
                Rules.Window,
                Detector,
                Tracking,
                Rules.Counting,
            },
            Vocabulary.Json
        );
}

internal enum Occasion
{
    /// <summary>A day's earlier sources are tried as well as the configured one.</summary>
    Nightly,

    /// <summary>Someone named these days, so one that is unknown is read again even if its files look the same.</summary>
    Run,

    /// <summary>The day is counted again in any case. The count with the most scans stands.</summary>
    Redo,

    /// <summary>The day is counted again, and that count stands.</summary>
    Replace,
}

/// <summary>One station-day to bring up to date.</summary>
/// <param name="Season">Null for a stored day that is in none of the configured seasons.</param>
internal sealed record DayJob(StationDay Day, Season? Season, SourceSettings Source, Recipe Recipe, Occasion Occasion)
{
    /// <summary>Its last scan was seen to have arrived, so it need not wait for the archive.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AreScansIn { get; init; }
}
