using Roostcount.Measurement;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;

namespace Roostcount.Surveys.Scoring;

/// <summary>What to expect of a day before it is screened here, from its tracks and from any screening in another tool.</summary>
/// <param name="days">The station's days, whose counted roosts tell how many birds a ring holds.</param>
internal sealed class DayGuesser(IEnumerable<LabelledDay> days)
{
    // These four are judgements. They only steer the draws, so a poor value widens an interval but cannot bias a total.

    // The density of a ring until some roost of the station has been counted, and the area of counted rings that it weighs as.
    private const double UsualBirdsPerSquareKm = 3;
    private const double PriorSquareKm = 1000;

    // The chance that a reviewer keeps an imported roost: a second screener does not always agree with the first.
    private const double KeptLabel = 0.97;

    // The standard deviation of what a search adds to an imported screened count, as a share of it.
    private const double SearchedDoubt = 0.05;

    private readonly double _birdsPerSquareKm = Density([
        .. days.SelectMany(day => day.Labelling?.Tracks ?? []).Where(track => track.Label.IsRoost() && track.Birds is not null),
    ]);

    public static bool IsToBeSearched(Day day) => day is { Status: DayStatus.Done, Model: ImportEvidence.SearchedModel };

    public static Guess OfSearched(double importedBirds) => new(importedBirds, Math.Pow(SearchedDoubt * importedBirds, 2));

    /// <summary>What a review says of a track, where the review gives its day's count and someone saw the track.</summary>
    public static bool? VerdictOf(ReviewedTrack? seen) => seen is { IsViewed: true } ? seen.Label.IsRoost() : null;

    /// <param name="chances">The scorer's probability for each track, by the track's index.</param>
    public Guess Of(LabelledDay day, IEnumerable<(int Track, double Chance)> chances)
    {
        if (IsToBeSearched(day.Day))
        {
            return OfSearched(day.Day.DetectorBirds);
        }

        var tracks = day.Day.Tracks;
        var chanceOf = chances.ToDictionary();

        // Labels that give no count yet still say which tracks are roosts.
        if (day.Labelling is { IsImported: true } && day.Day.ScreenedBirds is null)
        {
            foreach (var (index, seen) in tracks.Select(day.Reviewed).Index().Where(track => track.Item?.IsViewed == true))
            {
                chanceOf[index] = seen!.Label.IsRoost() ? KeptLabel : 0;
            }
        }

        var likely = chanceOf.Where(one => one.Value != 0).Select(one => tracks[one.Key]);
        if (likely.All(track => track.Birds is not null || track.Boxes.All(box => box.IsUncovered)))
        {
            var isCountedByLabels = day.Day is { ScreenedBirds: > 0 } && day.Day.LabellingId == day.Day.ReviewId;
            return Guess.Of(
                chanceOf.Select(one => new Part(tracks[one.Key].Birds ?? 0, one.Value)
                {
                    IsReal = isCountedByLabels ? VerdictOf(day.Reviewed(tracks[one.Key])) : null,
                })
            );
        }

        // A track without a count is sized by its area, and such a size is in as much doubt as it is large.
        var parts = chanceOf.Select(one => new Part(BirdsByArea(tracks[one.Key]), one.Value)).ToList();
        return new(
            parts.Sum(part => part.Probability * part.Size),
            parts.Sum(part => part.Variance + part.Probability * part.Size * part.Size)
        );
    }

    private double BirdsByArea(DayTrack track) => track.Birds ?? _birdsPerSquareKm * SquareKm(track.Boxes);

    private static double SquareKm(IReadOnlyList<StoredBox> boxes) =>
        boxes.Average(box => Math.PI * Math.Pow(box.RadiusMetres / 1000, 2));

    private static double Density(List<ReviewedTrack> counted)
    {
        var birds = UsualBirdsPerSquareKm * PriorSquareKm + counted.Sum(track => track.Birds!.Value);
        var area = PriorSquareKm + counted.Sum(track => SquareKm(track.Boxes));
        return birds / area;
    }
}
