using Roostcount.Measurement;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;

namespace Roostcount.Surveys.Scoring;

/// <summary>What to expect of a day before it is screened here, from its tracks and from any screening in another tool.</summary>
/// <param name="days">A station's, from which to tell how many birds a ring holds.</param>
internal sealed class DayGuesser(IEnumerable<LabelledDay> days)
{
    // Until some roost of the station has been counted. It only steers the draws.
    private const double UsualBirdsPerSquareKm = 3;

    // A second screener does not always agree with the first.
    private const double KeptLabel = 0.97;
    private const double SearchedDoubt = 0.05;

    private readonly double _birdsPerSquareKm = Density([
        .. days.SelectMany(day => day.Labelling?.Tracks ?? []).Where(track => track.Label.IsRoost() && track.Birds is not null),
    ]);

    public static bool IsToBeSearched(Day day) => day is { Status: DayStatus.Done, Model: ImportEvidence.SearchedModel };

    /// <param name="chances">The scorer's, by the track's index.</param>
    public Guess Of(LabelledDay day, IEnumerable<(int Track, double Chance)> chances)
    {
        if (IsToBeSearched(day.Day))
        {
            return new(day.Day.DetectorBirds, Math.Pow(SearchedDoubt * day.Day.DetectorBirds, 2));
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

        var parts = chanceOf
            .Select(one => new Part(tracks[one.Key].Birds ?? _birdsPerSquareKm * SquareKm(tracks[one.Key].Boxes), one.Value))
            .ToList();
        if (
            chanceOf.All(one =>
                one.Value == 0 || tracks[one.Key].Birds is not null || tracks[one.Key].Boxes.All(box => box.IsUncovered)
            )
        )
        {
            return Guess.Of(chanceOf.Select(one => new Part(tracks[one.Key].Birds ?? 0, one.Value)));
        }

        // A size that comes from the area alone is in as much doubt as it is large.
        return new(
            parts.Sum(part => part.Probability * part.Size),
            parts.Sum(part => part.Variance + part.Probability * part.Size * part.Size)
        );
    }

    private static double SquareKm(IReadOnlyList<StoredBox> boxes) =>
        boxes.Average(box => Math.PI * Math.Pow(box.RadiusMetres / 1000, 2));

    private static double Density(List<ReviewedTrack> counted)
    {
        const double PriorSquareKm = 1000;
        return (UsualBirdsPerSquareKm * PriorSquareKm + counted.Sum(track => track.Birds!.Value))
            / (PriorSquareKm + counted.Sum(track => SquareKm(track.Boxes)));
    }
}
