using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>What a survey's unknown days would add if they were like their neighbours. See docs/findings.md.</summary>
/// <param name="Birds">The birds that are filled in, also for the unscreened days that could not be judged.</param>
/// <param name="Variance">That of the unknown days around their neighbours' mean. No screening can lessen it.</param>
/// <param name="WithFill">The filled total, in which each known day counts for itself and for its unknown neighbours.</param>
internal sealed record Filling(double Birds, double Variance, Estimate WithFill)
{
    /// <summary>The most unknown days in a row that are filled. The limit of three weeks is a judgement.</summary>
    public const int LongestGap = 21;

    // The next three were chosen by hiding days of screened seasons at KAPX, KCLE, KGRB and KMKX.

    // A known day's weight falls by a factor of e over so many days.
    private const double ReachDays = 3;

    // A gap in a quiet stretch may still have held birds, so this share of the season's mean is added to its level.
    private const double QuietShare = 0.3;

    // The interval of the filled birds allows for one large day, whose square is this share of their variance.
    private const double StepShare = 0.5;

    // Days this far apart have no weight. It leaves room to look past a hidden stretch that lies beside a real gap.
    private const int HorizonDays = 2 * LongestGap + 20;

    private static readonly double[] WeightByDistance =
    [
        .. Enumerable.Range(0, HorizonDays).Select(days => Math.Exp(-days / ReachDays)),
    ];

    /// <summary>The share of the unscreened days that are taken to be ones which could not be judged.</summary>
    public double UnjudgedShare { get; init; }

    /// <summary>Null where more than half the days are unknown, or likely to be, or too many in a row.</summary>
    /// <param name="days">For each its f, if it is screened, and its g. Null if the day is unknown.</param>
    public static Filling? Of(ISample survey, IReadOnlyList<(double? Label, double Guess)?> days, JudgedDraws draws)
    {
        var estimate = survey.Estimate();
        var rough = RoughCounts(estimate, days);
        var gaps = GapsOf(rough);
        var sample = estimate.IsExact ? JudgedDraws.None : draws;
        var unknownDays = gaps.Sum(gap => gap.Length) + sample.UnjudgedShare * estimate.Unlabelled;
        if (gaps.Exists(gap => gap.Length > LongestGap) || 2 * unknownDays > rough.Length)
        {
            return null;
        }

        // The filled birds are a weighted sum of the known days, which the survey can estimate like any other total.
        var lent = Lent(rough, gaps.SelectMany(gap => gap));
        var birds = sample.EstimateOf(survey, lent).Total;
        var withFill = sample.EstimateOf(survey, Array.ConvertAll(lent, weight => 1 + weight));
        if (sample.UnjudgedShare > 0)
        {
            // That share of each unscreened day is filled from its neighbours too, as it would be if screening had found it out.
            var unscreened = Enumerable.Range(0, days.Count).Where(day => days[day] is { Label: null });
            var asNeighbours = sample.EstimateOf(survey, Lent(rough, unscreened)).Total;
            var asJudged = sample.EstimateOf(survey, Array.ConvertAll(lent, _ => 1.0));
            var change = sample.UnjudgedShare * (asNeighbours - (asJudged.Total - asJudged.Confirmed));
            birds = Math.Max(0, birds + asJudged.Total + change - estimate.Total);
            withFill = withFill with { Unbiased = withFill.Unbiased + change };
        }

        return new(birds, VarianceOf(gaps, rough), withFill) { UnjudgedShare = sample.UnjudgedShare };
    }

    /// <summary>The same values, with each unknown day's taken from its neighbours.</summary>
    public static double[] Filled(double?[] daily) => [.. daily.Select((birds, day) => birds ?? Level(daily, day))];

    /// <summary>The interval for what the filled total would be with every known day screened.</summary>
    /// <param name="total">The estimated birds of the known days.</param>
    public Interval? ScreeningIntervalAt(double total, double confidence) =>
        WithFill.IntervalAt(confidence)?.WidenedTo(total + Birds);

    /// <summary>The interval for the whole season. It is never narrower than the known days' own, on either side.</summary>
    /// <param name="total">The estimated birds of the known days.</param>
    /// <param name="known">The interval of that estimate.</param>
    public Interval? IntervalAt(double total, Interval known, double confidence)
    {
        if (ScreeningIntervalAt(total, confidence) is not { } screening)
        {
            return null;
        }

        // On each side, the errors of screening and of filling are taken as independent, so they add in squares.
        var filled = total + Birds;
        var filling = IntervalOfBirds(confidence);
        var screeningBelow = Math.Max(filled - screening.Lower, total - known.Lower);
        var screeningAbove = Math.Max(screening.Upper - filled, known.Upper - total);
        var lower = filled - double.Hypot(screeningBelow, Birds - filling.Lower);
        var upper = filled + double.Hypot(screeningAbove, filling.Upper - Birds);
        return new(Math.Max(known.Lower, lower), upper);
    }

