namespace Roostcount.Storage.Studies;

/// <summary>A round of a study. Like its plans and draws, it is never changed or removed.</summary>
internal sealed class StoredRound
{
    public int StudyId { get; set; }

    /// <summary>From 1.</summary>
    public int Number { get; set; }

    public int Draws { get; set; }

    /// <summary>ρ.</summary>
    public double Portion { get; set; }

    /// <summary>γ.</summary>
    public double Carry { get; set; }

    /// <summary>How many draws its plan had after it.</summary>
    public int DrawsLeft { get; set; }

    public DateTime DrawnAt { get; set; }
}

/// <summary>A round's π, m and v for each date of one season, from <see cref="FirstDate"/> on. A season without a chance has none.</summary>
internal sealed class StudyPlan
{
    public int StudySeasonId { get; set; }

    public int Round { get; set; }

    public DateOnly FirstDate { get; set; }

    /// <summary>The cross-section that m and v were counted with.</summary>
    public double AnimalCm2 { get; set; }

    public required double[] Probabilities { get; set; }

    public required double[] Predictions { get; set; }

    public required double[] Variances { get; set; }
}

/// <summary>A day that a study's round picked.</summary>
internal sealed class StudyDraw
{
    public int StudyId { get; set; }

    /// <summary>From 1, in the order of the queue.</summary>
    public int Number { get; set; }

    public int Round { get; set; }

    public int StudySeasonId { get; set; }

    public int DayId { get; set; }
}
