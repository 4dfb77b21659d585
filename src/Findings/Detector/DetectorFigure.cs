using Roostcount.Measurement.Checks;
using Roostcount.Surveys.Scoring;

namespace Roostcount.Findings.Detector;

/// <summary>One share that says how the detector does.</summary>
/// <param name="Figure">Null if the days have nothing to tell it by.</param>
/// <param name="Days">Those that it rests on.</param>
internal sealed record DetectorFigure(string Measure, Figured? Figure, int Days)
{
    public const string BirdsWithTrack = "birds-with-track";
    public const string Precision = "precision";
    public const string Recall = "recall";
    public const string Calibration = "calibration";
    public const string RoostsInRange = "roosts-in-range";

    /// <summary>With fewer days no figure is given. The number is a judgement.</summary>
    public const int LeastDays = 5;

    private static readonly double[] Probabilities = [0, LabelledDay.WorthALook, LabelledDay.LikelyRoost, 0.9, 1];
    private static readonly double[] RangesKm = [0, 50, 100, 150];

    /// <summary>The probabilities, or the ranges in km, that it is of.</summary>
    public (double From, double To)? Band { get; init; }

    /// <summary>What it would be if the probabilities were right, or roosts lay evenly over the ground.</summary>
    public double? Expected { get; init; }

    public static List<DetectorFigure> Of(List<DetectorDay> days, double confidence)
    {
        var searched = days.FindAll(day => day.IsSearched);
        return
        [
            new(BirdsWithTrack, Share(searched, find => find.Birds ?? 0, find => find.Chance is not null), searched.Count),
            OfTracks(Precision, IsGuessed, IsRoost),
            OfTracks(Recall, find => IsRoost(find) && find.Chance is not null, IsGuessed),
            .. Probabilities.Zip(Probabilities[1..], Calibrated),
            .. RangesKm.Zip(RangesKm[1..], InRange),
        ];

        Figured? Share(List<DetectorDay> some, Func<ReviewedFind, double> sizeOf, Func<ReviewedFind, bool> isPart) =>
            some.Count < LeastDays
                ? null
                : Figured.OfShare(some.Select(day => day.Weighed(new(day.Finds.Where(isPart).Sum(sizeOf), day.Finds.Sum(sizeOf), day.Finds.Sum(find => Math.Pow(sizeOf(find), 2))))), confidence);

        DetectorFigure OfTracks(string measure, Func<ReviewedFind, bool> isAmong, Func<ReviewedFind, bool> isPart) =>
            new(measure, Share(days, find => isAmong(find) ? 1 : 0, isPart), days.Count);

        DetectorFigure Calibrated(double from, double to)
        {
            var mean = Ratio.Of(days.Select(day => day.Weighed(RatioDay.OfCounts(day.Finds.Where(IsIn).Sum(find => find.Chance!.Value), day.Finds.Count(IsIn)))));
            return OfTracks(Calibration, IsIn, IsRoost) with { Band = (from, to), Expected = mean?.Estimate };

            bool IsIn(ReviewedFind find) => find.Chance >= from && (find.Chance < to || to == Probabilities[^1]);
        }

        DetectorFigure InRange(double from, double to) =>
            OfTracks(RoostsInRange, find => IsRoost(find) && find.RangeKm < RangesKm[^1], find => find.RangeKm >= from && find.RangeKm < to) with
            {
                Band = (from, to),
                Expected = (to * to - from * from) / Math.Pow(RangesKm[^1], 2),
            };
    }

    private static bool IsRoost(ReviewedFind find) => find.Birds is not null;

    private static bool IsGuessed(ReviewedFind find) => find.Chance >= LabelledDay.LikelyRoost;
}
