namespace Roostcount.Storage.Studies;

/// <summary>
/// A season's part of a study's estimate, kept so that thousands of them are quick to add up. It follows from the days and draws, and is
/// removed whenever its survey's summary is made again.
/// </summary>
internal sealed class StoredPart
{
    public int Id { get; set; }

    public int StudySeasonId { get; set; }

    public int SurveyId { get; set; }

    /// <summary>It holds only while the study's estimate rests on so many rounds.</summary>
    public int UsableRounds { get; set; }

    /// <summary>As JSON.</summary>
    public required string Summary { get; set; }

    /// <summary>A few numbers for each day.</summary>
    public required double[] Days { get; set; }
}