    /// <summary>Each known day's f if it is screened, and otherwise its share by g of the rest of the estimate.</summary>
    private static double?[] RoughCounts(Estimate estimate, IReadOnlyList<(double? Label, double Guess)?> days)
    {
        // One bird is added to each g, so that the rest can be shared even if the detector saw nothing.
        var guessed = days.Sum(day => day is { Label: null } unscreened ? unscreened.Guess + 1 : 0);
        var scale = (estimate.Total - estimate.Confirmed) / Math.Max(1, guessed);
        return [.. days.Select(day => day is { } known ? known.Label ?? scale * (known.Guess + 1) : (double?)null)];
    }

    /// <summary>Each run of unknown days.</summary>
    private static List<int[]> GapsOf(double?[] days) =>
        [
            .. from first in Enumerable.Range(0, days.Length)
            where days[first] is null && (first == 0 || days[first - 1] is not null)
            select Enumerable.Range(first, days.Length - first).TakeWhile(day => days[day] is null).ToArray(),
        ];

    /// <summary>For each day, the sum of its weights in filling these days.</summary>
    private static double[] Lent(double?[] days, IEnumerable<int> filled)
    {
        var lent = new double[days.Length];
        foreach (var (known, weight) in filled.SelectMany(unknown => Neighbours(days, unknown)))
        {
            lent[known] += weight;
        }

        return lent;
    }

    /// <summary>The known days that fill an unknown one, with weights that sum to 1.</summary>
    private static IEnumerable<(int Day, double Weight)> Neighbours(double?[] days, int unknown)
    {
        var near = Enumerable
            .Range(0, days.Length)
            .Where(day => day != unknown && days[day] is not null && Math.Abs(day - unknown) < HorizonDays)
            .ToList();
        var sum = near.Sum(day => WeightByDistance[Math.Abs(day - unknown)]);
        return near.Select(day => (day, WeightByDistance[Math.Abs(day - unknown)] / sum));
    }

    /// <summary>
    /// The weighted mean of the known days around one, without those from hiddenFrom to just before hiddenUntil.
    /// </summary>
    private static double Level(double?[] days, int around, int hiddenFrom = 0, int hiddenUntil = 0)
    {
        var sum = 0.0;
        var weightSum = 0.0;
        for (var day = Math.Max(0, around - HorizonDays + 1); day < Math.Min(days.Length, around + HorizonDays); day++)
        {
            if (days[day] is { } birds && (day < hiddenFrom || day >= hiddenUntil))
            {
                var weight = WeightByDistance[Math.Abs(day - around)];
                sum += weight * birds;
                weightSum += weight;
            }
        }

        return weightSum > 0 ? sum / weightSum : 0;
    }

    /// <summary>
    /// The variance of filling all the gaps: each one's squared level, times the scatter of gaps of its length.
    /// </summary>
    private static double VarianceOf(List<int[]> gaps, double?[] days)
    {
        var quiet = QuietShare * days.Average()!.Value;
        return gaps.GroupBy(gap => gap.Length).Sum(alike => Scatter(days, alike.Key, quiet) * alike.Sum(SquaredLevel));

        double SquaredLevel(int[] gap) => Math.Pow(gap.Sum(day => Level(days, day) + quiet), 2);
    }

    /// <summary>
    /// The squared relative error of filling a gap so long, found by hiding each such stretch of the season in turn.
    /// </summary>
    private static double Scatter(double?[] days, int length, double quiet)
    {
        var squaredErrors = 0.0;
        var squaredLevels = 0.0;
        for (var first = 0; first + length <= days.Length; first++)
        {
            var error = 0.0;
            var level = 0.0;
            for (var day = first; day < first + length; day++)
            {
                if (days[day] is { } birds)
                {
                    var filled = Level(days, day, first, first + length);
                    error = error + birds - filled;
                    level = level + filled + quiet;
                }
            }

            squaredErrors += error * error;
            squaredLevels += level * level;
        }

        return squaredLevels > 0 ? squaredErrors / squaredLevels : 0;
    }

    /// <summary>The interval of the filled birds alone, if every known day were screened.</summary>
    private Interval IntervalOfBirds(double confidence)
    {
        // This borrows a survey's gamma interval. The numbers of draws and units are only those that it needs to give one.
        var asEstimate = new Estimate(
            Unbiased: Birds,
            Confirmed: 0,
            Variance,
            Estimate.ModelVarianceFor(StepShare * Variance),
            Draws: Estimate.LeastDrawsForInterval,
            Unlabelled: 1
        );
        return asEstimate.IntervalAt(confidence) ?? new(Birds, Birds);
    }
}
