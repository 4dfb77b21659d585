namespace Roostcount.Storage.Model;

/// <summary>A draw, with q, m and v for each date from <see cref="FirstDate"/> on. It is never changed or removed.</summary>
public sealed class StoredDraw
{
    public int SurveyId { get; set; }

    /// <summary>τ, from 1.</summary>
    public int Number { get; set; }

    public int DayId { get; set; }

    public DateTime DrawnAt { get; set; }

    public required string Method { get; set; }

    public DateOnly FirstDate { get; set; }

    /// <summary>0 for a date that could not be drawn.</summary>
    public required double[] Probabilities { get; set; }

    public required double[] Predictions { get; set; }

    public required double[] Variances { get; set; }
}
