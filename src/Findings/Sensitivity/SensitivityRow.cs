using Roostcount.Measurement.Checks;

namespace Roostcount.Findings.Sensitivity;

/// <summary>Under one variant: a season's total, or else some seasons' sum and their trend.</summary>
/// <param name="Stations">One, several with spaces between, or a study's name.</param>
/// <param name="Season">Null for all the seasons together.</param>
internal sealed record SensitivityRow(Variant Variant, string Stations, string? Season, bool Provisional)
{
    public double? Estimate { get; init; }

    public double? Lower { get; init; }

    public double? Upper { get; init; }

    /// <summary>What the estimate is set against: the same total as counted.</summary>
    public double? Usual { get; init; }

    public double? ChangePercent => Usual > 0 ? 100 * (Estimate / Usual - 1) : null;

    public Figured? PercentPerYear { get; init; }

    public RadarChange? Step { get; init; }

    /// <summary>Only for a single station.</summary>
    public DateOnly? StepDate { get; init; }

    public Figured? StepPercent { get; init; }

    /// <summary>Why a cell is empty, or what to bear in mind.</summary>
    public string? Note { get; init; }
}
