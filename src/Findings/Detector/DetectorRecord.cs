using Roostcount.Measurement.Checks;
using Roostcount.Review;
using Roostcount.Review.Surveys;

namespace Roostcount.Findings.Detector;

/// <summary>How one detector does in one era, at a station or at all of them.</summary>
/// <param name="Era">Null for a station that has no day to judge by.</param>
internal sealed record DetectorRecord(IReadOnlyList<string> Stations, DetectorEra? Era, IReadOnlyList<string> Seasons, IReadOnlyList<DetectorFigure> Figures, double Confidence)
{
    // Below these the detector does clearly worse than its model card says. Both are judgements.
    private const double LeastBirdsWithTrack = 0.9;
    private const double LeastPrecision = 0.7;

    public string Name => $"{(Stations is [var only] ? only : $"All {Stations.Count} stations")}{(Era is null ? "" : $" ({Era.Era}, {(Era.Detector == DetectorEra.Imported ? "imported" : $"model {Era.Detector}")})")}";

    /// <summary>Whether fine-tuning looks worth it: yes, no or unclear. Null for another tool's detector.</summary>
    public string? FineTuning =>
        Era is null or { Detector: DetectorEra.Imported } ? null
        : Shortfalls.Count > 0 ? "yes"
        : this[DetectorFigure.BirdsWithTrack]?.Estimate >= LeastBirdsWithTrack && this[DetectorFigure.Precision]?.Estimate >= LeastPrecision ? "no"
        : "unclear";

    public string? Advice =>
        FineTuning switch
        {
            null => Era is null ? null : "These tracks came from another tool, so they say nothing of roostcount's detector.",
            "yes" => $"Fine-tuning looks worth it: {string.Join(", and ", Shortfalls)}.",
            "no" => "Fine-tuning does not look worth it.",
            _ => "The screened days do not yet tell whether fine-tuning is worth it.",
        };

    /// <summary>Those that the whole interval shows.</summary>
    private List<string> Shortfalls =>
        [
            .. this[DetectorFigure.BirdsWithTrack]?.Interval.Upper < LeastBirdsWithTrack ? [$"under {LeastBirdsWithTrack:0%} of the birds have a track"] : Array.Empty<string>(),
            .. this[DetectorFigure.Precision]?.Interval.Upper < LeastPrecision ? [$"under {LeastPrecision:0%} of the guessed roosts are real"] : Array.Empty<string>(),
        ];

    public Figured? this[string measure] => Figures.First(figure => figure.Measure == measure).Figure;

    /// <summary>Each station's eras, and then each era of several stations as a whole.</summary>
    public static List<DetectorRecord> Of(List<(SurveyTotal Season, List<(DetectorEra Era, DetectorDay Day)> Days)> seasons, double confidence)
    {
        var days = seasons.SelectMany(season => season.Days, (season, day) => (season.Season, day.Era, day.Day)).ToList();
        var ofStations =
            from station in seasons.Select(season => season.Season.Station).Distinct()
            from record in ByEra(days.Where(day => day.Season.Station == station)).DefaultIfEmpty(new([station], null, [], DetectorFigure.Of([], confidence), confidence))
            select record;
        return [.. ofStations, .. ByEra(days).Where(record => record.Stations.Count > 1)];

        IEnumerable<DetectorRecord> ByEra(IEnumerable<(SurveyTotal Season, DetectorEra Era, DetectorDay Day)> some) =>
            some.GroupBy(day => day.Era).Select(era => new DetectorRecord(
                [.. era.Select(day => day.Season.Station).Distinct()],
                era.Key,
                [.. era.Select(day => day.Season.Season).Distinct().Order(StringComparer.Ordinal)],
                DetectorFigure.Of([.. era.Select(day => day.Day)], confidence),
                confidence
            ));
    }

    /// <summary>Why a figure is empty; null if it is not.</summary>
    public string? NoteOn(DetectorFigure figure) =>
        figure switch
        {
            { Figure: not null } => null,
            _ when Era is null => "No day with a detector's tracks has been screened here, in a season that has an interval.",
            { Days: < DetectorFigure.LeastDays, Measure: DetectorFigure.BirdsWithTrack } =>
                $"It takes {DetectorFigure.LeastDays} days that were screened with all their scans, and {Vocabulary.Count(figure.Days, "day")} had them.",
            { Days: < DetectorFigure.LeastDays } => $"It takes {DetectorFigure.LeastDays} days that were screened here, and there are {figure.Days}.",
            _ => "The screened days have no such track.",
        };
}
