using Roostcount.Measurement.DayModel;

namespace Roostcount.Measurement.PartModel;

/// <summary>What is known of every part before any label. Sizes are taken over the typical one, so there is no scale.</summary>
internal sealed class PartFeatures
{
    /// <summary>
    /// How many features a part has. In order they are a constant, the detector's logit, the log size, its excess over twice the
    /// typical size, and how busy the weeks around are.
    /// </summary>
    public const int Count = 5;

    // Keeps a part with a probability of 0 from having no weight at all in the typical size.
    private const double LeastWeight = 1e-9;

    // The other constants were chosen with the planned design, on simulated surveys of KAPX, KCLE, KGRB and KMKX.

    // Probabilities of 0 and 1 are taken as only nearly so, so that labels can overrule them.
    private const double LeastLogit = -14;
    private const double MostLogit = 6;

    // As features, the logit and the log size are bounded, so that one odd part cannot move the weights far.
    private const double LeastLogitFeature = -5;
    private const double LeastLogSize = -3;
    private const double MostLogSize = 4;

    // About log 2: a part is large from twice the typical size.
    private const double LargeLogSize = 0.7;

    // A day is as busy as the expected number of real parts around it, smoothed with this standard deviation in days.
    // The feature is log(that over the year's highest + floor) + shift, which is 0 at about 70% of the highest.
    private const double BusyDays = 7;
    private const double BusyFloor = 0.03;
    private const double BusyShift = 0.3;

    // The days between the knots of the curve over the year.
    private const double KnotDays = 10;

    // By unit, the days since the first. Units without dates all share one day.
    private readonly int[] _days;

    public PartFeatures(DetectorCounts counts)
    {
        var guesses = counts.Guesses!;
        _days = DaysSinceFirst(counts);
        Guessed = [.. Enumerable.Range(0, counts.Units).Where(unit => guesses[unit] is not null)];
        Year = Knots.Around(_days.Select(day => day % SeasonFeatures.MeanYearDays), KnotDays, SeasonFeatures.YearDays);

        var logTypical = MeanLogSize(Guessed.Select(unit => guesses[unit]!));
        TypicalSize = Math.Exp(logTypical);

        var busy = Around(Guessed.Select(unit => (unit, guesses[unit]!.Parts?.Sum(Weight) ?? 0)), BusyDays);
        var busiest = Guessed
            .GroupBy(YearOf)
            .ToDictionary(year => year.Key, year => Math.Max(year.Max(unit => busy[unit]), double.Epsilon));
        Parts = [.. guesses.Select((guess, unit) => Array.ConvertAll(guess?.Parts ?? [], part => Describe(part, unit)))];

        // The added day puts the first date's anniversary in the next year, even after only 365 days.
        int YearOf(int unit) => (int)((_days[unit] + 1) / SeasonFeatures.MeanYearDays);

        DescribedPart Describe(Part part, int unit)
        {
            var logit = Math.Clamp(Math.Log(part.Probability / (1 - part.Probability)), LeastLogit, MostLogit);
            var logSize = Math.Clamp(Math.Log(part.Size) - logTypical, LeastLogSize, MostLogSize);
            var excess = Math.Max(0, logSize - LargeLogSize);
            var busyness = Math.Log(busy[unit] / busiest[YearOf(unit)] + BusyFloor) + BusyShift;
            return new(part.Size, logit, [1, Math.Max(logit, LeastLogitFeature), logSize, excess, busyness], part.IsReal);
        }
    }

    /// <summary>Each unit's parts; none for a unit without a guess, or whose guess has no parts.</summary>
    public DescribedPart[][] Parts { get; }

    /// <summary>The units that have a guess.</summary>
    public int[] Guessed { get; }

    /// <summary>The knots of the curve over the year.</summary>
    public Knots Year { get; }

    /// <summary>The geometric mean of the sizes of real parts, as the detector believes; 1 if there are none.</summary>
    public double TypicalSize { get; }

    /// <summary>For each unit, the mean of some units' values on the days around it.</summary>
    /// <param name="widthDays">The standard deviation of the smoothing.</param>
    public double[] Around(IEnumerable<(int Unit, double Value)> values, double widthDays)
    {
        var byDay = values.Select(one => (_days[one.Unit], one.Value));
        var smooth = Smoothing.ByDay(byDay, _days.Max() + 1, widthDays, wraps: false);
        return Array.ConvertAll(_days, day => smooth[day]);
    }

    private static int[] DaysSinceFirst(DetectorCounts counts)
    {
        if (counts.Dates is not { } dates)
        {
            return new int[counts.Units];
        }

        var first = dates.Min().DayNumber;
        return Array.ConvertAll(dates, date => date.DayNumber - first);
    }

    private static double Weight(Part part) => Math.Max(part.Probability, LeastWeight);

    /// <summary>Weights each part by its probability. A guess without parts counts as one part that is certain.</summary>
    private static double MeanLogSize(IEnumerable<Guess> guesses)
    {
        var parts = guesses.SelectMany(guess => guess.Parts ?? [new(guess.Mean, 1)]).Where(part => part.Size > 0).ToList();
        return parts.Sum(part => Weight(part) * Math.Log(part.Size)) / Math.Max(parts.Sum(Weight), double.Epsilon);
    }
}
